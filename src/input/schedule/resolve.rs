//! Matches a listing to the jobs and machines of an instance, or names the place where it differs.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::ScheduleFile;
use super::jobs::{Jobs, position};
use super::listing::{Listing, Machine, Mention, Order};
use crate::input::error::{InputError, excerpt};
use crate::input::source::Source;
use crate::model::{Instance, Schedule};

const MAX_LISTED_MISSING: usize = 5;

/// What the labels of jobs stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Naming {
    Names,
    /// Positions, counted from this number.
    From(usize),
}

pub(super) fn resolve(
    source: &Source,
    listing: Listing,
    jobs: &Jobs<'_>,
) -> Result<ScheduleFile, InputError> {
    let instance = jobs.instance;
    let (naming, note) = naming(&listing, jobs);
    let mut matcher = Matcher {
        source,
        jobs,
        naming,
        seen: vec![None; instance.jobs()],
        uses: HashMap::new(),
    };
    let mut lists = vec![Vec::new(); instance.machines()];
    for (place, machine) in places(source, &listing, instance)? {
        let found = machine
            .jobs
            .iter()
            .map(|job| Ok((matcher.job(machine, job)?, job)));
        let found = found.collect::<Result<_, InputError>>()?;
        lists[place] = in_running_order(source, found, listing.order, instance)?;
    }
    matcher.refuse_missing()?;
    let mut schedule = Schedule::new(instance, lists).map_err(|cause| source.error(None, cause))?;
    let mut notes = Vec::from_iter(note);
    match listing.order {
        Order::Unstated if instance.conflict().is_some() => notes.push(
            "no column gives a position or a start, and no order is known to be best, so each \
             machine runs its jobs in the order of the rows",
        ),
        Order::Unstated => {
            schedule = schedule.in_best_order(instance);
            notes.push("no column gives a position or a start, so each machine runs its jobs in the best order");
        }
        Order::Starts | Order::Finishes => {
            notes.push("the times give only the order; no machine is taken to wait")
        }
        Order::AsListed | Order::Positions => {}
    }
    if instance.start_times().is_some() && first_machine(&listing) == 0 {
        notes.push("machines are counted from 0");
    }
    let notes = notes.iter().map(|note| format!("{}: {note}", source.name));
    Ok(ScheduleFile {
        schedule,
        stated_total: listing.stated.total,
        stated_value: listing.stated.value,
        notes: notes.collect(),
    })
}

/// The reading that fits more of the labels, and a note if the user may have meant another.
fn naming(listing: &Listing, jobs: &Jobs<'_>) -> (Naming, Option<&'static str>) {
    let mentions = listing.machines.iter().flat_map(|machine| &machine.jobs);
    let labels = mentions.map(|job| job.label.as_str());
    let (count, positions) = (jobs.instance.jobs(), labels.clone().filter_map(position));
    let uses = |number| positions.clone().any(|position| position == number);
    let first = usize::from(!uses(0) || uses(count));
    let placed = positions.filter(|position| (first..first + count).contains(position));
    let named = labels.clone().filter(|label| !jobs.named(label).is_empty());
    let (placed, named) = (placed.count(), named.count());
    let readings_differ = placed == named
        && labels.clone().any(|label| {
            let by_position = position(label).and_then(|position| position.checked_sub(first));
            jobs.named(label)
                .first()
                .is_some_and(|&job| Some(job) != by_position)
        });
    if named > placed || (named == placed && named > 0 && !listing.by_number) {
        let note = "the numbers are read as the jobs' names, not as their positions";
        return (Naming::Names, readings_differ.then_some(note));
    }
    let note = match (readings_differ, first) {
        (true, 0) => {
            Some("the numbers are read as positions from 0; put them in quotes if they are names")
        }
        (true, _) => {
            Some("the numbers are read as positions; put them in quotes if they are names")
        }
        (false, 0) => Some("jobs are counted from 0"),
        (false, _) => None,
    };
    (Naming::From(first), note)
}

fn first_machine(listing: &Listing) -> usize {
    usize::from(listing.machines.iter().all(|machine| machine.label != "0"))
}

/// The machines that have jobs, each with its place in the instance. Numbered ones keep theirs, and
/// all must be numbered if their start times differ.
fn places<'a>(
    source: &Source,
    listing: &'a Listing,
    instance: &Instance,
) -> Result<Vec<(usize, &'a Machine)>, InputError> {
    let mut lines = HashMap::new();
    for Machine { label, line, .. } in &listing.machines {
        if let Some(earlier) = lines.insert(label.as_str(), line) {
            let cause = format!("machine {} is also on line {earlier}", excerpt(label));
            return Err(source.error(Some(*line), cause));
        }
    }
    let busy = listing
        .machines
        .iter()
        .filter(|machine| !machine.jobs.is_empty());
    let (busy, allowed): (Vec<&Machine>, _) = (busy.collect(), instance.machines());
    if let Some(extra) = busy.get(allowed) {
        let cause = format!(
            "machine {} is one too many: the schedule uses {} machines, and the instance has {allowed}",
            excerpt(&extra.label),
            busy.len()
        );
        return Err(source.error(Some(extra.line), cause));
    }
    let first = first_machine(listing);
    let own_place = |machine: &&Machine| {
        let place = machine.label.parse::<usize>().ok()?.checked_sub(first)?;
        (place < allowed && (place + first).to_string() == machine.label).then_some(place)
    };
    if instance.start_times().is_some()
        && let Some(stray) = busy.iter().find(|machine| own_place(machine).is_none())
    {
        let cause = format!(
            "machine {} is not in the instance, whose machines start at different times and so go \
             by their numbers, {first} to {}",
            excerpt(&stray.label),
            first + allowed - 1
        );
        return Err(source.error(Some(stray.line), cause));
    }
    let places: Option<Vec<usize>> = busy.iter().map(own_place).collect();
    let places = places.unwrap_or_else(|| (0..allowed).collect());
    Ok(places.into_iter().zip(busy).collect())
}

