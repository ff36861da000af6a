//! Schedules with a line for each machine.

use super::jobs::Jobs;
use super::listing::{Listing, Mention};
use super::stated::Stated;
use crate::input::error::{InputError, excerpt};
use crate::input::rows::{Cursor, trim};
use crate::input::source::Source;
use crate::model::MAX_JOBS;

const NO_JOBS: [&str; 5] = ["(idle)", "idle", "-", "none", "empty"];
const SEPARATORS: [char; 5] = [',', ';', '\t', '→', '|'];

/// Lines such as `Machine 1: 4 2 7`. Any others are titles or remarks.
pub(super) fn of_named_machines(
    source: &Source,
    jobs: &Jobs<'_>,
) -> Option<Result<Listing, InputError>> {
    let lines = Cursor::top(&source.text).content();
    let mut lines = lines
        .filter_map(|line| Some((line.line, named_machine(line.text())?)))
        .peekable();
    lines.peek()?;
    let lines = lines.map(|(line, (label, list))| (line, label.to_owned(), list));
    Some(listing(source, jobs, lines))
}

/// Lines such as `4 2 7` or `1: 4 2 7`, if the file has nothing else but a total.
pub(super) fn of_jobs_alone(
    source: &Source,
    jobs: &Jobs<'_>,
) -> Option<Result<Listing, InputError>> {
    let lines = Cursor::top(&source.text).content();
    let objective = jobs.instance.objective();
    let lines = lines.filter(|line| Stated::in_text(line.text(), objective).is_empty());
    let unnumbered = lines.clone().filter(|line| numbered(line.text()).is_none());
    let lines = lines
        .zip(1_usize..)
        .map(|(line, number)| match numbered(line.text()) {
            Some((label, list)) => (line.line, label.to_owned(), list),
            None => (line.line, number.to_string(), line.text()),
        });
    let holds_jobs =
        |list| labels(list, jobs).is_ok_and(|all| all.iter().all(|j| jobs.may_mean(j)));
    lines.clone().next()?;
    let fits = lines
        .clone()
        .take(MAX_JOBS)
        .all(|(_, _, list)| holds_jobs(list));
    fits.then(|| {
        let (instance, count) = (jobs.instance, lines.clone().count());
        if instance.start_times().is_some() && count < instance.machines() {
            refuse_gap(source, unnumbered.last())?;
        }
        listing(source, jobs, lines)
    })
}

/// The label and the list in `1: 4 2 7`.
fn numbered(line: &str) -> Option<(&str, &str)> {
    let (label, list) = line.split_once(':')?;
    let label = trim(label);
    label.parse::<usize>().is_ok().then_some((label, list))
}

/// Refuses an empty line above the `last` list that only its place assigns to a machine.
fn refuse_gap(source: &Source, last: Option<Cursor<'_>>) -> Result<(), InputError> {
    let mut above = (1..last.map_or(0, |last| last.line)).zip(source.text.lines());
    let Some((line, _)) = above.find(|(_, text)| trim(text).is_empty()) else {
        return Ok(());
    };
    let cause = "this empty line may stand for an idle machine, and the machines start at different \
                 times; write `-` for an idle one, or number the lines as in `2: 1 3`";
    Err(source.error(Some(line), cause))
}

/// The error for a text of no known form.
pub(super) fn no_schedule(source: &Source) -> InputError {
    let Some(first) = Cursor::top(&source.text).content().next() else {
        return source.error(None, "there is no schedule: it is empty");
    };
    let cause = format!(
        "no schedule starts at {}; expected lists such as [[1, 3], [2]], lines such as \
         `Machine 1: 1 3`, or a table with the columns `job` and `machine`",
        excerpt(trim(first.text()))
    );
    source.error(Some(first.line), cause)
}

