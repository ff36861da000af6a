//! Entry points for the targets in fuzz/, to the readers that the library does not export.

use std::path::Path;

use crate::input::{Choices, Count, DecimalMark, InputError, InstanceFile, Place};
use crate::input::{RateColumn, Reading, ScheduleFile, Source, Values};
use crate::model::{Instance, Schedule};
use crate::report::{self, Results};
use crate::study::{Plan, Shard};

/// Reads an instance under the options that `choice` picks. 0 picks the defaults.
pub fn read_instance(bytes: &[u8], mut choice: usize) -> Result<InstanceFile, InputError> {
    fn pick<T: Clone>(choice: &mut usize, values: &[T]) -> T {
        let value = values[*choice % values.len()].clone();
        *choice /= values.len();
        value
    }
    let (choice, named) = (&mut choice, RateColumn::Named("x".to_owned()));
    let weight = RateColumn::Named("w".to_owned());
    let choices = Choices {
        rate_column: pick(
            choice,
            &[
                RateColumn::Detect,
                RateColumn::All,
                RateColumn::At(1),
                named,
            ],
        ),
        decimal_mark: pick(
            choice,
            &[None, Some(DecimalMark::Point), Some(DecimalMark::Comma)],
        ),
        row_names: pick(choice, &[None, Some(true), Some(false)]),
        values: pick(
            choice,
            &[None, Some(Values::Factors), Some(Values::Percentages)],
        ),
        counts: pick(choice, &[vec![], vec![Count::N, Count::M], vec![Count::T0]]),
        leave_out: pick(choice, &[vec![], vec![Place::At(2), Place::Last]]),
        keep_all: pick(choice, &[false, true]),
        weight_column: pick(choice, &[None, Some(RateColumn::At(2)), Some(weight)]),
        base_time_column: pick(choice, &[None, Some(RateColumn::At(0))]),
        ..Choices::default()
    };
    Reading::of(&Source::decode("file", bytes.into())?, &choices)?.alone()
}

/// Reads the plan at `path` and counts its runs.
pub fn count_runs(path: &Path) -> Option<u64> {
    Some(Plan::read(path, &[]).ok()?.run_count(Shard::WHOLE))
}

/// Reads a schedule of `instance`, or gives the message that the user would see.
pub fn schedule(
    bytes: &[u8],
    instance: &Instance,
    names: Option<&[String]>,
) -> Result<Schedule, String> {
    let source = Source::decode("file", bytes.into()).map_err(|error| error.to_string())?;
    let file = ScheduleFile::parse(&source, instance, names).map_err(|error| error.to_string())?;
    if let Some(stated) = file.stated_total {
        stated.agreement(&file.schedule.total(instance));
    }
    if let Some(stated) = file.stated_value {
        stated.agreement(&file.schedule.value(instance));
    }
    Ok(file.schedule)
}

/// Reads the records in `folder`, writes their report there, and returns whether that worked.
pub fn report(folder: &Path) -> bool {
    let results = Results::read(&[folder.to_owned()]);
    results.is_ok_and(|results| report::write(&results, folder).is_ok())
}
