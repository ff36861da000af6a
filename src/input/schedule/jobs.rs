//! The jobs of an instance, as a schedule may call them.

use std::collections::HashMap;

use super::listing::number_in;
use crate::model::Instance;

pub(super) struct Jobs<'a> {
    pub(super) instance: &'a Instance,
    pub(super) names: Option<&'a [String]>,
    by_name: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Jobs<'a> {
    pub(super) fn new(instance: &'a Instance, names: Option<&'a [String]>) -> Self {
        let mut by_name = HashMap::<_, Vec<usize>>::new();
        for (job, name) in names.into_iter().flatten().enumerate() {
            by_name.entry(name.trim()).or_default().push(job);
        }
        Self {
            instance,
            names,
            by_name,
        }
    }

    /// The jobs that have this name.
    pub(super) fn named(&self, label: &str) -> &[usize] {
        self.by_name.get(label.trim()).map_or(&[], Vec::as_slice)
    }

    /// Whether `label` is a job's name, or has the form of a position.
    pub(super) fn may_mean(&self, label: &str) -> bool {
        position(label).is_some() || !self.named(label).is_empty()
    }
}

/// The number in `4`, `J4` or `job 4`.
pub(super) fn position(label: &str) -> Option<usize> {
    number_in(label.trim(), &["j", "job"])
}