fn listing<'a>(
    source: &Source,
    jobs: &Jobs<'_>,
    lines: impl Iterator<Item = (usize, String, &'a str)>,
) -> Result<Listing, InputError> {
    let abridged = |line: &Cursor<'_>| {
        let text = line.text();
        text.contains(" more jobs …") || text.ends_with(" more machines …")
    };
    if let Some(line) = Cursor::top(&source.text).lines().find(abridged) {
        let cause = "the schedule is abridged here; `solve --json` prints all of it";
        return Err(source.error(Some(line.line), cause));
    }
    let mut listing = Listing::default();
    for (line, label, list) in lines {
        let machine = listing.start_machine(source, label, line)?;
        for label in labels(list, jobs).map_err(|cause| source.error(Some(line), cause))? {
            listing.add(source, machine, Mention::new(label, line))?;
        }
    }
    Ok(listing)
}

/// The label and the list in `Machine A: …` or `M1 = …`.
fn named_machine(line: &str) -> Option<(&str, &str)> {
    let (head, list) = line.split_once([':', '='])?;
    let head = trim(head).trim_start_matches(['-', '*', ' ']);
    let after = |word: &str| {
        let (start, label) = head.split_at_checked(word.len())?;
        start.eq_ignore_ascii_case(word).then_some(label)
    };
    let label = after("machine").or_else(|| after("m"))?;
    let bare = trim(label).trim_start_matches(['#', '_']);
    let is_number = bare.parse::<usize>().is_ok();
    // `machine count: 2` is no machine.
    let is_letter = label.starts_with(' ') && bare.chars().count() == 1;
    (is_number || is_letter).then_some((bare, list))
}

/// The jobs in a list. Spaces separate them too, but for those inside a name.
fn labels(list: &str, jobs: &Jobs<'_>) -> Result<Vec<String>, String> {
    let mut rest = trim(list);
    if !jobs.named(rest).is_empty() {
        return Ok(vec![rest.to_owned()]);
    }
    if NO_JOBS.iter().any(|word| word.eq_ignore_ascii_case(rest)) {
        return Ok(Vec::new());
    }
    let first = rest.split(',').next().unwrap_or_default();
    if jobs.named(first).is_empty() {
        let inside = |(open, close)| rest.strip_prefix(open)?.strip_suffix(close);
        rest = [('[', ']'), ('(', ')'), ('{', '}')]
            .into_iter()
            .find_map(inside)
            .unwrap_or(rest);
    }
    let mut labels = Vec::new();
    while !rest.is_empty() && labels.len() <= MAX_JOBS {
        let (item, after) = rest.split_once(',').unwrap_or((rest, ""));
        rest = if !jobs.named(item).is_empty() {
            labels.push(trim(item).to_owned());
            trim(after)
        } else if rest.starts_with(['"', '\'']) {
            let (name, after) = unquote(rest)?;
            labels.push(name);
            trim(trim(after).trim_start_matches(SEPARATORS))
        } else {
            let parts = item.split(SEPARATORS).flat_map(|part| part.split("->"));
            let words = parts.flat_map(|part| words(trim(part), jobs));
            labels.extend(words.take(MAX_JOBS + 1).map(str::to_owned));
            trim(after)
        };
    }
    Ok(labels)
}

/// A text none of whose words is a job stays whole, as it is more likely one misspelt name.
fn words<'a>(text: &'a str, jobs: &Jobs<'_>) -> Vec<&'a str> {
    let words = text.split_whitespace().take(MAX_JOBS + 1);
    let is_one = jobs.may_mean(text) || !words.clone().any(|word| jobs.may_mean(word));
    match is_one && !text.is_empty() {
        true => vec![text],
        false => words.collect(),
    }
}

/// A quoted name, with the escapes that `solve` prints, and what follows it.
fn unquote(text: &str) -> Result<(String, &str), String> {
    let unclosed = || format!("the quote in {} is never closed", excerpt(text));
    let mut characters = text.chars();
    let (quote, mut name) = (characters.next(), String::new());
    loop {
        name.push(match characters.next().ok_or_else(unclosed)? {
            closing if Some(closing) == quote => return Ok((name, characters.as_str())),
            '\\' => match characters.next().ok_or_else(unclosed)? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'u' => {
                    let code: String = characters
                        .by_ref()
                        .skip(1)
                        .take_while(|&c| c != '}')
                        .collect();
                    let code = u32::from_str_radix(&code, 16).ok();
                    code.and_then(char::from_u32).ok_or_else(unclosed)?
                }
                other => other,
            },
            other => other,
        });
    }
}
