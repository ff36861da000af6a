//! Finding the header of an instance in delimited text.

use super::layout::{Body, Table, unnamed_columns};
use crate::input::candidates::count_up;
use crate::input::choices::{Choices, RateColumn};
use crate::input::header::{self, Header};
use crate::input::heading::{self, Match};
use crate::input::rows::{self, Cursor, Row, SPACE, WHOLE_LINE};
use crate::input::source::Source;
use crate::input::spelling::{DecimalMark, is_number};

/// Words that make a sentence of a comment.
const PROSE_WORDS: [&str; 9] = ["of", "the", "for", "per", "in", "by", "each", "one", "and"];

/// A header that names the rates, or else one that a program made up or put in a comment.
pub(super) fn find<'a>(
    source: &'a Source,
    start: Cursor<'a>,
    declared: Option<u8>,
    choices: &Choices,
) -> Option<Table<'a>> {
    let named = named(source, start, declared, choices);
    let unnamed = || unnamed(source, start, declared, choices);
    match named {
        Some((table, true)) => Some(table),
        // The word that was found may be the name of a job.
        Some((table, false)) => unnamed().or(Some(table)),
        None => unnamed().or_else(|| commented(source, start, declared, choices)),
    }
}

/// A title may speak of rates too, so the first line with a number below its rate heading wins.
/// Failing that the likeliest line does, and reading the rows below it will name the fault.
/// Also says whether there is such a number.
fn named<'a>(
    source: &'a Source,
    start: Cursor<'a>,
    declared: Option<u8>,
    choices: &Choices,
) -> Option<(Table<'a>, bool)> {
    let wanted = &choices.rate_column;
    // Whether a number is below the rate heading, how well that matches, the width, and the line.
    type Score = (bool, Match, usize, usize);
    let mut best: Option<(Score, Table<'a>)> = None;
    for header in header::candidates(start, declared) {
        let row = &header.row;
        let earlier = best.as_ref().filter(|((.., line), _)| *line < row.line);
        if earlier.is_some_and(|&((confirmed, ..), _)| confirmed) {
            break;
        }
        let Some((columns, quality)) = heading::rate_columns(row, wanted) else {
            continue;
        };
        // In a table without a header, a job may be called `alpha`.
        let like_data = row.cells.iter().any(|cell| is_number(cell));
        let is_short =
            *wanted != RateColumn::All && !like_data && is_short(source, &header, columns[0]);
        let is_chosen = *wanted != RateColumn::Detect || has_further_heading(row, choices);
        if !is_chosen && !is_short && is_prose(source, &header, columns[0]) {
            continue;
        }
        let confirmed = is_short || has_number_below(source, &header, &columns);
        let splittable =
            header.delimiter == WHOLE_LINE && row.cell(0).contains(['\t', ';', ',', '|']);
        if (like_data && (!confirmed || earlier.is_some())) || (splittable && !confirmed) {
            continue;
        }
        let score = (confirmed, quality, row.width(), row.line);
        if best.as_ref().is_none_or(|(best, _)| score > *best) {
            let table = Table {
                body: Body::Delimited(header),
                columns,
                quality,
                guess_names: false,
            };
            best = Some((score, table));
        }
    }
    best.map(|((confirmed, ..), table)| (table, confirmed))
}

/// Whether the user has named a column of weights or base times that the row heads.
fn has_further_heading(row: &Row<'_>, choices: &Choices) -> bool {
    let mut columns = choices.further_columns();
    columns.any(|(_, column)| {
        matches!(column, RateColumn::Named(_)) && heading::rate_columns(row, column).is_some()
    })
}

/// Spaces also separate the words of one heading, or of a title such as `Job rates`.
fn is_prose<'a>(source: &'a Source, header: &Header<'a>, rate: usize) -> bool {
    if header.delimiter != SPACE {
        return false;
    }
    let rows = header.sample(source, 2);
    let is_full = |row: &Row<'_>| {
        row.cells.len() == header.row.cells.len() && row.cells.iter().all(|cell| is_number(cell))
    };
    let is_list = matches!(&rows[..], [only] if !is_full(only) && only.cells.iter().all(|cell| is_number(cell)));
    let is_set_apart = (header.text.contains('"') || header.text.trim().contains("  "))
        && rows.len() > 1
        && rows.iter().all(is_full);
    (heading::name_column(&header.row).is_none() && !is_set_apart)
        || (is_plural(header.row.cell(rate)) && is_list)
}

fn is_plural(heading: &str) -> bool {
    heading.ends_with(['s', 'S'])
}

fn has_number_below<'a>(source: &'a Source, header: &Header<'a>, columns: &[usize]) -> bool {
    let has_rate = |below: &Row<'_>| columns.iter().any(|&at| is_number(below.cell(at)));
    let Some(Ok(below)) = rows::rows(source, header.body, header.delimiter, has_rate).next() else {
        return false;
    };
    has_rate(&below) && (header.delimiter != SPACE || below.cells.len() == header.row.cells.len())
}

/// Whether the rows below start with a number or a quoted name that has no heading.
fn is_short<'a>(source: &'a Source, header: &Header<'a>, rate: usize) -> bool {
    let rows = header.sample(source, 3);
    let fits = |row: &Row<'_>| {
        row.cells.len() == header.row.cells.len() + 1 && is_number(row.cell(rate + 1))
    };
    let are_numbered = rows.len() > 1
        && count_up(rows.iter().map(|row| row.cell(0)))
        && !(header.delimiter == SPACE && is_plural(header.row.cell(rate)));
    let has_delimiter = header.delimiter == SPACE && header.text.contains([',', ';', '|', '\t']);
    !has_delimiter
        && rows.first().is_some_and(fits)
        && (are_numbered || header.body.rest.starts_with('"'))
}

