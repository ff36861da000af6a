//! The keys of Y'_j, a column for each of f^1, …, f^m and h.

use super::history::{Child, History};
use super::key::{Key, ZERO};
use super::meter::{Buffer, Done, Meter};
use super::step::Step;

/// One number for each vector of Y'_j and each function.
///
/// Among the m children of a parent a clock takes only two values, so its column has two entries a
/// parent: the job went elsewhere, then the job came here. The column of h has one for each child.
pub(super) struct Columns<'a, T> {
    pub clocks: Vec<Buffer<'a, T>>,
    pub objective: Buffer<'a, T>,
}

/// Where the column of `clock` has the child that `parent` gets by using `machine`.
#[inline]
pub(super) fn clock_entry(clock: usize, (parent, machine): (usize, usize)) -> usize {
    2 * parent + usize::from(machine == clock)
}

/// A child that has this entry in the column of `clock`, for m ≥ 2.
pub(super) fn child_with_entry(clock: usize, entry: usize, machines: usize) -> Child {
    let machine = (clock + 1 - entry % 2) % machines;
    (entry / 2 * machines + machine) as Child
}

impl<'a, T: Copy> Columns<'a, T> {
    /// Y'_0, whose only vector is child 0.
    pub fn initial(clocks: &[T], objective: T, meter: &'a Meter<'a>) -> Done<Self> {
        let clocks = clocks.iter().map(|&clock| meter.filled(2, clock));
        Ok(Self {
            clocks: clocks.collect::<Done<_>>()?,
            objective: meter.filled(1, objective)?,
        })
    }
}

impl<'a> Columns<'a, Key> {
    /// Turns Y'_{j−1} into Y'_j. `spare` is kept between layers, as fresh pages are slow to touch.
    pub fn generate(
        &mut self,
        step: Step,
        history: &History<'_>,
        spare: &mut Buffer<'a, Key>,
        meter: &Meter<'_>,
    ) -> Done {
        let (parents, machines) = (history.parents(), self.clocks.len());
        for (clock, column) in self.clocks.iter_mut().enumerate() {
            spare.resize(2 * parents.len(), ZERO)?;
            meter.fill_rows(spare, 2, |first, run| {
                step.specialise(
                    #[inline(always)]
                    |step| {
                        for (pair, &parent) in
                            run.as_chunks_mut().0.iter_mut().zip(&parents[first..])
                        {
                            *pair = step.clocks(column[clock_entry(clock, history.split(parent))]);
                        }
                    },
                );
            })?;
            std::mem::swap(column, spare);
        }

        let h_before = spare;
        h_before.resize(parents.len(), ZERO)?;
        meter.fill_rows(h_before, 1, |first, run| {
            for (h, &parent) in run.iter_mut().zip(&parents[first..]) {
                *h = self.objective[parent as usize];
            }
        })?;
        self.objective.resize(machines * parents.len(), ZERO)?;
        meter.fill_rows(&mut self.objective, machines, |first, run| {
            step.specialise(
                #[inline(always)]
                |step| {
                    for (parent, children) in (first..).zip(run.chunks_exact_mut(machines)) {
                        let clocks = |machine: usize| self.clocks[machine].as_chunks().0[parent];
                        step.objectives(h_before[parent], clocks, children);
                    }
                },
            );
        })
    }
}
