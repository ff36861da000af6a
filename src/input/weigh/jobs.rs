//! Candidates with their values.

use std::borrow::Cow;

use super::further;
use super::labels::{self, Label};
use super::numbers::{self, Cells};
use super::remarks::Remarks;
use crate::input::candidates::{self, Candidates, Further, Origin};
use crate::input::choices::{Place, Values};
use crate::input::error::{InputError, excerpt};
use crate::input::file::{InstanceFile, Reading};
use crate::input::overrides::{Spot, Spots};
use crate::input::settings::Settings;
use crate::input::spelling::Convention;
use crate::input::wording::Wording;
use crate::model::{ExtensionList, Extensions, Instance, Rational};

/// One entry for each candidate in every list, but `labels` is empty if theirs is.
pub(super) struct Jobs<'a> {
    pub(super) candidates: Candidates<'a>,
    /// The position in the file, counted from 1.
    pub(super) positions: Vec<usize>,
    pub(super) rates: Vec<Rational>,
    /// Floats serve to compare rows, as the sums and means that files hold are rounded anyway.
    pub(super) sizes: Vec<f64>,
    pub(super) labels: Vec<Label>,
    values: Values,
    convention: Convention,
}

impl<'a> Jobs<'a> {
    /// Reads the numbers of the candidates that are not left out beforehand.
    pub(super) fn parse(
        mut candidates: Candidates<'a>,
        values: Values,
        remarks: &mut Remarks<'_>,
    ) -> Result<Self, InputError> {
        let mut positions: Vec<_> = (1..=candidates.len()).collect();
        let mut left_out = left_out(&candidates, remarks)?;
        left_out.extend(further::summaries(&candidates, &left_out, remarks));
        left_out.sort_unstable();
        candidates.remove(&left_out);
        candidates::remove(&mut positions, &left_out);
        let convention = numbers::convention(&candidates, &candidates.cells, remarks);
        let cells = Cells {
            list: None,
            cells: &candidates.cells,
            lines: &candidates.lines,
            convention,
            are_percentages: values == Values::Percentages,
        };
        let lead = |row: usize| match candidates.delimiter {
            // One line of JSON or of a vector may hold all the jobs.
            None => format!("job {}: ", positions[row]),
            Some(_) => String::new(),
        };
        let spelled = cells.respell(lead, remarks)?;
        let rates = spelled.values(remarks)?;
        let size = |(text, rate): (&str, &Rational)| text.parse().unwrap_or_else(|_| rate.to_f64());
        Ok(Self {
            sizes: spelled.texts().zip(&rates).map(size).collect(),
            labels: labels::of_all(&candidates.labels, candidates.labels_are_aside),
            candidates,
            positions,
            rates,
            values,
            convention,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.rates.len()
    }

    /// The row's number as it is written, in the parser's spelling.
    pub(super) fn text(&self, row: usize) -> Cow<'_, str> {
        let text = self
            .convention
            .respell(&self.candidates.cells[row], Wording::Flags);
        text.expect("it was respelled before")
    }

    /// The row for a message.
    pub(super) fn quote(&self, row: usize) -> String {
        let cell = excerpt(&self.candidates.cells[row]);
        match self
            .candidates
            .labels
            .get(row)
            .filter(|label| !label.is_empty())
        {
            Some(label) => format!("{} with {cell}", excerpt(label)),
            None => cell,
        }
    }

    /// Drops `rows`, which ascend.
    pub(super) fn remove(&mut self, rows: &[usize]) {
        self.candidates.remove(rows);
        candidates::remove(&mut self.positions, rows);
        candidates::remove(&mut self.rates, rows);
        candidates::remove(&mut self.sizes, rows);
        candidates::remove(&mut self.labels, rows);
    }

    pub(super) fn finish(
        mut self,
        settings: Settings,
        remarks: &mut Remarks<'_>,
    ) -> Result<Reading, InputError> {
        Instance::check_jobs(self.len()).map_err(|error| remarks.error(None, error))?;
        if self.values == Values::Factors {
            self.subtract_one(remarks)?;
        }
        let (extensions, spots) = self.extensions(&settings, remarks)?;
        drop((self.candidates.cells, self.candidates.labels));
        let name = |(position, name): (usize, Cow<'_, str>)| match &*name {
            "" => position.to_string(),
            _ => name.into_owned(),
        };
        let names: Vec<_> = (1..).zip(self.candidates.names).map(name).collect();
        if !names.is_empty() && remarks.source.encoding_guessed {
            remarks.note(
                None,
                "the file is not UTF-8, so names were read as Windows-1252",
            );
        }
        Ok(Reading {
            file: InstanceFile {
                rates: self.rates,
                names: Some(names).filter(|names| !names.is_empty()),
                machines: settings.machines,
                t0: settings.t0.map(|(t0, _)| t0),
                extensions,
                epsilon: settings.epsilon,
                notes: Vec::new(),
            },
            place: self.candidates.place,
            spots,
            remarks: std::mem::take(&mut remarks.made),
        })
    }

    /// Whether the file has weights or base times.
    pub(super) fn has_further(&self) -> bool {
        self.candidates.further.iter().any(Further::is_of_jobs)
    }

    /// Read only now, as rows that are not jobs need have no weight or base time.
    fn extensions(
        &self,
        settings: &Settings,
        remarks: &mut Remarks<'_>,
    ) -> Result<(Extensions, Spots), InputError> {
        let name = &remarks.source.name;
        let spot = |line, place| Spot {
            file: Some((name.clone(), line)),
            place,
        };
        let (mut extensions, mut spots) = (Extensions::default(), Spots::default());
        extensions.objective = settings.objective;
        spots.weights_are_unasked = self.candidates.origin == Origin::Declared;
        if let Some((t0, line)) = &settings.t0 {
            spots.t0 = spot(Some(*line), format!("t0 {}", excerpt(&t0.to_string())));
        }
        for further in &self.candidates.further {
            let (numbers, its_spot) = match further.list {
                ExtensionList::Weights => (&mut extensions.weights, &mut spots.weights),
                ExtensionList::BaseTimes => (&mut extensions.base_times, &mut spots.base_times),
                ExtensionList::StartTimes => (&mut extensions.start_times, &mut spots.t0),
            };
            let of_rates = (self.convention, &self.positions[..]);
            *numbers = Some(numbers::of_further(
                further,
                &self.candidates,
                of_rates,
                remarks,
            )?);
            *its_spot = spot(further.line, further.place.clone());
        }
        Ok((extensions, spots))
    }

    fn subtract_one(&mut self, remarks: &Remarks<'_>) -> Result<(), InputError> {
        let one = Rational::one();
        if let Some(row) = self.rates.iter().position(|factor| *factor < one) {
            let cause = format!(
                "{} is below 1, so it cannot be 1+α",
                excerpt(&self.candidates.cells[row])
            );
            let readings = [("values", "rates", "if the numbers are α")];
            return Err(remarks.refuse(self.candidates.lines[row], cause, &readings));
        }
        self.rates
            .iter_mut()
            .for_each(|factor| *factor = &*factor - &one);
        self.candidates.place += ", less 1";
        Ok(())
    }
}

/// The rows that the user leaves out, ascending.
fn left_out(candidates: &Candidates<'_>, remarks: &Remarks<'_>) -> Result<Vec<usize>, InputError> {
    let count = candidates.len();
    let row = |place: &Place| match *place {
        Place::At(position) if position > count => Err(remarks.error(
            None,
            format!("rate {position} cannot be left out, as there are {count}"),
        )),
        Place::At(position) => Ok(position - 1),
        Place::Last => Ok(count.saturating_sub(1)),
    };
    let mut rows: Vec<_> = remarks
        .choices
        .leave_out
        .iter()
        .map(row)
        .collect::<Result<_, _>>()?;
    rows.sort_unstable();
    Ok(rows)
}
