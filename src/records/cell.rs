//! CSV cells that pandas, R and spreadsheets all read as they were meant.

use num_bigint::BigInt;

use crate::model::Rational;

/// A spreadsheet keeps 15 digits.
const DECIMAL_DIGITS: usize = 12;
/// A spreadsheet cell holds 32,767 characters, and spills the rest into a row of its own.
pub(super) const MAX_CELL_LENGTH: usize = 32_000;
/// No spreadsheet takes a number this large for a day, a month or a year.
const NOT_A_YEAR: u32 = 100_000;

/// A rounded number, for plotting and sorting.
pub(super) fn decimal(value: &Rational) -> String {
    value.to_decimal(DECIMAL_DIGITS)
}

/// An exact number, or nothing if no cell can hold it.
///
/// It is always a fraction, so it stays text and is never rounded. A short one is extended by a
/// power of ten, since `1/10` would be read as a date.
pub(super) fn exact(value: &Rational) -> String {
    if value.bits() as f64 * std::f64::consts::LOG10_2 > MAX_CELL_LENGTH as f64 {
        return String::new();
    }
    let (mut numer, mut denom) = (value.numer().clone(), value.denom().clone());
    while *(&numer).max(&denom) < BigInt::from(NOT_A_YEAR) {
        numer *= 10;
        denom *= 10;
    }
    format!("{numer}/{denom}")
}

/// Text that stays on one line and is never taken for a formula.
pub(crate) fn text(value: &str) -> String {
    let line = value.replace(char::is_control, " ");
    match line.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{line}"),
        false => line,
    }
}

/// One CSV row with its line end.
pub(crate) fn line<T: AsRef<[u8]>>(cells: impl IntoIterator<Item = T>) -> String {
    let mut writer = csv::WriterBuilder::new()
        .buffer_capacity(256)
        .from_writer(Vec::new());
    writer.write_record(cells).expect("memory takes any row");
    let bytes = writer.into_inner().expect("memory takes any row");
    String::from_utf8_lossy(&bytes).into_owned()
}
