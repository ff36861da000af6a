//! The keys of a plan and the forms their values take. Every error names its line.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::input::{InputError, Source, excerpt};
use crate::model::Rational;

type Value<'a> = Spanned<DeValue<'a>>;

/// Each key, then the other names it goes by.
const KEYS: [&[&str]; 25] = [
    &["families", "family"],
    &["files", "file"],
    &["machines", "m"],
    &["jobs", "n"],
    &["epsilons", "epsilon", "ε"],
    &["seeds"],
    &["algorithms", "algorithm"],
    &["time_limit"],
    &["memory_limit"],
    &["reference"],
    &["reference_time_limit"],
    &["objective", "objectives"],
    &["weights"],
    &["base_times"],
    &["t0"],
    &["rate_column"],
    &["weight_column"],
    &["base_time_column"],
    &["list"],
    &["decimal_mark"],
    &["row_names"],
    &["values"],
    &["counts"],
    &["leave_out"],
    &["keep_all"],
];

/// The keys from here on say how to read files.
const FIRST_READING_KEY: usize = 15;
const SWITCHES: [&str; 3] = ["list", "row_names", "keep_all"];

/// The keys in force for one grid.
#[derive(Clone)]
pub(super) struct Fields<'a> {
    source: &'a Source,
    values: BTreeMap<&'static str, Value<'a>>,
}

/// Whole numbers from `first` in steps of `step`, counted before they are listed.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) first: u64,
    pub(super) last: u64,
    pub(super) step: u64,
}

/// The top-level keys alone, or else each `[[grid]]` with the top-level keys as its defaults.
pub(super) fn grids(source: &Source) -> Result<Vec<Fields<'_>>, InputError> {
    let mut top = Fields {
        source,
        values: BTreeMap::new(),
    };
    let table = DeTable::parse(&source.text).map_err(|error| {
        let start = error.span().map_or(0, |span| span.start);
        let hint = "text and fractions go in quotes, as in [\"int\"] and [\"1/10\"]";
        top.error_at(start, format!("{} ({hint})", error.message().trim()))
    })?;
    let mut table = table.into_inner();
    let grids = table.remove("grid");
    top = top.overridden_by(&table)?;
    let Some(grids) = grids else {
        return Ok(vec![top]);
    };
    let grid = |grid: &Value<'_>| top.error_at(grid.span().start, "start a grid with [[grid]]");
    let read = |value| match Spanned::get_ref(value) {
        DeValue::Table(table) => top.overridden_by(table),
        _ => Err(grid(value)),
    };
    match items(&grids) {
        [] => Err(grid(&grids)),
        tables => tables.iter().map(read).collect(),
    }
}

/// A single value stands for a list of one.
fn items<'v, 'a>(value: &'v Value<'a>) -> &'v [Value<'a>] {
    match value.get_ref() {
        DeValue::Array(items) => items,
        _ => std::slice::from_ref(value),
    }
}

/// Whether `value` is a list of numbers, quoted or not, and of nothing else.
fn is_list_of_numbers(value: &Value<'_>) -> bool {
    let is_number = |item: &Value<'_>| match item.get_ref() {
        DeValue::String(text) => Rational::parse_input(text.trim()).is_ok(),
        other => other.is_integer() || other.is_float(),
    };
    value.get_ref().is_array() && !items(value).is_empty() && items(value).iter().all(is_number)
}

impl<'a> Fields<'a> {
    fn overridden_by(&self, table: &DeTable<'a>) -> Result<Self, InputError> {
        let (mut fields, mut seen) = (self.clone(), BTreeSet::new());
        for (written, value) in table {
            let error = |cause| self.error_at(written.span().start, cause);
            let name = written
                .get_ref()
                .trim()
                .to_lowercase()
                .replace(['-', ' '], "_");
            let Some(names) = KEYS.iter().find(|names| names.contains(&name.as_str())) else {
                let (written, known) = (
                    excerpt(written.get_ref()),
                    KEYS.map(|names| names[0]).join(", "),
                );
                return Err(error(format!(
                    "unknown key {written}; the keys are {known}"
                )));
            };
            if !seen.insert(names[0]) {
                return Err(error(format!("`{}` is given twice", names[0])));
            }
            fields.values.insert(names[0], value.clone());
        }
        Ok(fields)
    }

    fn error_at(&self, offset: usize, cause: impl Display) -> InputError {
        self.source.error(Some(self.source.line_at(offset)), cause)
    }

    /// An error at the line of `key`, if the plan has it.
    pub(super) fn error(&self, key: &str, cause: impl Display) -> InputError {
        match self.values.get(key) {
            Some(value) => self.error_at(value.span().start, format!("`{key}`: {cause}")),
            None => self.source.error(None, format!("`{key}`: {cause}")),
        }
    }

