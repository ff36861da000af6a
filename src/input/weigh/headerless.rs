//! Whether lines without a header are a list, or a table with one column of rates.

use super::further::{self, Columns};
use super::remarks::Remarks;
use super::{column, counts, headed, numbering};
use crate::input::candidates::{Candidates, Origin, count_up};
use crate::input::choices::RateColumn;
use crate::input::error::{InputError, excerpt};
use crate::input::heading::{self, is_word};
use crate::input::rows::{self, Cursor, Row, SAMPLE, SPACE, WHOLE_LINE};
use crate::input::settings::Settings;
use crate::input::shape::Lines;
use crate::input::source::Source;
use crate::input::spelling::{is_number, is_numbers};
use crate::model::MAX_JOBS;

pub(super) fn candidates<'a>(
    source: &'a Source,
    lines: &Lines<'a>,
    above: &[Cursor<'_>],
    settings: &mut Settings,
    remarks: &mut Remarks<'_>,
) -> Result<Candidates<'a>, InputError> {
    if let Some(header) = &lines.heading {
        let quality = heading::match_rate(header.cell(0)).unwrap_or(heading::Match::Exact);
        headed::note_heading(header, 0, quality, remarks);
        headed::skip_above(above, header, WHOLE_LINE, 0, settings, remarks)?;
    } else {
        note_titles(above, settings, remarks);
    }
    let further = &further_columns(source, lines, remarks)?;
    let text = Text {
        source,
        lines,
        further,
    };
    let mut candidates = match text.rate_column(settings, remarks)? {
        Some(rate) => text.column(rate, remarks)?,
        None => text.list()?,
    };
    if candidates.further.is_empty() {
        further::require_table(&candidates, remarks)?;
    }
    candidates.delimiter = Some(lines.delimiter);
    if let Some(header) = &lines.heading {
        candidates.origin = Origin::Headed;
        candidates.place += &format!(" under {}", excerpt(header.cell(0)));
        candidates.heading = Some((header.line, header.cell(0).to_owned()));
    }
    numbering::check(&candidates, lines, remarks)?;
    Ok(candidates)
}

fn further_columns(
    source: &Source,
    lines: &Lines<'_>,
    remarks: &Remarks<'_>,
) -> Result<Columns, InputError> {
    let first = rows::rows(source, lines.start, lines.delimiter, |_| false).next();
    let (Some(Ok(first)), Some(_)) = (first, remarks.choices.further_columns().next()) else {
        return Ok(Columns::default());
    };
    // A header that names no rates was not found as one.
    if lines.heading.is_none() && !first.cells.iter().any(|cell| is_number(cell)) {
        return Err(Columns::no_rates(first.line, remarks));
    }
    Columns::find(&first, false, remarks)
}

