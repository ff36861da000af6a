//! Finding how a file is laid out. Which of its numbers are jobs is left to `weigh`.

mod delimited;
mod delimiter;
mod frame;
mod header_search;
mod json;
mod json_value;
mod layout;
mod lead;
mod printed;
mod vector;

pub(super) use json_value::Value;
pub(super) use layout::{Body, Layout, Lines, Shape, Table};

use super::candidates::{Candidates, Origin};
use super::choices::Choices;
use super::error::InputError;
use super::rows::{self, Cursor, SPACE};
use super::source::Source;

/// Tries the syntaxes from the strictest to the loosest.
pub(super) fn find<'a>(source: &'a Source, choices: &Choices) -> Result<Layout<'a>, InputError> {
    if !choices.counts.is_empty() {
        return delimited::find(source, choices);
    }
    if let Some(vector) = vector::printed_by_r(source) {
        return vector;
    }
    let json_error = match json::parse(source) {
        Some(Ok(values)) => return json::layout(source, &values, choices),
        Some(Err(error)) => Some(error),
        None => None,
    };
    vector::find(source)
        .or(json_error.map(Err))
        .or_else(|| printed::find(source, choices))
        .unwrap_or_else(|| delimited::find(source, choices))
}

/// The value of a flag, where a comma is never part of a number.
pub(super) fn of_argument(source: &Source) -> Result<Candidates<'_>, InputError> {
    let start = Cursor::top(source.text.trim().trim_matches(['[', ']']));
    let delimiter = if start.rest.contains(',') {
        b','
    } else {
        SPACE
    };
    let list = Candidates::of_list(source, rows::rows(source, start, delimiter, |_| false))?;
    Ok(Candidates {
        origin: Origin::Vector,
        place: source.name.clone(),
        delimiter: Some(delimiter),
        ..list
    })
}
