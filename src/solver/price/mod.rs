//! The price bound: every job left is paid for, and each machine by itself then takes the jobs that
//! earn it most. No schedule costs less than the prices minus those gains.

mod bound;
pub(super) mod estimate;
mod frontier;
mod menu;
mod samples;
mod table;

pub(super) use bound::PriceBound;
pub(super) use frontier::{Frontier, Resolution, Set};
pub(super) use menu::Menu;
pub(super) use table::Table;
