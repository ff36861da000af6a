//! What a file may give beside its rates.

use crate::model::{Instance, Objective, Rational};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Jobs,
    Machines,
    Start,
    Epsilon,
}

impl Setting {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Jobs => "the number of jobs",
            Self::Machines => "the number of machines",
            Self::Start => "the start time",
            Self::Epsilon => "ε",
        }
    }
}

#[derive(Default)]
pub(super) struct Settings {
    /// The number of jobs that the file announces, and the line that does.
    pub(super) jobs: Option<(usize, usize)>,
    pub(super) machines: Option<usize>,
    /// With the line that gives it.
    pub(super) t0: Option<(Rational, usize)>,
    pub(super) epsilon: Option<Rational>,
    pub(super) objective: Option<Objective>,
}

impl Settings {
    /// Takes `text` for the value of `setting`, or says what is wrong with it.
    pub(super) fn set(&mut self, setting: Setting, text: &str, line: usize) -> Result<(), String> {
        let value = Rational::parse_input(text).map_err(|error| error.to_string())?;
        let was_set = match setting {
            Setting::Jobs => {
                let jobs = usize::try_from(value.numer()).ok();
                let jobs = jobs.filter(|_| *value.denom() == 1.into());
                let jobs = jobs.ok_or("the number of jobs must be whole")?;
                self.jobs.replace((jobs, line)).is_some()
            }
            Setting::Machines => self.machines.replace(machine_count(&value)?).is_some(),
            Setting::Start => self.t0.replace((check_start(value)?, line)).is_some(),
            Setting::Epsilon => self.epsilon.replace(check_epsilon(value)?).is_some(),
        };
        if was_set {
            return Err(format!("{} is given twice", setting.noun()));
        }
        Ok(())
    }
}

/// A number of machines, which may be written as `2.0`.
pub(crate) fn machine_count(number: &Rational) -> Result<usize, String> {
    if *number.denom() != 1.into() {
        return Err("the number of machines must be whole".to_owned());
    }
    let out_of_range = if number.is_negative() { 0 } else { usize::MAX };
    let machines = usize::try_from(number.numer()).unwrap_or(out_of_range);
    Instance::check_machines(machines).map_err(|error| error.to_string())?;
    Ok(machines)
}

/// Whether t0 may be 0 is known only with the base times.
pub(crate) fn check_start(t0: Rational) -> Result<Rational, String> {
    if !t0.is_zero() {
        Instance::check_start(&t0).map_err(|error| error.to_string())?;
    }
    Ok(t0)
}

pub(crate) fn check_epsilon(epsilon: Rational) -> Result<Rational, &'static str> {
    if epsilon.is_negative() {
        return Err("ε must not be negative");
    }
    Ok(epsilon)
}
