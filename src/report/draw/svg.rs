//! A small SVG canvas. Figures need superscripts, dashes and tooltips, which plotters' SVG lacks.

/// Okabe and Ito's palette, which stays distinct under colour blindness.
pub(crate) const COLOURS: [&str; 7] = [
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000",
];
const FONT_SIZE: f64 = 12.0;

pub(crate) type Point = (f64, f64);

/// `text` as it must be written in HTML or SVG.
pub(crate) fn escape(text: &str) -> String {
    // XML has no way to write these characters.
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
    .replace('&', "&amp;")
    .replace('<', "&lt;")
    .replace('>', "&gt;")
    .replace('"', "&quot;")
}

/// A line of text that may hold superscripts, escaped as it is built.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Label {
    markup: String,
    characters: f64,
}

impl Label {
    pub(crate) fn then(mut self, text: &str) -> Self {
        self.markup += &escape(text);
        self.characters += text.chars().count() as f64;
        self
    }

    pub(crate) fn power(mut self, exponent: &str) -> Self {
        // Not every renderer has baseline-shift, so a zero-width space steps back down.
        self.markup += &format!(
            r#"<tspan dy="-5" font-size="9">{}</tspan><tspan dy="5">&#8203;</tspan>"#,
            escape(&exponent.replace('-', "−"))
        );
        self.characters += 0.75 * exponent.chars().count() as f64;
        self
    }

    /// An estimate, since the font is the viewer's.
    pub(crate) fn width(&self) -> f64 {
        0.54 * FONT_SIZE * self.characters
    }
}

impl<T: AsRef<str>> From<T> for Label {
    fn from(text: T) -> Self {
        Self::default().then(text.as_ref())
    }
}

/// How a label is set at its point.
#[derive(Clone, Copy)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
    Heading,
    Upright,
}

#[derive(Default)]
pub(crate) struct Canvas {
    body: String,
}

impl Canvas {
    fn add(&mut self, element: String) {
        self.body += &element;
        self.body.push('\n');
    }

    pub(crate) fn text(&mut self, (x, y): Point, anchor: Anchor, label: &Label) {
        let style = match anchor {
            Anchor::Start => String::new(),
            Anchor::Middle => r#" text-anchor="middle""#.into(),
            Anchor::End => r#" text-anchor="end""#.into(),
            Anchor::Heading => r#" font-weight="bold""#.into(),
            Anchor::Upright => {
                format!(r#" text-anchor="middle" transform="rotate(-90 {x:.1} {y:.1})""#)
            }
        };
        let (baseline, markup) = (y + 0.35 * FONT_SIZE, &label.markup);
        self.add(format!(
            r#"<text x="{x:.1}" y="{baseline:.1}"{style}>{markup}</text>"#
        ));
    }

    /// `dashes` is an SVG dash array, such as `6 3` or `none`.
    pub(crate) fn line(&mut self, points: &[Point], colour: &str, width: f64, dashes: &str) {
        self.add(format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}"/>"#,
            coordinates(points.iter().copied())
        ));
    }

    /// Each `shape` is a different symbol, so that a figure survives printing in grey.
    pub(crate) fn marker(&mut self, (x, y): Point, shape: usize, colour: &str) {
        let corners: &[Point] = match shape % 5 {
            0 => return self.dot((x, y), 3.2, colour, 1.0),
            1 => &[(-2.9, -2.9), (2.9, -2.9), (2.9, 2.9), (-2.9, 2.9)],
            2 => &[(0.0, -4.2), (3.9, 2.8), (-3.9, 2.8)],
            3 => &[(0.0, -4.2), (4.0, 0.0), (0.0, 4.2), (-4.0, 0.0)],
            _ => &[(0.0, 4.2), (3.9, -2.8), (-3.9, -2.8)],
        };
        let points = coordinates(corners.iter().map(|(dx, dy)| (x + dx, y + dy)));
        self.add(format!(r#"<polygon points="{points}" fill="{colour}"/>"#));
    }

    pub(crate) fn dot(&mut self, (x, y): Point, radius: f64, colour: &str, opacity: f64) {
        self.add(format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{colour}" opacity="{opacity}"/>"#
        ));
    }

    pub(crate) fn bar(&mut self, (x, y): Point, size: Point, colour: &str, tooltip: &str) {
        let (width, height, tooltip) = (size.0, size.1, escape(tooltip));
        self.add(format!(
            r##"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}" stroke="#444" stroke-width="0.5"><title>{tooltip}</title></rect>"##
        ));
    }

    /// The whole image, on white so that it can be read on a dark page.
    pub(crate) fn finish(self, (width, height): Point, description: &str) -> String {
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" role="img" aria-label="{}" font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
{}</svg>
"##,
            escape(description),
            self.body
        )
    }
}

fn coordinates(points: impl Iterator<Item = Point>) -> String {
    let pairs: Vec<String> = points.map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    pairs.join(" ")
}
