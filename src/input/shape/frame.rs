//! Data frames in JSON, in each orientation that pandas writes.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;

use super::json_value::{Entry, Value};
use super::layout::{Shape, Table};
use crate::input::candidates::{Candidates, Origin};
use crate::input::choices::Choices;
use crate::input::error::{InputError, excerpt};
use crate::input::heading;
use crate::input::rows::Row;
use crate::input::source::Source;
use crate::input::spelling::{is_digits, is_number};

/// Rows are filled up to the header's width, so without a limit few bytes could take much memory.
const MAX_CELLS: usize = 20_000_000;
const MAX_SETTINGS: usize = 12;

/// The frame or series that an object holds, unless it is meant as an instance.
pub(super) fn of_object<'a>(
    source: &'a Source,
    object: Value<'a>,
    entries: &[Entry<'a>],
    has_instance_key: bool,
    choices: &Choices,
) -> Result<Option<Shape<'a>>, InputError> {
    let get = |name: &str| {
        entries
            .iter()
            .find(|(key, _)| key == name)
            .map(|entry| entry.1)
    };
    let all = |holds: fn(&Value<'a>) -> bool| entries.iter().all(|(_, value)| holds(value));
    let keys = Row::new(
        object.line,
        entries.iter().map(|(key, _)| key.clone()).collect(),
    );
    let has_rates = heading::rate_columns(&keys, &choices.rate_column).is_some();
    let has_names =
        heading::name_column(&keys).is_some_and(|at| !heading::same(keys.cell(at), "names"));
    // A long series may well have jobs called `m` and `n`.
    let is_settings = entries.len() <= MAX_SETTINGS
        && (has_instance_key || keys.cells.iter().any(|key| heading::setting(key).is_some()));
    let shape = match (get("data"), get("columns"), get("index")) {
        _ if entries.is_empty() => return Ok(None),
        (Some(data), Some(columns), index) => {
            let names = index.map(|index| index.list("index")).transpose()?;
            of_lists(
                source,
                Some(columns),
                &names.unwrap_or_default(),
                &data.list("data")?,
                choices,
            )?
        }
        (Some(data), ..) if get("schema").is_some() => {
            of_records(source, &data.list("data")?, choices)?
        }
        (Some(data), None, Some(index)) if get("name").is_some() => {
            let (index, data) = (index.list("index")?, data.list("data")?);
            if index.len() != data.len() {
                return Err(object.error("`index` and `data` differ in length"));
            }
            let entries = index.into_iter().map(cell).zip(data);
            let mut rates = series(source, entries)?;
            rates.heading = get("name").map(|name| (name.line, cell(name).into_owned()));
            Shape::Vector(rates)
        }
        _ if all(Value::is_object) => of_objects(source, object.line, entries, choices)?,
        _ if all(Value::is_list) && (has_names || !has_instance_key) => {
            of_columns(source, keys, entries, choices)?
        }
        _ if !all(|value| !value.is_list() && !value.is_object()) => return Ok(None),
        _ if has_rates && has_names => of_records(source, &[object], choices)?,
        _ if is_settings || entries.len() < 2 || !is_number(&cell(entries[0].1)) => {
            return Ok(None);
        }
        _ => Shape::Vector(series(source, entries.iter().cloned())?),
    };
    Ok(Some(shape))
}

/// One object for each row.
pub(super) fn of_records<'a>(
    source: &Source,
    records: &[Value<'a>],
    choices: &Choices,
) -> Result<Shape<'a>, InputError> {
    let mut grid = Grid::default();
    for (row, record) in records.iter().enumerate() {
        grid.rows.push(Row::new(record.line, Vec::new()));
        for (key, value) in record.entries()? {
            grid.put(row, key, value)?;
        }
    }
    grid.into_shape(
        source,
        records.first().map_or(1, |first| first.line),
        choices,
    )
}

/// One list for each row, under a list of headings or else under 0, 1, …. Any `names` of the
/// rows become column 1.
pub(super) fn of_lists<'a>(
    source: &Source,
    headings: Option<Value<'a>>,
    names: &[Value<'a>],
    lists: &[Value<'a>],
    choices: &Choices,
) -> Result<Shape<'a>, InputError> {
    let row = |list: &Value<'a>| {
        let cells = list.list("data")?.into_iter().map(Value::text);
        Ok(Row::new(list.line, cells.collect::<Result<_, _>>()?))
    };
    let mut rows: Vec<_> = lists.iter().map(row).collect::<Result<_, InputError>>()?;
    let mut header = match (headings, &rows[..]) {
        (Some(headings), _) => row(&headings)?,
        (None, [only]) if only.cells.iter().all(|cell| is_number(cell)) => {
            let list = Candidates::of_list(source, rows.into_iter().map(Ok))?;
            let origin = Origin::Vector;
            return Ok(Shape::Vector(Candidates { origin, ..list }));
        }
        (None, rows) => {
            let (line, width) = rows
                .first()
                .map_or((1, 0), |row| (row.line, row.cells.len()));
            Row::new(line, (0..width).map(|at| at.to_string().into()).collect())
        }
    };
    if let Some(row) = rows
        .iter()
        .find(|row| row.cells.len() != header.cells.len())
    {
        let (found, width) = (row.cells.len(), header.cells.len());
        let cause = format!("a row has {found} cells, but there are {width} columns");
        return Err(source.error(Some(row.line), cause));
    }
    if names.len() == rows.len() {
        header.cells.insert(0, "".into());
        for (row, &name) in rows.iter_mut().zip(names) {
            row.cells.insert(0, cell(name));
        }
    }
    Table::tied(source, header, rows, choices).map(Shape::Table)
}

