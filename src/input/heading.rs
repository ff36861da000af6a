//! What a heading says of its column.

use super::choices::RateColumn;
use super::rows::Row;
use super::settings::Setting;
use crate::model::ExtensionList;

const RATE_WORDS: [&str; 8] = [
    "rate",
    "rates",
    "alpha",
    "alphas",
    "α",
    "αj",
    "αⱼ",
    "deterioration",
];
/// Words that may stand beside a rate word without changing its meaning.
const NEUTRAL_WORDS: [&str; 7] = ["deteriorating", "growth", "job", "j", "i", "in", "percent"];
/// Headings of the jobs' names, best first.
const NAME_HEADINGS: [&str; 8] = [
    "job name", "name", "names", "job", "jobs", "task", "job id", "id",
];

/// How surely a heading is that of the rates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Match {
    /// It says nothing, as the `0` that pandas puts above a column without a name.
    Unnamed,
    /// It has other words too, as `Corrosion rate` has.
    Loose,
    Exact,
}

/// The columns whose headings match best, and how well.
pub(super) fn rate_columns(header: &Row<'_>, wanted: &RateColumn) -> Option<(Vec<usize>, Match)> {
    let matches = header.cells.iter().map(|heading| match wanted {
        RateColumn::Named(name) => same(heading, name).then_some(Match::Exact),
        _ => match_rate(heading),
    });
    let matches: Vec<_> = matches.collect();
    let quality = matches.iter().copied().max().flatten()?;
    let columns = (0..matches.len()).filter(|&column| matches[column] == Some(quality));
    Some((columns.collect(), quality))
}

pub(super) fn match_rate(heading: &str) -> Option<Match> {
    let words = words(heading);
    let is_known = |word: &String| is_rate_word(word) || NEUTRAL_WORDS.contains(&word.as_str());
    let has_rate = words.iter().any(|word| is_rate_word(word));
    match (has_rate, words.iter().all(is_known)) {
        (true, true) => Some(Match::Exact),
        (true, false) => Some(Match::Loose),
        (false, _) => None,
    }
}

pub(super) fn is_rate_word(word: &str) -> bool {
    RATE_WORDS.contains(&word)
}

pub(super) fn name_column(header: &Row<'_>) -> Option<usize> {
    let position = |name| header.cells.iter().position(|heading| same(heading, name));
    NAME_HEADINGS.into_iter().find_map(position)
}

pub(super) fn is_name_heading(heading: &str) -> bool {
    NAME_HEADINGS.iter().any(|name| same(heading, name))
}

/// The list beside the rates that a column with this heading may hold.
pub(super) fn further_list(heading: &str) -> Option<ExtensionList> {
    let words = words(heading);
    let has = |known: &[&str]| words.iter().any(|word| known.contains(&word.as_str()));
    match words.concat().as_str() {
        "w" | "wj" => Some(ExtensionList::Weights),
        "b" | "bj" | "base" | "basetime" | "basetimes" => Some(ExtensionList::BaseTimes),
        _ if has(&["weight", "weights"]) => Some(ExtensionList::Weights),
        _ if has(&["base", "basic", "normal", "processing"]) && has(&["time", "times"]) => {
            Some(ExtensionList::BaseTimes)
        }
        _ => None,
    }
}

/// The setting that a key or a variable of this name holds.
pub(super) fn setting(name: &str) -> Option<Setting> {
    match letters(name).collect::<String>().as_str() {
        "n" | "jobs" => Some(Setting::Jobs),
        "m" | "machines" => Some(Setting::Machines),
        "t0" => Some(Setting::Start),
        "epsilon" | "eps" | "ε" => Some(Setting::Epsilon),
        _ => None,
    }
}

/// Whether a cell is a word, and not a broken or missing number.
pub(crate) fn is_word(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic)
        && !is_missing(cell)
        && !same(cell, "inf")
        && !same(cell, "infinity")
}

/// Whether a cell is how programs spell a missing value.
pub(super) fn is_missing(cell: &str) -> bool {
    let word = cell.trim_matches(['<', '>', '.', ':']);
    ["nan", "na", "n/a", "null", "none"]
        .iter()
        .any(|missing| word.eq_ignore_ascii_case(missing))
}

/// The letters and digits, in lower case.
pub(super) fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
}

/// Whether two headings differ only in case, spaces and punctuation.
pub(super) fn same(heading: &str, name: &str) -> bool {
    heading == name || (letters(name).next().is_some() && letters(heading).eq(letters(name)))
}

/// The words in lower case, also those of `DeteriorationRate`.
pub(super) fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lowercase = false;
    for character in heading.chars() {
        if after_lowercase && character.is_uppercase() {
            spaced.push(' ');
        }
        after_lowercase = character.is_lowercase();
        spaced.extend(character.to_lowercase());
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}
