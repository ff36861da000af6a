//! Deliberately wrong versions of A_ε, which show that the checks of it can fail.

use super::state::State;
use super::steps::Steps;
use crate::model::{Instance, Rational};

pub(super) struct DeltaIsEpsilon;

impl Steps for DeltaIsEpsilon {
    fn delta(&self, epsilon: &Rational, _: usize) -> Rational {
        epsilon.clone()
    }
}

pub(super) struct BoxIgnoresFirstClock;

impl Steps for BoxIgnoresFirstClock {
    fn box_of(&self, parts: Vec<usize>) -> Vec<usize> {
        parts[1..].to_vec()
    }
}

pub(super) struct BoxIgnoresObjective;

impl Steps for BoxIgnoresObjective {
    fn box_of(&self, mut parts: Vec<usize>) -> Vec<usize> {
        parts.pop();
        parts
    }
}

pub(super) struct StrictPartition;

impl Steps for StrictPartition {
    fn fits_in_part(&self, value: &Rational, limit: &Rational) -> bool {
        value < limit
    }
}

pub(super) struct KeepsLargest;

impl Steps for KeepsLargest {
    fn replaces(&self, challenger: &State, holder: &State) -> bool {
        challenger.h > holder.h
    }
}

pub(super) struct Unsorted;

impl Steps for Unsorted {
    fn job_order(&self, instance: &Instance) -> Vec<usize> {
        (0..instance.jobs()).collect()
    }
}
