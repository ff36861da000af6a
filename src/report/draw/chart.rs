//! Charts: panels in a grid, each with its axes, its series and a legend.

use std::collections::BTreeSet;

use super::axis::{Axis, Scale};
use super::svg::{Anchor, COLOURS, Canvas, Label, Point};

const COLUMNS: usize = 2;
const LEFT: f64 = 66.0;
const RIGHT: f64 = 18.0;
const ABOVE: f64 = 30.0;
const BELOW: f64 = 54.0;
const LEGEND_ROW: f64 = 18.0;
const SWATCH: f64 = 30.0;
const GUIDE_DASHES: [&str; 3] = ["none", "7 4", "2 3"];
const INK: &str = "#333";

/// How a series is drawn; the number picks its colour, symbol or dashes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Look {
    /// Measured values, joined by a line.
    Line(usize),
    /// Single runs, moved sideways by some pixels so that two clouds can share an x.
    Cloud(usize, f64),
    /// A bound, which the axes make room for.
    Bound(usize),
    /// A curve that is cut off where it leaves the top of the panel.
    Guide(usize),
}

pub(crate) struct Series {
    pub(crate) label: Label,
    pub(crate) look: Look,
    pub(crate) points: Vec<Point>,
}

impl Series {
    pub(crate) fn new(
        label: impl Into<Label>,
        look: Look,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        let drawable = |(x, y): &Point| x.is_finite() && y.is_finite();
        Self {
            label: label.into(),
            look,
            points: points.into_iter().filter(drawable).collect(),
        }
    }
}

pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) series: Vec<Series>,
}

