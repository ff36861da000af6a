//! Schedules in JSON: a list for each machine, alone or under the key `schedule`.

use super::listing::{Listing, Mention};
use super::stated::{Stated, StatedTotal};
use crate::input::choices::parse_choice;
use crate::input::error::{InputError, excerpt};
use crate::input::heading;
use crate::input::rows::Cursor;
use crate::input::shape::Value;
use crate::input::source::Source;
use crate::model::Objective;

const EXAMPLE: &str = "a list of jobs for each machine, such as [[1, 3], [2]]";

/// The file's values, if it starts as JSON does.
pub(super) fn find(source: &Source) -> Option<Result<Vec<Value<'_>>, InputError>> {
    let start = Cursor::top(&source.text).content().next()?;
    let is_json = start.rest.trim_start().starts_with(['[', '{']);
    is_json.then(|| Value::all(source, start))
}

pub(super) fn listing(
    source: &Source,
    values: &[Value<'_>],
    objective: Objective,
) -> Result<Listing, InputError> {
    match values {
        [object] if object.is_object() => of_object(source, *object, objective),
        [lists] if !is_flat(*lists) => of_machines(source, *lists),
        // A program that prints each machine's list on a line of its own.
        lists if lists.iter().all(|list| is_flat(*list)) => {
            of_lists(source, numbered(lists.to_vec()))
        }
        [_, second, ..] => Err(second.error("a second value follows the schedule")),
        _ => Err(source.error(None, format!("expected {EXAMPLE}"))),
    }
}

fn is_flat(value: Value<'_>) -> bool {
    value.is_list() && !value.raw[1..].trim_start().starts_with(['[', '{'])
}

fn of_object(
    source: &Source,
    object: Value<'_>,
    objective: Objective,
) -> Result<Listing, InputError> {
    let entries = object.entries()?;
    let get = |name: &str| {
        let mut found = entries.iter().filter(|(key, _)| heading::same(key, name));
        match (found.next(), found.next()) {
            (_, Some((_, again))) => Err(again.error(format!("duplicate key `{name}`"))),
            (first, None) => Ok(first.map(|(_, value)| *value)),
        }
    };
    let missing = || object.error(format!("there is no key `schedule` with {EXAMPLE}"));
    let listing = of_machines(source, get("schedule")?.ok_or_else(missing)?)?;
    let read = |key: &str, number: Value<'_>| {
        let malformed = || number.error(format!("the {key} {} is no number", excerpt(number.raw)));
        StatedTotal::parse(&number.text()?).ok_or_else(malformed)
    };
    let total = get("total")?.filter(|total| total.raw != "null");
    // A schedule that was made for another objective states the value of that one. So may a file
    // that names none, if this is the paper's.
    let is_own = match get("objective")?.and_then(|name| name.text().ok()) {
        Some(name) => parse_choice(&name) == Ok(objective),
        None => objective != Objective::TotalCompletion,
    };
    let value = get("value")?.filter(|value| is_own && value.raw != "null");
    Ok(listing.with_stated(Stated {
        total: total.map(|total| read("total", total)).transpose()?,
        value: value.map(|value| read("value", value)).transpose()?,
    }))
}

/// A list of lists, or an object with a list under each machine's name.
fn of_machines(source: &Source, value: Value<'_>) -> Result<Listing, InputError> {
    if !value.is_object() {
        return of_lists(source, numbered(value.list("schedule")?));
    }
    let entries = value.entries()?.into_iter();
    of_lists(source, entries.map(|(key, list)| (key.into_owned(), list)))
}

fn numbered(lists: Vec<Value<'_>>) -> impl Iterator<Item = (String, Value<'_>)> {
    (1_usize..).map(|number| number.to_string()).zip(lists)
}

fn of_lists<'a>(
    source: &Source,
    lists: impl Iterator<Item = (String, Value<'a>)>,
) -> Result<Listing, InputError> {
    let mut listing = Listing::default();
    listing.by_number = true;
    for (label, list) in lists {
        if !list.is_list() {
            return Err(list.error(format!("expected {EXAMPLE}, not {}", excerpt(list.raw))));
        }
        let machine = listing.start_machine(source, &label, list.line)?;
        for job in list.list(&label)? {
            listing.by_number &= !job.raw.starts_with('"');
            listing.add(source, machine, Mention::new(job.text()?, job.line))?;
        }
    }
    Ok(listing)
}