fn note_titles(above: &[Cursor<'_>], settings: &Settings, remarks: &mut Remarks<'_>) {
    for line in above.iter().filter(|line| !line.is_comment()) {
        let text = excerpt(line.text().trim_end_matches([',', ';', '\t', ' ']));
        let note = match settings.jobs {
            Some((_, at)) if at == line.line => {
                format!("{text} gives the numbers of jobs and machines")
            }
            _ => format!("skipped the title {text}"),
        };
        remarks.note(line.line, note);
    }
}

/// Whether a bracket opens in one cell and closes in another, as in `rep(3, 3, 5)`.
fn is_code(row: &Row<'_>) -> bool {
    let is_open =
        |cell: &str| cell.matches(['(', '[', '{']).count() > cell.matches([')', ']', '}']).count();
    row.cells.iter().any(|cell| is_open(cell))
}

#[derive(Clone, Copy)]
struct Text<'a, 'l> {
    source: &'a Source,
    lines: &'l Lines<'a>,
    further: &'l Columns,
}

impl<'a> Text<'a, '_> {
    fn rows(self) -> impl Iterator<Item = Result<Row<'a>, InputError>> + use<'a> {
        let Lines {
            start, delimiter, ..
        } = *self.lines;
        // `#1,0.5` may be a job, but `# 2 machines` is a comment.
        let may_be_job = move |row: &Row<'_>| {
            let has_rate = row.width() == 2 && is_number(row.cell(1));
            has_rate && !row.cell(0).contains(' ') && row.cell(0).len() > 1 && delimiter != SPACE
        };
        rows::rows(self.source, start, delimiter, may_be_job)
    }

    fn list(self) -> Result<Candidates<'a>, InputError> {
        let rows = rows::rows(self.source, self.lines.start, self.lines.delimiter, |_| {
            false
        });
        Candidates::of_list(self.source, rows)
    }

    /// The column of rates, or `None` if every cell is one.
    fn rate_column(
        self,
        settings: &Settings,
        remarks: &mut Remarks<'_>,
    ) -> Result<Option<usize>, InputError> {
        let first_rows: Vec<_> = self.rows().take(2).collect::<Result<_, _>>()?;
        let first = match (&remarks.choices.rate_column, &first_rows[..]) {
            (_, []) | (RateColumn::All, _) => return Ok(None),
            (&RateColumn::At(column), _) => return Ok(Some(column)),
            (_, [first, ..]) if self.has_row_names(first, remarks) => return Ok(Some(1)),
            (_, [first, ..]) if !self.further.is_empty() => first,
            (_, [only]) if only.width() == 1 || !is_word(only.cell(0)) => return Ok(None),
            (_, [only]) if is_code(only) => {
                let cause = "this looks like code; paste the numbers that it gives";
                return Err(remarks.error(only.line, cause));
            }
            (_, [first, ..]) => first,
        };
        let last = first.width().max(1) - 1;
        let may_be_rates = |&at: &usize| is_number(first.cell(at)) && !self.further.has(at);
        let Some(column) = (0..first.cells.len()).find(may_be_rates) else {
            if !self.further.is_empty() {
                return Err(Columns::no_rates(first.line, remarks));
            }
            if self.lines.heading.is_none() && is_word(first.cell(last)) {
                return Err(headed::no_rate_heading(first, remarks));
            }
            return Ok(Some(last));
        };
        let Some(line) = self.numbers_beside(column)? else {
            return Ok(Some(column));
        };
        // A count tells a wrapped list from a table.
        let is_counted = |list: Candidates<'_>| {
            let ends_in_zero = list.cells.last().is_some_and(|cell| cell == "0");
            let fits = |(jobs, _)| list.len() == jobs || (ends_in_zero && list.len() - 1 == jobs);
            settings.jobs.is_some_and(fits)
        };
        if settings.jobs.is_some() && self.list().is_ok_and(is_counted) {
            return Ok(None);
        }
        let readings = [
            ("rate-column", "N", "for a table"),
            ("list", "", "if every number is a rate"),
        ];
        let lead = self
            .list()
            .ok()
            .and_then(|list| counts::lead(&list, remarks));
        Err(match lead {
            Some(lead) => lead.refuse(&readings, remarks),
            None => remarks.refuse(
                line,
                "there are numbers in several columns and no header",
                &readings,
            ),
        })
    }

    /// Whether a lone heading stands above pairs of a row's name and a number.
    fn has_row_names(self, first: &Row<'_>, remarks: &Remarks<'_>) -> bool {
        if let Some(given) = remarks.choices.row_names {
            return given;
        }
        if self.lines.heading.is_none() || first.cells.len() != 2 || first.width() != 2 {
            return false;
        }
        let rows: Vec<_> = self.rows().map_while(Result::ok).take(SAMPLE).collect();
        let is_quoted = self.lines.start.rest.starts_with('"')
            && !self.lines.start.text().trim_end().ends_with('"');
        let are_numbered = rows.len() > 2 && count_up(rows.iter().map(|row| row.cell(0)));
        rows.iter().all(|row| row.width() == 2)
            && is_number(first.cell(1))
            && (are_numbered || (is_quoted && self.lines.delimiter == SPACE))
    }

    /// The first line that has a number outside `column` and the further ones.
    fn numbers_beside(self, column: usize) -> Result<Option<usize>, InputError> {
        if self.lines.delimiter == WHOLE_LINE {
            return Ok(None);
        }
        for row in self.rows().take(MAX_JOBS) {
            let row = row?;
            let mut others = (0..row.cells.len()).filter(|&at| self.is_aside(at, column));
            if others.any(|other| is_numbers(row.cell(other))) {
                return Ok(Some(row.line));
            }
        }
        Ok(None)
    }

    fn is_aside(self, column: usize, rate: usize) -> bool {
        column != rate && !self.further.has(column)
    }

    fn column(self, rate: usize, remarks: &mut Remarks<'_>) -> Result<Candidates<'a>, InputError> {
        let first = self.rows().next().expect("a column was found in it")?;
        let name =
            (0..first.width()).find(|&at| self.is_aside(at, rate) && !first.cell(at).is_empty());
        let rows = self.rows().map(|row| {
            let row = row?;
            let (found, expected) = (row.width(), first.cells.len());
            if found > expected || (self.lines.delimiter == SPACE && found < first.width()) {
                let cause = format!("the row has {found} cells and the first row {expected}");
                return Err(self.source.error(Some(row.line), cause));
            }
            Ok(row)
        });
        let place = match first.cells.len() {
            1 => "a list".to_owned(),
            _ => further::place(None, rate),
        };
        let mut candidates = Candidates::new(Origin::Bare, place);
        candidates.further = self.further.lists(None);
        let taken = column::take(candidates, rows, (rate, name), self.further, remarks);
        // Counts above a table may stand in its columns, or else make its rows look uneven.
        let is_numbered = |taken: &Candidates<'_>| count_up(taken.names.iter().map(|name| &**name));
        let may_be_counts = self.lines.heading.is_none()
            && first.cells.iter().all(|cell| is_number(cell))
            && !taken
                .as_ref()
                .is_ok_and(|taken| name.is_none() || is_numbered(taken));
        let list = may_be_counts.then(|| self.list().ok()).flatten();
        match (list.and_then(|list| counts::lead(&list, remarks)), taken) {
            (Some(lead), Err(_)) if lead.counts_lines => Err(lead.refuse(&[], remarks)),
            (Some(lead), Ok(taken)) if lead.counts_lines => {
                lead.warn(remarks);
                Ok(taken)
            }
            (_, taken) => taken,
        }
    }
}
