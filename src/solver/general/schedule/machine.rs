//! One machine of a schedule, with what it takes to price an exchange without running it all.

use crate::solver::float::Float;
use crate::solver::general::chain::Link;

pub(in crate::solver::general) struct Machine {
    /// Ascending.
    pub ranks: Vec<usize>,
    /// One more than there are jobs: the cuts before each of them and after the last.
    cuts: Vec<Cut>,
}

#[derive(Clone, Copy)]
struct Cut {
    clock: Float,
    /// What the jobs before the cut pay.
    before: Float,
    /// The rest costs `slope` times the clock, plus `offset`.
    slope: Float,
    offset: Float,
}

/// The machines of the schedule `vector`, and as many idle ones as could get a job.
pub(super) fn all(
    vector: &[usize],
    starts: &[Float],
    terminal: Float,
    links: &[Link],
) -> Vec<Machine> {
    let mut lists = vec![Vec::new(); starts.len().min(links.len())];
    for (rank, &machine) in vector.iter().enumerate() {
        lists.resize(lists.len().max(machine + 1), Vec::new());
        lists[machine].push(rank);
    }
    let machine = |(ranks, &start)| Machine::new(ranks, start, terminal, links);
    lists.into_iter().zip(starts).map(machine).collect()
}

/// For each link, its place among `machines`.
pub(super) fn vector(machines: &[Machine]) -> Vec<usize> {
    let mut vector = vec![0; machines.iter().map(|machine| machine.ranks.len()).sum()];
    for (index, machine) in machines.iter().enumerate() {
        machine.ranks.iter().for_each(|&rank| vector[rank] = index);
    }
    vector
}

impl Machine {
    pub fn new(ranks: Vec<usize>, start: Float, terminal: Float, links: &[Link]) -> Self {
        let cut = Cut {
            clock: start,
            before: Float::ZERO,
            slope: terminal,
            offset: Float::ZERO,
        };
        let mut machine = Self {
            cuts: vec![cut; ranks.len() + 1],
            ranks,
        };
        machine.refresh(0, machine.ranks.len(), links);
        machine
    }

    /// Computes the clocks after the cut `first`, and the slopes before the cut `last`.
    fn refresh(&mut self, first: usize, last: usize, links: &[Link]) {
        for (position, &rank) in self.ranks.iter().enumerate().skip(first) {
            let (link, Cut { clock, before, .. }) = (&links[rank], self.cuts[position]);
            let cut = &mut self.cuts[position + 1];
            cut.clock = link.end(clock);
            cut.before = before + link.weight * cut.clock;
        }
        for (position, &rank) in self.ranks[..last].iter().enumerate().rev() {
            let (link, Cut { slope, offset, .. }) = (&links[rank], self.cuts[position + 1]);
            let (cut, weight) = (&mut self.cuts[position], link.weight + slope);
            (cut.slope, cut.offset) = (weight + weight * link.rate, offset + weight * link.base);
        }
    }

    pub fn start(&self) -> Float {
        self.cuts[0].clock
    }

    pub fn end(&self) -> Float {
        self.cuts[self.ranks.len()].clock
    }

    pub fn cost(&self) -> Float {
        let last = &self.cuts[self.ranks.len()];
        last.before + last.slope * last.clock
    }

    /// Where a job of this rank would run.
    pub fn place_of(&self, rank: usize) -> usize {
        self.ranks.partition_point(|&own| own < rank)
    }

    /// The cuts between which the jobs change, if the one at `out` leaves and one of rank `new` comes.
    fn span(&self, out: Option<usize>, new: Option<usize>) -> (usize, usize) {
        match (out, new.map(|rank| self.place_of(rank))) {
            (Some(out), Some(place)) => (out.min(place), (out + 1).max(place)),
            (Some(out), None) => (out, out + 1),
            (None, place) => (place.unwrap_or(0), place.unwrap_or(0)),
        }
    }

    /// The cost after that exchange.
    pub fn cost_after(&self, out: Option<usize>, new: Option<usize>, links: &[Link]) -> Float {
        let (first, last) = self.span(out, new);
        let Cut {
            mut clock,
            mut before,
            ..
        } = self.cuts[first];
        let comes_first = out != Some(first) || new < Some(self.ranks[first]);
        let staying = (first..last).filter(|&position| Some(position) != out);
        let ranks = new
            .filter(|_| comes_first)
            .into_iter()
            .chain(staying.map(|position| self.ranks[position]));
        for rank in ranks.chain(new.filter(|_| !comes_first)) {
            clock = links[rank].end(clock);
            before = before + links[rank].weight * clock;
        }
        before + self.cuts[last].slope * clock + self.cuts[last].offset
    }

    /// The cost if `link` ran in the place of the job at `position`.
    pub fn cost_with(&self, position: usize, link: &Link) -> Float {
        let (from, to) = (&self.cuts[position], &self.cuts[position + 1]);
        from.before + (link.weight + to.slope) * link.end(from.clock) + to.offset
    }

    /// The cost if it started at `start`.
    pub fn cost_from(&self, start: Float) -> Float {
        self.cuts[0].slope * start + self.cuts[0].offset
    }

    pub fn exchange(&mut self, out: Option<usize>, new: Option<usize>, links: &[Link]) {
        let (first, mut last) = self.span(out, new);
        let (start, end) = (self.cuts[first], self.cuts[last]);
        if let Some(position) = out {
            self.ranks.remove(position);
            self.cuts.remove(first);
            last -= 1;
        }
        if let Some(rank) = new {
            self.ranks.insert(self.place_of(rank), rank);
            self.cuts.insert(first, start);
            last += 1;
        }
        self.cuts[last] = end;
        (self.cuts[first].clock, self.cuts[first].before) = (start.clock, start.before);
        self.refresh(first, last, links);
    }
}
