//! The evaluator that every reported total and value comes from.

use dashu_int::UBig;

use super::gcd::gcd;
use super::integer::{to_bigint, to_ubig};
use super::job::Job;
use super::{Factor, Instance, Objective, Rational, by_halves};

/// Not reduced, so that no gcd is needed on the way.
type Fraction = (UBig, UBig);

/// The value under `objective` of one list of jobs for each machine.
pub(super) fn value(
    instance: &Instance,
    objective: Objective,
    machines: &[Vec<usize>],
) -> Rational {
    // Without base times every time is a multiple of t0, which may be long and so is applied once.
    let scales = instance.scales_with_t0();
    let has_only_rates = scales && instance.weights().is_none();
    let of_machine = |&machine: &usize| {
        let jobs = &machines[machine];
        if has_only_rates && objective.sums_completions() {
            let single = |&job: &usize| Growth::single(&instance.rates()[job]);
            let growth = by_halves(jobs, &single, &Growth::then);
            return (growth.sum, growth.denom);
        }
        let run = Run::of(jobs, &|job| instance.job_under(objective, job));
        let line = if objective.sums_completions() {
            run.sum
        } else {
            run.end
        };
        if scales {
            return (line.slope, run.denom);
        }
        let start = instance.start_time(machine);
        let (numer, denom) = (to_ubig(start.numer()), to_ubig(start.denom()));
        (line.slope * numer + line.offset * &denom, run.denom * denom)
    };
    let counted = (0..machines.len())
        .filter(|&at| objective == Objective::TotalLoad || !machines[at].is_empty());
    let combine = if objective == Objective::Makespan {
        greater
    } else {
        sum
    };
    let (numer, denom) = by_halves(&counted.collect::<Vec<_>>(), &of_machine, &combine);
    let value = Rational::new(to_bigint(&numer), to_bigint(&denom));
    if scales { value * instance.t0() } else { value }
}

fn sum(first: Fraction, second: Fraction) -> Fraction {
    // Decimal rates give denominators that share nearly everything.
    let shared = gcd(first.1.clone(), second.1.clone());
    let (only_first, only_second) = (&first.1 / &shared, second.1 / shared);
    (
        first.0 * &only_second + second.0 * only_first,
        first.1 * only_second,
    )
}

fn greater(first: Fraction, second: Fraction) -> Fraction {
    if &first.0 * &second.1 >= &second.0 * &first.1 {
        first
    } else {
        second
    }
}

/// The paper's case of a [`Run`], started at time 1. A quick solve is up to 1.8 times as slow without it.
struct Growth {
    end: UBig,
    sum: UBig,
    denom: UBig,
}

impl Growth {
    fn single(rate: &Rational) -> Self {
        let Factor { numer, denom } = Factor::one_plus(rate);
        Self {
            sum: numer.clone(),
            end: numer,
            denom,
        }
    }

    fn then(self, later: Self) -> Self {
        Self {
            sum: self.sum * &later.denom + &self.end * later.sum,
            end: self.end * later.end,
            denom: self.denom * later.denom,
        }
    }
}

/// A function of the start time.
struct Line {
    slope: UBig,
    offset: UBig,
}

/// Consecutive jobs: when they end, and their weighted completion times, over one denominator.
struct Run {
    end: Line,
    sum: Line,
    denom: UBig,
}

impl Run {
    fn of<'a>(jobs: &[usize], job: &impl Fn(usize) -> Job<'a>) -> Self {
        if jobs.is_empty() {
            let line = |slope| Line {
                slope,
                offset: UBig::ZERO,
            };
            return Self {
                end: line(UBig::ONE),
                sum: line(UBig::ZERO),
                denom: UBig::ONE,
            };
        }
        by_halves(jobs, &|&position| Self::single(job(position)), &Self::then)
    }

    fn single(job: Job) -> Self {
        let [rate, base, weight] = [job.rate, job.base_time, job.weight]
            .map(|number| (to_ubig(number.numer()), to_ubig(number.denom())));
        let (slope, offset) = ((rate.0 + &rate.1) * &base.1, base.0 * &rate.1);
        Self {
            sum: Line {
                slope: &slope * &weight.0,
                offset: &offset * weight.0,
            },
            end: Line {
                slope: slope * &weight.1,
                offset: offset * &weight.1,
            },
            denom: rate.1 * base.1 * weight.1,
        }
    }

    fn then(self, later: Self) -> Self {
        let from_own_start = |line: Line| Line {
            offset: &line.slope * &self.end.offset + line.offset * &self.denom,
            slope: line.slope * &self.end.slope,
        };
        let (end, added) = (from_own_start(later.end), from_own_start(later.sum));
        let sum = Line {
            slope: self.sum.slope * &later.denom + added.slope,
            offset: self.sum.offset * &later.denom + added.offset,
        };
        Self {
            end,
            sum,
            denom: self.denom * later.denom,
        }
    }
}
