//! The verdict on the paper as a whole, drawn from the rows of a run.

use indicatif::HumanCount;

use super::case::shown;
use super::claim::Kind;
use super::row::Row;
use super::table::{CLAIMS, GUARANTEE_AS_PRINTED, GUARANTEE_CORRECTED};
use crate::algorithm::{Algorithm, solve};
use crate::budget::Budget;
use crate::model::{Instance, Rational, Schedule};

/// A larger counterexample is no example, and a stored file could ask for any amount of work.
const MAX_EXAMPLE_SIZE: usize = 5;
const MAX_EXAMPLE_BITS: u64 = 64;

/// What the terminal and the report open with.
pub(crate) struct Conclusion {
    /// Whether every claim on the paper's problem is there, with its documented verdict.
    pub is_documented: bool,
    pub sentences: [String; 3],
    pub example: Option<Counterexample>,
}

impl Conclusion {
    pub fn from_rows(rows: &[Row]) -> Self {
        // Several runs may be reported together, and any of them can spoil a claim.
        let documented = |name: &str| {
            let mut own = rows.iter().filter(|row| row.name == name);
            let largest = own.clone().max_by_key(|row| row.cases);
            largest.filter(|_| !own.any(Row::is_surprise))
        };
        let judged = || CLAIMS.iter().filter(|claim| claim.kind != Kind::Extension);
        let open = judged().filter(|claim| documented(claim.name).is_none());
        let open = open.count();
        let refutation = documented(GUARANTEE_AS_PRINTED);
        let example = refutation.and_then(|row| Counterexample::replay(&row.replay));

        let overall = match open {
            0 => "The paper's result holds up, but its algorithm as printed has one error.".into(),
            _ => format!(
                "No verdict: for {open} of {} claims the result is missing or not the documented one.",
                judged().count()
            ),
        };
        let subject = if open == 0 {
            "It"
        } else {
            "The printed algorithm"
        };
        let printed = match (refutation, &example) {
            (_, Some(example)) => format!(
                "{subject} minimises the wrong sum, and on {} jobs returns {} where the optimum is {}.",
                example.instance.jobs(),
                shown(&example.runs[0].total),
                shown(&example.optimum),
            ),
            (Some(_), None) => {
                format!("{subject} minimises the wrong sum, and can miss its guarantee.")
            }
            (None, None) => "This run does not show that the printed algorithm is wrong.".into(),
        };
        let repaired = match documented(GUARANTEE_CORRECTED) {
            Some(row) => format!(
                "With one term changed, it met its guarantee in all {} cases tested.",
                HumanCount(row.cases)
            ),
            None => "This run does not show that the repair meets the guarantee.".into(),
        };
        Self {
            is_documented: open == 0,
            sentences: [overall, printed, repaired],
            example,
        }
    }
}

/// A case on which the printed algorithm has just been seen to miss its guarantee.
pub(crate) struct Counterexample {
    pub instance: Instance,
    pub command: String,
    /// As printed, then repaired.
    pub runs: [ExampleRun; 2],
    epsilon: Rational,
    optimum: Rational,
}

pub(crate) struct ExampleRun {
    pub schedule: Schedule,
    total: Rational,
}

impl Counterexample {
    /// Runs the case of a replay command, which is all that claims.csv keeps of it.
    fn replay(command: &str) -> Option<Self> {
        let value = |flag| command.split(' ').skip_while(|word| *word != flag).nth(1);
        let number = |text: &str| {
            let number = Rational::parse_input(text).ok();
            number.filter(|number| number.bits() <= MAX_EXAMPLE_BITS)
        };
        let rates = value("--rates")?.split(',').map(number);
        let rates: Vec<Rational> = rates.collect::<Option<_>>()?;
        let machines: usize = value("-m")?.parse().ok()?;
        if rates.len().max(machines) > MAX_EXAMPLE_SIZE {
            return None;
        }
        let t0 = number(value("--t0").unwrap_or("1"))?;
        let instance = Instance::new(rates, machines, t0).ok()?;
        let epsilon = number(value("--epsilon")?)?;
        let run = |algorithm| {
            let outcome = solve(&instance, algorithm, &epsilon, &Budget::default()).ok()?;
            Some(ExampleRun {
                schedule: outcome.schedule,
                total: outcome.total,
            })
        };
        let runs = [run(Algorithm::AsPrinted)?, run(Algorithm::Paper)?];
        let optimum = run(Algorithm::Enumerate)?.total;
        let misses = runs[0].total > (Rational::one() + &epsilon) * &optimum;
        misses.then(|| Self {
            instance,
            command: command.to_owned(),
            runs,
            epsilon,
            optimum,
        })
    }

    /// Such as `Rates 1, 2, 3 on 2 machines from time 1, at ε = 1/20`.
    pub fn setting(&self) -> String {
        let instance = &self.instance;
        let rates: Vec<String> = instance.rates().iter().map(shown).collect();
        let (rates, machines, t0) = (rates.join(", "), instance.machines(), instance.t0());
        let epsilon = &self.epsilon;
        format!("Rates {rates} on {machines} machines from time {t0}, at ε = {epsilon}")
    }

    /// The completion times by job, and their sum: `2 + 3 + 8 = 13`.
    pub fn sum(&self, run: &ExampleRun) -> String {
        let mut ends = vec![String::new(); self.instance.jobs()];
        for jobs in run.schedule.machines() {
            let mut clock = self.instance.t0().clone();
            for &job in jobs {
                clock = clock * (Rational::one() + &self.instance.rates()[job]);
                ends[job] = shown(&clock);
            }
        }
        format!("{} = {}", ends.join(" + "), shown(&run.total))
    }

    /// How the run compares with the optimum and the guarantee.
    pub fn standing(&self, run: &ExampleRun) -> String {
        let ratio = &run.total / &self.optimum;
        let allowed = Rational::one() + &self.epsilon;
        let side = if ratio > allowed { "above" } else { "within" };
        match run.total == self.optimum {
            true => "the optimum".to_owned(),
            false => format!("ratio {ratio}, {side} 1+ε = {}", shown(&allowed)),
        }
    }
}
