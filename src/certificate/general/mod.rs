//! Certificates of the variants. See docs/variant-certificates.md.

mod fluid;
pub(crate) mod format;
mod goal;
mod line;
mod prices;
mod product;
mod search;
mod states;
mod sums;
mod table;
mod tiers;
mod work;

use super::Rejection;
use format::{Contents, Rule};
use goal::Problem;
pub(super) use work::cost;

/// Checks that no schedule of the instance in `contents` has a value below its lower bound.
pub(super) fn check(contents: &Contents) -> Result<(), Rejection> {
    let Some(problem) = Problem::new(contents)? else {
        return Ok(());
    };
    match &contents.rule {
        Rule::Fluid(levels) => fluid::check(&problem, levels),
        Rule::Product(rule) => product::check(&problem, rule),
        Rule::Search(rule) => search::check(&problem, rule),
    }
}