/// One list for each column.
fn of_columns<'a>(
    source: &Source,
    header: Row<'a>,
    columns: &[Entry<'a>],
    choices: &Choices,
) -> Result<Shape<'a>, InputError> {
    let mut rows = Vec::new();
    for (column, (key, list)) in columns.iter().enumerate() {
        let items = list.list(key)?;
        if column == 0 {
            rows.extend(items.iter().map(|item| Row::new(item.line, Vec::new())));
        } else if items.len() != rows.len() {
            let (first, key) = (excerpt(header.cell(0)), excerpt(key));
            return Err(list.error(format!("{first} and {key} differ in length")));
        }
        for (row, item) in rows.iter_mut().zip(items) {
            row.cells.push(cell(item));
        }
    }
    Table::tied(source, header, rows, choices).map(Shape::Table)
}

/// An object of objects: columns by row name, or rows by heading. The row names become column 1.
fn of_objects<'a>(
    source: &Source,
    line: usize,
    outer: &[Entry<'a>],
    choices: &Choices,
) -> Result<Shape<'a>, InputError> {
    // A job may be called `alpha`, so the side whose keys match better holds the headings, or
    // else the side with fewer.
    let evidence = |entries: &[Entry<'a>]| {
        let keys = Row::new(line, entries.iter().map(|(key, _)| key.clone()).collect());
        let rates = heading::rate_columns(&keys, &choices.rate_column);
        let has_rate = keys.cells.iter().any(|key| heading::same(key, "rate"));
        let has_names = heading::name_column(&keys).is_some();
        (
            rates.map(|(_, quality)| quality),
            has_names,
            has_rate,
            Reverse(entries.len()),
        )
    };
    let are_rows = evidence(&outer[0].1.entries()?) > evidence(outer);
    let mut grid = Grid::default();
    grid.column("".into());
    let mut row_of = HashMap::new();
    for (outer_key, object) in outer {
        for (inner_key, value) in object.entries()? {
            let (name, heading) = match are_rows {
                true => (outer_key.clone(), inner_key),
                false => (inner_key, outer_key.clone()),
            };
            let row = *row_of.entry(name.clone()).or_insert_with(|| {
                grid.rows.push(Row::new(value.line, vec![name]));
                grid.rows.len() - 1
            });
            grid.put(row, heading, value)?;
        }
    }
    grid.into_shape(source, line, choices)
}

/// Rates by name, or by row number.
fn series<'a>(
    source: &Source,
    entries: impl Iterator<Item = Entry<'a>>,
) -> Result<Candidates<'a>, InputError> {
    let mut rates = Candidates::new(Origin::Headed, "a series");
    for (key, value) in entries {
        rates.push(source, value.line, value.text()?)?;
        rates.name(key);
    }
    if rates.names.iter().all(|name| is_digits(name)) {
        rates.names.clear();
    }
    Ok(rates)
}

/// A value as a table would hold it. One that is nested stays as it is, and so is no number.
fn cell(value: Value<'_>) -> Cow<'_, str> {
    match value.raw {
        "null" => "".into(),
        raw if value.is_list() || value.is_object() => raw.into(),
        raw => value.text().unwrap_or(raw.into()),
    }
}

/// A table whose columns appear as their keys do.
#[derive(Default)]
struct Grid<'a> {
    headings: Vec<Cow<'a, str>>,
    column_of: HashMap<Cow<'a, str>, usize>,
    rows: Vec<Row<'a>>,
}

impl<'a> Grid<'a> {
    fn column(&mut self, heading: Cow<'a, str>) -> usize {
        *self.column_of.entry(heading.clone()).or_insert_with(|| {
            self.headings.push(heading);
            self.headings.len() - 1
        })
    }

    fn put(&mut self, row: usize, key: Cow<'a, str>, value: Value<'a>) -> Result<(), InputError> {
        let column = self.column(key);
        if self.rows.len().saturating_mul(self.headings.len()) > MAX_CELLS {
            return Err(value.error(format!("the table is past the limit of {MAX_CELLS} cells")));
        }
        let cells = &mut self.rows[row].cells;
        cells.resize(cells.len().max(column + 1), "".into());
        if !std::mem::replace(&mut cells[column], cell(value)).is_empty() {
            let key = excerpt(&self.headings[column]);
            return Err(value.error(format!("a row has two values for {key}")));
        }
        Ok(())
    }

    fn into_shape(
        self,
        source: &Source,
        line: usize,
        choices: &Choices,
    ) -> Result<Shape<'a>, InputError> {
        Table::tied(source, Row::new(line, self.headings), self.rows, choices).map(Shape::Table)
    }
}
