//! What may lead a list: a title, the line of a benchmark format, or counts that the user names.

use crate::input::choices::Count;
use crate::input::error::{InputError, excerpt};
use crate::input::rows::Cursor;
use crate::input::settings::{Setting, Settings};
use crate::input::source::Source;
use crate::input::spelling::{is_digits, is_number};

/// Passes a first line of several words. One word may be a mistyped rate or an unknown heading.
pub(super) fn pass_title(top: Cursor<'_>) -> Cursor<'_> {
    let mut lines = top.content();
    let (Some(first), Some(second)) = (lines.next(), lines.next()) else {
        return top;
    };
    let title = first.text().trim_end_matches([',', ';', '\t', ' ']);
    let is_word = |word: &&str| word.starts_with(char::is_alphabetic);
    let is_title =
        title.split(' ').filter(is_word).nth(1).is_some() && !title.contains([',', ';', '\t']);
    // Were the next line to start with a name, this one might be a job as well.
    let may_be_job = second.text().trim_start().starts_with(char::is_alphabetic)
        && title.ends_with(char::is_numeric);
    if is_title && !may_be_job {
        first.next_line()
    } else {
        top
    }
}

/// Passes `p NAME n m` and the `c` lines above it, as in the DIMACS formats.
pub(super) fn pass_problem_line(top: Cursor<'_>) -> Option<(Cursor<'_>, Settings)> {
    let is_remark = |line: &Cursor<'_>| line.text().split_whitespace().next() == Some("c");
    let line = top.content().find(|line| !is_remark(line))?;
    let words: Vec<_> = line.text().split_whitespace().take(5).collect();
    let ["p", name, jobs, machines] = words[..] else {
        return None;
    };
    let next = line.next_line().content().next()?;
    if is_number(name) || !is_digits(jobs) || !is_number(next.text().split_whitespace().next()?) {
        return None;
    }
    let mut settings = Settings::default();
    settings.set(Setting::Jobs, jobs, line.line).ok()?;
    settings.set(Setting::Machines, machines, line.line).ok()?;
    Some((line.next_line(), settings))
}

/// Passes the first numbers, which stand for `counts`.
pub(super) fn pass_counts<'a>(
    source: &Source,
    mut at: Cursor<'a>,
    counts: &[Count],
) -> Result<(Cursor<'a>, Settings), InputError> {
    let separates = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let mut settings = Settings::default();
    for count in counts {
        let line = at.content().next();
        at = line.ok_or_else(|| source.error(None, "the file ends among its counts"))?;
        let text = at.rest.trim_start_matches(separates);
        let (word, rest) = text.split_at(text.find(separates).unwrap_or(text.len()));
        let set = match count {
            _ if !is_number(word) => Err("not a number".to_owned()),
            Count::N => settings.set(Setting::Jobs, word, at.line),
            Count::M => settings.set(Setting::Machines, word, at.line),
            Count::T0 => settings.set(Setting::Start, word, at.line),
            Count::X => Ok(()),
        };
        let refuse =
            |cause| source.error(Some(at.line), format!("count {}: {cause}", excerpt(word)));
        set.map_err(refuse)?;
        at = at.advanced_to(rest.trim_start_matches([' ', '\t', ',', ';']));
    }
    Ok((at, settings))
}
