//! The order in which every machine may run its jobs. It is `job_order` of proofs/variants/Algorithm.v.

use super::{Instance, Job, Rational};

/// Two jobs, as 0-based positions, of which neither is known to be safe before the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.describe(|job| (job + 1).to_string()))]
#[non_exhaustive]
pub struct Conflict {
    /// The one that comes first in the input.
    pub first: usize,
    /// The other.
    pub second: usize,
}

impl Conflict {
    /// The refusal, with each job as `name` calls it.
    pub(crate) fn describe(self, name: impl Fn(usize) -> String) -> String {
        format!(
            "jobs {} and {} conflict: neither can be shown safe to run before the other, and every \
             guarantee rests on one job order for all machines. What does work: the makespan and the \
             total load with any base times; and completion times with no base times, with base times \
             in proportion to the rates, or with all rates 0. Grading still gives a schedule's exact \
             value, and the baselines, such as `greedy-ascending`, give a schedule with no guarantee",
            name(self.first),
            name(self.second)
        )
    }
}

impl Instance {
    /// The jobs, smallest growth rate first; equal rates keep their input order.
    pub(crate) fn sgr_order(&self) -> Vec<usize> {
        ascending(self.rates())
    }

    /// The jobs by ascending key, and equal keys in input order. Unless there is a
    /// [conflict](Self::conflict), no machine gains by running its jobs in another order.
    pub(crate) fn job_order(&self) -> Vec<usize> {
        self.job_order_with(|_| ())
    }

    /// The same, with equal keys by ascending `tie`. That is as good an order.
    pub(crate) fn job_order_with<Tie: Ord>(&self, tie: impl Fn(usize) -> Tie) -> Vec<usize> {
        if self.orders_by_rate() {
            return ascending_with(self.rates(), tie);
        }
        let keys: Vec<Rational> = (0..self.jobs())
            .map(|job| self.job(job).order_key())
            .collect();
        ascending_with(&keys, tie)
    }

    /// The jobs by b + α, which they take if started at 1; equal ones keep their input order.
    pub(crate) fn size_order(&self) -> Vec<usize> {
        let Some(base_times) = self.base_times() else {
            return self.sgr_order();
        };
        let sizes = base_times.iter().zip(self.rates());
        ascending(&sizes.map(|(base, rate)| base + rate).collect::<Vec<_>>())
    }

    /// The n machines that start first, or all if there are fewer, by start and then by number.
    /// No schedule gains by using another.
    pub(crate) fn earliest_machines(&self) -> Vec<usize> {
        let by_number = || (0..self.machines()).collect();
        let mut machines = self.start_times().map_or_else(by_number, ascending);
        machines.truncate(self.jobs());
        machines
    }

    /// Two jobs for which no algorithm has a guarantee, if there are any.
    ///
    /// That takes base times, and the total or the weighted completion time.
    pub fn conflict(&self) -> Option<Conflict> {
        if self.base_times().is_none() || !self.objective().sums_completions() {
            return None;
        }
        let order = self.job_order();
        let pair = order
            .windows(2)
            .find(|pair| !self.job(pair[0]).may_precede(&self.job(pair[1])))?;
        Some(Conflict {
            first: pair[0].min(pair[1]),
            second: pair[0].max(pair[1]),
        })
    }

    /// Whether the key is α/(1+2α), which rises with α.
    fn orders_by_rate(&self) -> bool {
        self.objective().sums_completions()
            && self.weights().is_none()
            && self.base_times().is_none()
    }
}

impl Job<'_> {
    /// If any order meets [`Self::may_precede`] throughout, that of these keys does.
    pub fn order_key(&self) -> Rational {
        let length = self.rate + self.base_time;
        if length.is_zero() {
            return length;
        }
        (&length + self.base_time) / (length + self.delay_cost())
    }

    /// Whether running this job and then `other`, from any time, frees the machine no later and
    /// costs no more than the reverse.
    pub fn may_precede(&self, other: &Self) -> bool {
        let (own_cost, other_cost) = (self.delay_cost(), other.delay_cost());
        self.base_time * other.rate <= other.base_time * self.rate
            && self.rate * &other_cost <= other.rate * &own_cost
            && self.base_time * other_cost <= other.base_time * own_cost
    }
}

/// The positions of `keys`, which are not negative, in stable ascending order.
fn ascending(keys: &[Rational]) -> Vec<usize> {
    ascending_with(keys, |_| ())
}

fn ascending_with<Tie: Ord>(keys: &[Rational], tie: impl Fn(usize) -> Tie) -> Vec<usize> {
    let keyed = keys.iter().enumerate();
    let mut keyed: Vec<_> = keyed
        .map(|(job, key)| (fixed_point(key), key, tie(job), job))
        .collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(.., job)| job).collect()
}

/// ⌊key · 2⁶⁴⌋, capped. It never falls as the key rises, so it settles most comparisons exactly
/// and without multiplying.
fn fixed_point(key: &Rational) -> u128 {
    let (numer, denom) = (key.numer(), key.denom());
    if let (Ok(numer), Ok(denom)) = (u64::try_from(numer), u128::try_from(denom)) {
        return (u128::from(numer) << 64) / denom;
    }
    if numer.bits() > denom.bits() + 64 {
        return u128::MAX;
    }
    u128::try_from((numer << 64u8) / denom).unwrap_or(u128::MAX)
}
