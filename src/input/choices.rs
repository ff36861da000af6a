//! The options that settle how a file is read.

use std::str::FromStr;

use super::spelling::DecimalMark;
use super::wording::Wording;
use crate::model::ExtensionList;

/// Settles what a table or a list leaves ambiguous.
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    /// Where the rates are.
    pub rate_column: RateColumn,
    /// The decimal mark; `None` takes it from the numbers themselves.
    pub decimal_mark: Option<DecimalMark>,
}

/// Where the rates of a table are.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum RateColumn {
    /// Under the one heading that says so, or else in the only column of numbers.
    #[default]
    Detect,
    /// Under this heading, in any case.
    Named(String),
    /// In the column at this position, counted from 0.
    At(usize),
    /// Everywhere: the file is a list, to be read row by row.
    All,
}

impl RateColumn {
    /// A heading, or a position counted from 1.
    pub(crate) fn parse(text: &str) -> Result<Self, &'static str> {
        match text.trim().parse::<usize>() {
            Ok(0) => Err("columns are counted from 1"),
            Ok(position) => Ok(Self::At(position - 1)),
            Err(_) => Ok(Self::Named(text.to_owned())),
        }
    }
}

/// All that flags and plans can say. [`ReadOptions`] cannot grow, as users build it field by field.
#[derive(Debug, Clone, Default)]
pub(crate) struct Choices {
    pub(crate) rate_column: RateColumn,
    /// By heading or by position. No column is taken for weights or base times unasked.
    pub(crate) weight_column: Option<RateColumn>,
    pub(crate) base_time_column: Option<RateColumn>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    /// Whether the rows start with cells that the header does not head.
    pub(crate) row_names: Option<bool>,
    pub(crate) values: Option<Values>,
    /// What the file's first numbers stand for.
    pub(crate) counts: Vec<Count>,
    pub(crate) leave_out: Vec<Place>,
    /// Whether every row that is not left out is a job, whatever it looks like.
    pub(crate) keep_all: bool,
    pub(crate) wording: Wording,
}

impl Choices {
    /// The names that plans and Python give the options, in the order in which to set them.
    pub(crate) const KEYS: [&str; 10] = [
        "rate_column",
        "list",
        "decimal_mark",
        "row_names",
        "values",
        "counts",
        "leave_out",
        "keep_all",
        "weight_column",
        "base_time_column",
    ];

    /// The columns that are asked for beside that of the rates.
    pub(super) fn further_columns(&self) -> impl Iterator<Item = (ExtensionList, &RateColumn)> {
        let columns = [
            (ExtensionList::Weights, &self.weight_column),
            (ExtensionList::BaseTimes, &self.base_time_column),
        ];
        columns
            .into_iter()
            .filter_map(|(list, column)| Some((list, column.as_ref()?)))
    }

    /// Sets one of the [`Choices::KEYS`] from its text. `counts` and `leave_out` are added to.
    pub(crate) fn set(&mut self, key: &str, text: &str) -> Result<(), String> {
        let mut parts = text.split(',').map(str::trim);
        match key {
            "rate_column" => self.rate_column = RateColumn::parse(text)?,
            "weight_column" => self.weight_column = Some(RateColumn::parse(text)?),
            "base_time_column" => self.base_time_column = Some(RateColumn::parse(text)?),
            "list" if !parse_yes_or_no(text)? => {}
            "list" if self.rate_column == RateColumn::Detect => self.rate_column = RateColumn::All,
            "list" => return Err("it cannot be used with `rate_column`".to_owned()),
            "decimal_mark" => self.decimal_mark = Some(parse_choice(text)?),
            "row_names" => self.row_names = Some(parse_yes_or_no(text)?),
            "values" => self.values = Some(parse_choice(text)?),
            "counts" => parts
                .try_for_each(|part| parse_choice(part).map(|count| self.counts.push(count)))?,
            "leave_out" => {
                parts.try_for_each(|part| part.parse().map(|place| self.leave_out.push(place)))?
            }
            "keep_all" => self.keep_all = parse_yes_or_no(text)?,
            _ => return Err("there is no such option".to_owned()),
        }
        Ok(())
    }
}

impl From<&ReadOptions> for Choices {
    fn from(options: &ReadOptions) -> Self {
        Self {
            rate_column: options.rate_column.clone(),
            decimal_mark: options.decimal_mark,
            ..Self::default()
        }
    }
}

/// What the numbers in the column of rates are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Values {
    /// α
    Rates,
    /// 1+α
    Factors,
    /// 100·α
    Percentages,
}

/// A number above the rates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Count {
    /// The number of jobs
    N,
    /// The number of machines
    M,
    /// The time at which the machines can start
    T0,
    /// A number to ignore
    X,
}

/// One of a file's rates, before any is left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// Counted from 1.
    At(usize),
    Last,
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim().parse() {
            Ok(position @ 1..) => Ok(Self::At(position)),
            _ if text.trim().eq_ignore_ascii_case("last") => Ok(Self::Last),
            _ => Err("expected a position among the rates, counted from 1, or `last`"),
        }
    }
}

/// One of the values that a flag takes, in any case and also with underscores.
pub(crate) fn parse_choice<T: clap::ValueEnum>(text: &str) -> Result<T, String> {
    T::from_str(&text.replace('_', "-"), true).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
        format!("expected one of {}", names.join(", "))
    })
}

pub(crate) fn parse_yes_or_no(text: &str) -> Result<bool, &'static str> {
    match text.to_lowercase().as_str() {
        "yes" | "true" => Ok(true),
        "no" | "false" => Ok(false),
        _ => Err("expected yes, no, true or false"),
    }
}