/// A first line such as `,0`, which pandas writes above a series without a name.
fn unnamed<'a>(
    source: &'a Source,
    start: Cursor<'a>,
    declared: Option<u8>,
    choices: &Choices,
) -> Option<Table<'a>> {
    let is_open = matches!(choices.rate_column, RateColumn::Detect | RateColumn::At(_));
    let line = start
        .content()
        .next()
        .filter(|_| is_open && choices.row_names != Some(false))?;
    header::splits(line, declared)
        .find_map(|header| {
            let columns = unnamed_columns(&header.row);
            let (&first, below) = (columns.first()?, header.sample(source, 1).pop()?);
            let is_header = match first
                .checked_sub(1)
                .map(|at| (header.row.cell(at), below.cell(at)))
            {
                Some(("", name)) => !name.is_empty(),
                Some((index, name)) => {
                    heading::is_name_heading(index)
                        && index != name
                        && header.row.cell(first) == "0"
                }
                None => {
                    columns.len() > 1
                        && below.width() == columns.len()
                        && below.cells.iter().any(|cell| heading::is_word(cell))
                }
            };
            is_header.then_some(Table {
                body: Body::Delimited(header),
                columns,
                quality: Match::Unnamed,
                guess_names: true,
            })
        })
        .or_else(|| {
            let header = header::splits(line, declared)
                .last()
                .filter(|_| heads_vector(line))?;
            Some(Table {
                body: Body::Delimited(header),
                columns: vec![0],
                quality: Match::Unnamed,
                guess_names: true,
            })
        })
}

/// Whether the line is R's quoted heading for a vector, or that of pandas above rows with names.
fn heads_vector(line: Cursor<'_>) -> bool {
    let below = line.next_line().text().split_once([',', ';', '\t', ' ']);
    let has_names = below.is_some_and(|(name, _)| heading::is_word(name));
    ["\"x\"", "\"V1\""].contains(&line.text()) || (line.text().trim() == "0" && has_names)
}

/// A last comment such as `# job,rate`, which `numpy.savetxt` writes for a header.
fn commented<'a>(
    source: &'a Source,
    start: Cursor<'a>,
    declared: Option<u8>,
    choices: &Choices,
) -> Option<Table<'a>> {
    if matches!(choices.rate_column, RateColumn::All | RateColumn::At(_)) {
        return None;
    }
    let comment = start.lines().take_while(|line| line.is_comment()).last()?;
    let line = comment.advanced_to(comment.rest.trim_start().trim_start_matches(['#', ' ']));
    let is_chosen = choices.rate_column != RateColumn::Detect;
    header::splits(line, declared).find_map(|mut header| {
        let (columns, quality) = heading::rate_columns(&header.row, &choices.rate_column)?;
        let (row, has_names) = (&header.row, heading::name_column(&header.row).is_some());
        let is_sentence = |cell: &str| {
            heading::words(cell)
                .iter()
                .any(|word| PROSE_WORDS.contains(&word.as_str()))
        };
        let is_comment = header.delimiter == WHOLE_LINE
            || (header.delimiter, choices.decimal_mark) == (b',', Some(DecimalMark::Comma))
            || row
                .cells
                .iter()
                .any(|cell| is_sentence(cell) || is_number(cell))
            || (!has_names && (comment.text().contains(", ") || is_plural(row.cell(columns[0]))))
            || is_prose(source, &header, columns[0]);
        if is_comment && !is_chosen && !has_further_heading(row, choices) {
            return None;
        }
        // `savetxt` takes the header as it is given, whatever delimiter it writes.
        let own = header.delimiter;
        header.delimiter = [own, SPACE, b','].into_iter().find(|&delimiter| {
            let header = Header {
                delimiter,
                ..header.clone()
            };
            heads_rows(source, &header, columns[0], delimiter == own)
        })?;
        Some(Table {
            body: Body::Delimited(header),
            columns,
            quality,
            guess_names: true,
        })
    })
}

/// Whether the first rows fit a header in a comment, and are not a list or otherwise delimited.
fn heads_rows<'a>(
    source: &'a Source,
    header: &Header<'a>,
    rate: usize,
    is_own_delimiter: bool,
) -> bool {
    let rows = header.sample(source, 3);
    let is_whole = |cell: &str| match is_own_delimiter {
        true => !cell.contains([';', '|', '\t']) && !cell.contains("  "),
        false => cell.parse::<f64>().is_ok(),
    };
    let fits = |row: &Row<'_>| {
        row.cells.len() == header.row.cells.len()
            && is_number(row.cell(rate))
            && row.cells.iter().all(|cell| is_whole(cell))
    };
    let may_be_one_number = header
        .body
        .content()
        .take(3)
        .all(|line| is_number(line.text()));
    let name = heading::name_column(&header.row);
    let is_title = is_plural(header.row.cell(rate)) || header.text.contains(", ");
    let is_sure = name.is_some() && is_own_delimiter && !may_be_one_number && !is_title;
    let are_numbered = || count_up(rows.iter().map(|row| row.cell(name.unwrap_or(0))));
    rows.len() > usize::from(!is_sure)
        && rows.iter().all(fits)
        && (!may_be_one_number || are_numbered())
}
