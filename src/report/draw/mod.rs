//! Drawing: an SVG canvas, axes, and charts of several panels. Knows nothing of scheduling.

mod axis;
mod chart;
mod svg;

pub(super) use axis::{Axis, Scale};
pub(super) use chart::{Chart, Look, Panel, Series};
pub(super) use svg::{Anchor, COLOURS, Canvas, Label, escape};