pub(crate) struct Chart {
    pub(crate) x: (&'static str, Scale),
    pub(crate) y: (&'static str, Scale),
    /// Whether the panels share a y axis and a legend.
    pub(crate) shared: bool,
    pub(crate) panels: Vec<Panel>,
}

/// The plotting area of a panel.
struct Frame {
    corner: Point,
    size: Point,
    x: Axis,
    y: Axis,
}

impl Chart {
    /// A `heading` stands above the panels.
    pub(crate) fn svg(&self, description: &str, heading: Option<&str>) -> String {
        let alone = self.panels.len() == 1;
        let size = if alone {
            (500.0, 310.0)
        } else {
            (350.0, 250.0)
        };
        let cell_width = LEFT + size.0 + RIGHT;
        let width = cell_width * self.panels.len().min(COLUMNS) as f64;
        let mut canvas = Canvas::default();
        let mut top = 0.0;
        if let Some(heading) = heading {
            top = LEGEND_ROW + 6.0;
            canvas.text((LEFT, top / 2.0), Anchor::Start, &heading.into());
        }
        for row in self.panels.chunks(COLUMNS) {
            let under_axes = top + ABOVE + size.1 + BELOW;
            let mut bottom = under_axes;
            for (column, panel) in row.iter().enumerate() {
                let corner = (column as f64 * cell_width + LEFT, top + ABOVE);
                self.draw_panel(&mut canvas, panel, corner, size);
                if !self.shared {
                    let panel = std::slice::from_ref(panel);
                    let end = legend(&mut canvas, panel, (corner.0, under_axes), size.0 + RIGHT);
                    bottom = bottom.max(end);
                }
            }
            top = bottom;
        }
        if self.shared {
            top = legend(&mut canvas, &self.panels, (LEFT, top), width - LEFT);
        }
        canvas.finish((width, top), description)
    }

    fn draw_panel(&self, canvas: &mut Canvas, panel: &Panel, corner: Point, size: Point) {
        let alone = std::slice::from_ref(panel);
        let measured = drawn(alone).filter(|s| matches!(s.look, Look::Line(_) | Look::Cloud(..)));
        let xs: Vec<f64> = measured.flat_map(|s| &s.points).map(|p| p.0).collect();
        let scaled = drawn(if self.shared { &self.panels } else { alone });
        let scaled = scaled.filter(|series| !matches!(series.look, Look::Guide(_)));
        let ys: Vec<f64> = scaled.flat_map(|s| &s.points).map(|p| p.1).collect();
        let frame = Frame {
            corner,
            size,
            x: Axis::around(self.x.1, &xs).with_ticks_at(&xs),
            y: Axis::around(self.y.1, &ys),
        };
        frame.draw_axes(canvas, self.x.0, self.y.0);
        let title = Label::from(&panel.title);
        canvas.text((corner.0, corner.1 - 13.0), Anchor::Heading, &title);
        drawn(alone).for_each(|series| frame.draw(canvas, series));
    }
}

fn drawn(panels: &[Panel]) -> impl Iterator<Item = &Series> {
    let series = panels.iter().flat_map(|panel| &panel.series);
    series.filter(|series| !series.points.is_empty())
}

impl Frame {
    /// The pixel at these shares of the two axes.
    fn at(&self, (x, y): Point) -> Point {
        let (left, top) = self.corner;
        (left + x * self.size.0, top + (1.0 - y) * self.size.1)
    }

    fn draw_axes(&self, canvas: &mut Canvas, x_name: &str, y_name: &str) {
        let (left, bottom) = self.at((0.0, 0.0));
        let mut free_from = f64::NEG_INFINITY;
        for (share, label) in self.x.ticks() {
            let (x, top) = self.at((share, 1.0));
            canvas.line(&[(x, top), (x, bottom)], "#ebebeb", 1.0, "none");
            if x - label.width() / 2.0 > free_from {
                canvas.text((x, bottom + 13.0), Anchor::Middle, label);
                free_from = x + label.width() / 2.0 + 3.0;
            }
        }
        for (share, label) in self.y.ticks() {
            let (right, y) = self.at((1.0, share));
            canvas.line(&[(left, y), (right, y)], "#ebebeb", 1.0, "none");
            canvas.text((left - 6.0, y), Anchor::End, label);
        }
        if let Some(share) = self.y.gap() {
            let across = [self.at((0.0, share)), self.at((1.0, share))];
            canvas.line(&across, "#aaa", 0.7, "none");
        }
        let outline = [(0.0, 1.0), (0.0, 0.0), (1.0, 0.0)].map(|shares| self.at(shares));
        canvas.line(&outline, INK, 1.0, "none");
        let middle = self.at((0.5, 0.5));
        canvas.text((middle.0, bottom + 32.0), Anchor::Middle, &x_name.into());
        canvas.text((left - 54.0, middle.1), Anchor::Upright, &y_name.into());
    }

    fn draw(&self, canvas: &mut Canvas, series: &Series) {
        let shares = series.points.iter();
        let shares = shares.map(|&(x, y)| (self.x.share(x), self.y.share(y)));
        let mut shares: Vec<Point> = shares.collect();
        if let Some(out) = shares.iter().position(|share| share.1 > 1.0) {
            let (x, y) = shares[out];
            shares.truncate(out);
            if let Some(&(last_x, last_y)) = shares.last() {
                shares.push((last_x + (x - last_x) * (1.0 - last_y) / (y - last_y), 1.0));
            }
        }
        let pixels: Vec<Point> = shares.into_iter().map(|share| self.at(share)).collect();
        stroke(canvas, series.look, &pixels, &pixels);
    }
}

/// Draws a line along `path`, and symbols at `marks`, as far as `look` has either.
fn stroke(canvas: &mut Canvas, look: Look, path: &[Point], marks: &[Point]) {
    let colour = |index: usize| COLOURS[index % COLOURS.len()];
    match look {
        Look::Line(index) => {
            canvas.line(path, colour(index), 1.6, "none");
            for &mark in marks.iter().step_by(marks.len() / 24 + 1) {
                canvas.marker(mark, index, colour(index));
            }
        }
        Look::Cloud(index, shift) => {
            // One dot for each two pixels keeps a figure of 100,000 runs small.
            let cell = |&(x, y): &Point| ((x + shift).round() as i32, (y / 2.0).round() as i32);
            for (x, y) in marks.iter().map(cell).collect::<BTreeSet<_>>() {
                canvas.dot((x.into(), (2 * y).into()), 2.0, colour(index), 0.3);
            }
        }
        Look::Bound(index) | Look::Guide(index) => {
            let dashes = GUIDE_DASHES[index % GUIDE_DASHES.len()];
            match *path {
                [(x, y)] => canvas.line(&[(x - 30.0, y), (x + 30.0, y)], INK, 1.1, dashes),
                _ => canvas.line(path, INK, 1.1, dashes),
            }
        }
    }
}

/// Lists each label of `panels` once, in as many rows as it takes, and returns where they end.
fn legend(canvas: &mut Canvas, panels: &[Panel], corner: Point, width: f64) -> f64 {
    let mut entries: Vec<&Series> = Vec::new();
    for series in drawn(panels).filter(|series| !matches!(series.look, Look::Cloud(..))) {
        if entries.iter().all(|entry| entry.label != series.label) {
            entries.push(series);
        }
    }
    entries.sort_by_key(|entry| !matches!(entry.look, Look::Line(_)));
    let column_width = |column: &[&Series]| {
        let widths = column.iter().map(|entry| entry.label.width());
        SWATCH + widths.fold(0.0, f64::max) + 14.0
    };
    let fits = |&rows: &usize| entries.chunks(rows).map(column_width).sum::<f64>() <= width;
    let rows = (1..entries.len())
        .find(fits)
        .unwrap_or(entries.len().max(1));
    let mut x = corner.0;
    for column in entries.chunks(rows) {
        for (row, entry) in column.iter().enumerate() {
            let y = corner.1 + row as f64 * LEGEND_ROW;
            stroke(
                canvas,
                entry.look,
                &[(x, y), (x + 24.0, y)],
                &[(x + 12.0, y)],
            );
            canvas.text((x + SWATCH, y), Anchor::Start, &entry.label);
        }
        x += column_width(column);
    }
    corner.1 + rows as f64 * LEGEND_ROW
}