    /// Each file's name, with the keys in force for it. A table such as `{ path = "a.csv", list = true }`
    /// gives one file keys of its own.
    pub(super) fn files(&self) -> Result<Vec<(String, Self)>, InputError> {
        let file = |item: &Value<'a>| {
            let (mut fields, mut path) = (self.clone(), item.clone());
            if let DeValue::Table(table) = item.get_ref() {
                let (mut table, at) = (table.clone(), item.span().start);
                let missing = || self.error_at(at, "a table in `files` needs the key `path`");
                path = table.remove("path").ok_or_else(missing)?;
                let own = Self {
                    values: BTreeMap::new(),
                    ..*self
                }
                .overridden_by(&table)?;
                let mut others = KEYS[..FIRST_READING_KEY].iter().map(|names| names[0]);
                if let Some(key) = others.find(|key| own.values.contains_key(key)) {
                    return Err(own.error(key, "give it in a [[grid]], and not in `files`"));
                }
                // Each of the two would contradict the other.
                if own.values.contains_key("list") || own.values.contains_key("rate_column") {
                    fields
                        .values
                        .retain(|key, _| !["list", "rate_column"].contains(key));
                }
                fields.values.extend(own.values);
            }
            fields.values.insert("files", path);
            let name = fields.single("files", str::parse::<String>)?;
            Ok((
                name.ok_or_else(|| fields.error("files", "expected a file's name"))?,
                fields,
            ))
        };
        let items = self.values.get("files").map_or(&[][..], items);
        items.iter().map(file).collect()
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.values.contains_key(key)
    }

    pub(super) fn is_bare_integer(&self, key: &str) -> bool {
        let value = self.values.get(key).map(|value| match value.get_ref() {
            DeValue::String(text) => !text.contains(".."),
            value => value.is_integer(),
        });
        value == Some(true)
    }

    /// The values of `key`, none if it is absent. Numbers reach `parse` as they were written.
    pub(super) fn list<T, E: Display>(
        &self,
        key: &str,
        parse: impl Fn(&str) -> Result<T, E>,
    ) -> Result<Vec<T>, InputError> {
        let read = |item| self.parsed(key, item, &self.text(key, item)?, &parse);
        self.items_of(key)?.iter().map(read).collect()
    }

    /// Like [`Self::list`], but a list of numbers is one value, and reaches `parse` as `4,1,2`.
    pub(super) fn lists_of_numbers<T, E: Display>(
        &self,
        key: &str,
        parse: impl Fn(&str) -> Result<T, E>,
    ) -> Result<Vec<T>, InputError> {
        let values = match self.values.get(key) {
            Some(value) if is_list_of_numbers(value) => std::slice::from_ref(value),
            _ => self.items_of(key)?,
        };
        let read = |value: &Value<'_>| {
            let texts = items(value).iter().map(|item| self.text(key, item));
            let text = texts.collect::<Result<Vec<_>, _>>()?.join(",");
            self.parsed(key, value, &text, &parse)
        };
        values.iter().map(read).collect()
    }

    fn items_of(&self, key: &str) -> Result<&[Value<'a>], InputError> {
        match self.values.get(key).map(items) {
            Some([]) if !matches!(key, "families" | "files" | "counts" | "leave_out") => {
                Err(self.error(key, "the list is empty"))
            }
            items => Ok(items.unwrap_or_default()),
        }
    }

    fn text(&self, key: &str, item: &Value<'_>) -> Result<String, InputError> {
        match item.get_ref() {
            DeValue::String(text) => Ok(text.trim().to_owned()),
            DeValue::Integer(_) | DeValue::Float(_) => {
                Ok(self.source.text[item.span()].replace('_', ""))
            }
            DeValue::Boolean(value) if SWITCHES.contains(&key) => Ok(value.to_string()),
            other => {
                let cause = format!("`{key}` takes no {}", other.type_str());
                Err(self.error_at(item.span().start, cause))
            }
        }
    }

    fn parsed<T, E: Display>(
        &self,
        key: &str,
        item: &Value<'_>,
        text: &str,
        parse: impl Fn(&str) -> Result<T, E>,
    ) -> Result<T, InputError> {
        parse(text).map_err(|cause| {
            let cause = format!("{} in `{key}`: {cause}", excerpt(text));
            self.error_at(item.span().start, cause)
        })
    }

    pub(super) fn single<T, E: Display>(
        &self,
        key: &str,
        parse: impl Fn(&str) -> Result<T, E>,
    ) -> Result<Option<T>, InputError> {
        let mut values = self.list(key, parse)?;
        match values.len() {
            0 | 1 => Ok(values.pop()),
            _ => Err(self.error(key, "give one value, not a list")),
        }
    }

    /// A repeated value would double its runs' weight in every summary.
    pub(super) fn distinct<T: Display>(
        &self,
        key: &str,
        values: Vec<T>,
    ) -> Result<Vec<T>, InputError> {
        let mut seen = BTreeSet::new();
        match values.iter().find(|value| !seen.insert(value.to_string())) {
            Some(value) => Err(self.error(key, format!("{value} is listed twice"))),
            None => Ok(values),
        }
    }
}

impl Span {
    pub(super) fn single(value: u64) -> Self {
        Self {
            first: value,
            last: value,
            step: 1,
        }
    }

    /// `7`, `1..20` or `10..40 by 5`; both ends count.
    pub(super) fn parse(text: &str) -> Result<Self, &'static str> {
        let (range, step) = text.split_once("by").unwrap_or((text, "1"));
        let (first, last) = range.split_once("..").unwrap_or((range, range));
        let whole = |text: &str| {
            let value = Rational::parse_input(text).ok()?;
            u64::try_from(value.numer())
                .ok()
                .filter(|_| *value.denom() == 1.into())
        };
        match [first, last, step].map(whole) {
            [Some(first), Some(last), Some(step)] if first <= last && step > 0 => {
                Ok(Self { first, last, step })
            }
            _ => Err("expected a whole number, or a range such as \"1..20\" or \"10..40 by 5\""),
        }
    }

    pub(super) fn count(self) -> u128 {
        u128::from((self.last - self.first) / self.step) + 1
    }

    pub(super) fn values(self) -> impl Iterator<Item = u64> {
        (self.first..=self.last).step_by(usize::try_from(self.step).unwrap_or(usize::MAX))
    }
}
