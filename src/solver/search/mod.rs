//! The search that places the jobs largest first, layer by layer.

mod expansion;
mod fate;
mod hull;
mod layer;
mod load;
mod parallel;
mod pass;
mod rules;
mod sortie;
mod steps;

pub(super) use layer::{Choice, Layer, Move, trace_back};
pub(super) use load::Load;
pub(super) use parallel::gather;
pub(super) use pass::LABEL;
pub(super) use sortie::Sortie;