fn in_running_order(
    source: &Source,
    mut jobs: Vec<(usize, &Mention)>,
    order: Order,
    instance: &Instance,
) -> Result<Vec<usize>, InputError> {
    // Of two jobs that start together the first takes no time, and of two that end together the last.
    let length = |job: usize| (instance.job(job).base_time, instance.job(job).rate);
    match order {
        Order::Positions | Order::Starts => {
            jobs.sort_by_key(|&(job, mention)| (&mention.rank, length(job)));
        }
        Order::Finishes => {
            jobs.sort_by_key(|&(job, mention)| (&mention.rank, Reverse(length(job))))
        }
        Order::AsListed | Order::Unstated => {}
    }
    let mut pairs = jobs.windows(2).map(|pair| (pair[0].1, pair[1].1));
    if order == Order::Positions
        && let Some((one, other)) = pairs.find(|(one, other)| one.rank == other.rank)
    {
        let cause = format!(
            "job {} has the same machine and position as job {} on line {}",
            excerpt(&other.label),
            excerpt(&one.label),
            one.line
        );
        return Err(source.error(Some(other.line), cause));
    }
    Ok(jobs.into_iter().map(|(job, _)| job).collect())
}

struct Matcher<'a> {
    source: &'a Source,
    jobs: &'a Jobs<'a>,
    naming: Naming,
    /// The machine and the line on which each job has been found.
    seen: Vec<Option<(&'a str, usize)>>,
    /// How often each name that several jobs share has been found.
    uses: HashMap<&'a str, usize>,
}

impl<'a> Matcher<'a> {
    fn job(&mut self, machine: &'a Machine, mention: &'a Mention) -> Result<usize, InputError> {
        let source = self.source;
        let error = |cause: String| {
            let (job, machine) = (excerpt(&mention.label), excerpt(&machine.label));
            source.error(
                Some(mention.line),
                format!("job {job} on machine {machine} {cause}"),
            )
        };
        let job = self.find(mention.label.trim()).map_err(error)?;
        match self.seen[job].replace((&machine.label, mention.line)) {
            None => Ok(job),
            Some((machine, line)) => Err(error(format!(
                "runs twice: it is also on machine {}, line {line}",
                excerpt(machine)
            ))),
        }
    }

    fn find(&mut self, label: &'a str) -> Result<usize, String> {
        let (instance, count) = (self.jobs.instance, self.seen.len());
        let first = match (self.naming, position(label), self.jobs.named(label)) {
            (Naming::From(first), Some(_), _) | (Naming::From(first), _, []) => first,
            (_, _, [job]) => return Ok(*job),
            (_, _, []) => return Err("is not the name of any job in the instance".to_owned()),
            (_, _, namesakes) => {
                let uses = self.uses.entry(label).or_default();
                let job = namesakes[(*uses).min(namesakes.len() - 1)];
                *uses += 1;
                let (this, first) = (instance.job(job), instance.job(namesakes[0]));
                let what = match () {
                    () if this == first => return Ok(job),
                    () if this.rate != first.rate => "rates",
                    () if this.weight != first.weight => "weights",
                    () => "base times",
                };
                return Err(format!(
                    "is the name of jobs with different {what}; give positions"
                ));
            }
        };
        let job = position(label).and_then(|position| position.checked_sub(first));
        job.filter(|&job| job < count).ok_or_else(|| {
            let last = first + count - 1;
            let or_named = self.jobs.names.map_or("", |_| ", or go by their names");
            format!("is not in the instance, whose jobs are {first} to {last}{or_named}")
        })
    }

    fn refuse_missing(&self) -> Result<(), InputError> {
        let missing = (0..self.seen.len()).filter(|&job| self.seen[job].is_none());
        let label = |job: usize| match (self.naming, self.jobs.names) {
            (Naming::From(first), None) => (job + first).to_string(),
            (Naming::From(first), Some(names)) => {
                format!("{} ({})", job + first, excerpt(&names[job]))
            }
            (Naming::Names, names) => names.map(|names| excerpt(&names[job])).unwrap_or_default(),
        };
        let listed: Vec<String> = missing
            .clone()
            .take(MAX_LISTED_MISSING)
            .map(label)
            .collect();
        let (listed, count) = (listed.join(", "), missing.count());
        let cause = match count {
            0 => return Ok(()),
            1 => format!("job {listed} is missing"),
            2..=MAX_LISTED_MISSING => format!("jobs {listed} are missing"),
            _ => format!(
                "jobs {listed} and {} more are missing",
                count - MAX_LISTED_MISSING
            ),
        };
        Err(self.source.error(None, cause))
    }
}
