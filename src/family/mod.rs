//! Families of instances. Only integer arithmetic is used, so a seed means the same everywhere.

pub(crate) mod awkward;
mod construction;
mod decoys;
mod dice;
mod extension_rules;
mod named;
mod staircase;

pub(crate) use construction::Construction;
pub(crate) use dice::Dice;
pub use extension_rules::ExtensionRules;
pub(crate) use extension_rules::ListRule;
pub use named::{Family, FamilyError};
pub(crate) use staircase::staircase;
