//! Equation (1) on keys, and what stands in its place for the variants of the problem.

use super::key::{Format, Key, ZERO};
use crate::model::{Instance, Objective, ScaledJob};

/// The recursion for h.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::paper) enum Recursion {
    Corrected,
    AsPrinted,
    /// Either sum of completion times, with weights, base times or zeros to allow for.
    Weighted,
    Makespan,
    TotalLoad,
}

impl Recursion {
    /// The one whose h is the objective of `instance`.
    pub fn of(instance: &Instance) -> Self {
        match instance.objective() {
            _ if instance.is_paper_problem() => Self::Corrected,
            Objective::TotalCompletion | Objective::WeightedCompletion => Self::Weighted,
            Objective::Makespan => Self::Makespan,
            Objective::TotalLoad => Self::TotalLoad,
        }
    }

    /// Whether h has one term for each job.
    pub(super) fn sums_completions(self) -> bool {
        matches!(self, Self::Corrected | Self::Weighted)
    }
}

/// What one job does to a state.
#[derive(Clone, Copy)]
pub(super) struct Step {
    format: Format,
    recursion: Recursion,
    /// The key of 1+α.
    factor: Key,
    base_time: Key,
    /// `None` for a weight of 0.
    weight: Option<Key>,
}

impl Step {
    pub fn new(job: &ScaledJob, format: Format, recursion: Recursion) -> Self {
        Self {
            format,
            recursion,
            factor: format.key_of(&job.factor),
            base_time: format.key_of_time(&job.base_time),
            weight: format.key_of_whole(&job.weight),
        }
    }

    /// Runs a hot loop, in a copy of its own for each of the paper's recursions, which thus pay
    /// nothing for the variants.
    #[inline(always)]
    pub fn specialise<R>(self, work: impl FnOnce(Self) -> R) -> R {
        let fixed = |recursion| Self { recursion, ..self };
        match self.recursion {
            Recursion::Corrected => work(fixed(Recursion::Corrected)),
            Recursion::AsPrinted => work(fixed(Recursion::AsPrinted)),
            _ => work(self),
        }
    }

    /// A machine's clock if the job goes elsewhere, and if it comes here.
    #[inline(always)]
    pub fn clocks(self, before: Key) -> [Key; 2] {
        let format = self.format;
        let after = match self.recursion {
            Recursion::Corrected | Recursion::AsPrinted => format.mul(before, self.factor),
            _ => format.sum(format.scale(before, self.factor), self.base_time),
        };
        [before, after]
    }

    /// A weighted sum with the job's term, if it ends at `completion`.
    #[inline]
    pub fn add_term(self, sum: Key, completion: Key) -> Key {
        let term = |weight| self.format.scale(completion, weight);
        self.format.sum(sum, self.weight.map_or(ZERO, term))
    }

    /// Writes h for each child of a parent, given its own h and [`Self::clocks`] of each machine.
    #[inline(always)]
    pub fn objectives(self, h: Key, clocks: impl Fn(usize) -> [Key; 2], children: &mut [Key]) {
        let format = self.format;
        let add = |left, right| format.add(left, right);
        match self.recursion {
            Recursion::Corrected => by_completion(clocks, children, |end| add(h, end)),
            Recursion::Weighted => by_completion(clocks, children, |end| self.add_term(h, end)),
            Recursion::Makespan => by_completion(clocks, children, |end| h.max(end)),
            Recursion::AsPrinted => by_all_clocks(h, clocks, children, add),
            Recursion::TotalLoad => {
                by_all_clocks(ZERO, clocks, children, |left, right| {
                    format.sum(left, right)
                });
            }
        }
    }
}

#[inline(always)]
fn by_completion(
    clocks: impl Fn(usize) -> [Key; 2],
    children: &mut [Key],
    objective: impl Fn(Key) -> Key,
) {
    for (machine, child) in children.iter_mut().enumerate() {
        *child = objective(clocks(machine)[1]);
    }
}

/// `h` plus all clocks of each child. It sums from both ends, since taking one clock out of a full
/// sum would lose the error bound.
#[inline(always)]
fn by_all_clocks(
    h: Key,
    clocks: impl Fn(usize) -> [Key; 2],
    children: &mut [Key],
    add: impl Fn(Key, Key) -> Key,
) {
    let (mut later, mut earlier) = (ZERO, ZERO);
    for (machine, child) in children.iter_mut().enumerate().rev() {
        *child = add(later, clocks(machine)[1]);
        later = add(later, clocks(machine)[0]);
    }
    for (machine, child) in children.iter_mut().enumerate() {
        *child = add(h, add(earlier, *child));
        earlier = add(earlier, clocks(machine)[0]);
    }
}
