//! Quick schedules with no guarantee: the baselines of studies, and what a stopped run falls back on.

use crate::model::{Instance, Schedule};

/// Deals the jobs to the machines in turn, smallest rate first.
pub(crate) fn round_robin(instance: &Instance) -> Schedule {
    let machines = instance.machines();
    let vector: Vec<usize> = (0..instance.jobs()).map(|rank| rank % machines).collect();
    Schedule::from_vector(machines, &instance.sgr_order(), &vector)
}
