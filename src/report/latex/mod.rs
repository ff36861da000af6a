//! A table in LaTeX, laid out to fit the page of an `article`.

mod text;

use text::{SPACE, Set};

use super::summary::VARIANT;
use super::table::{Cell, Table};

/// Each font size, and the ems of it that a line of an `article` holds at 10, 11 and 12 pt alike.
const SIZES: [(&str, f64); 5] = [
    ("normalsize", 32.8),
    ("small", 35.5),
    ("footnotesize", 38.8),
    ("scriptsize", 42.2),
    ("tiny", 48.0),
];
/// How many of the sizes are tried before the first columns turn into headings.
const EASY_SIZES: usize = 3;
/// The least space between two columns, in ems.
const GAP: f64 = 0.7;
/// The space between two columns where there is room.
const WIDE_GAP: f64 = 1.2;
/// No column of text is wrapped narrower than this.
const NARROWEST: f64 = 12.0;
/// Longer tables may break across pages.
const PAGE_LINES: f64 = 34.0;
/// A long group has its heading again after this many rows, so that every page shows it.
const GROUP_ROWS: usize = 25;

struct Layout {
    size: &'static str,
    /// The width of the page, in ems.
    line: f64,
    /// This many columns at the left are left out, and head each group of rows instead.
    folded: usize,
    /// The widths of the other columns.
    widths: Vec<f64>,
}

pub(super) fn latex(table: &Table) -> String {
    let layout = Layout::of(table);
    let Layout { size, folded, .. } = layout;
    let columns = folded..table.columns.len();
    let side = |column| if table.is_text(column) { 'l' } else { 'r' };
    let headings = columns
        .clone()
        .map(|at| heading(table.columns[at].1, side(at)).source);
    let mut head = row(headings);
    if folded > 0 {
        let names: Vec<&str> = table.columns[..folded].iter().map(|c| c.1).collect();
        head.insert_str(0, &layout.group_heading(&names.join(", ")).0);
    }

    let (mut body, mut lines) = (String::new(), 0.0);
    let group_of = |cells: &[Cell]| {
        let names: Vec<&str> = cells[..folded].iter().map(Cell::as_str).collect();
        names.join(", ")
    };
    let groups = table.rows.chunk_by(|a, b| group_of(a) == group_of(b));
    for rows in groups.flat_map(|group| group.chunks(GROUP_ROWS)) {
        if folded > 0 {
            let (source, height) = layout.group_heading(&group_of(&rows[0]));
            body += if body.is_empty() {
                ""
            } else {
                "\\addlinespace\n"
            };
            body += &source;
            lines += height + 0.5;
        }
        for cells in rows {
            let cells = cells[folded..].iter().zip(&layout.widths);
            let (sources, heights): (Vec<_>, Vec<_>) = cells.map(|(c, &w)| fitted(c, w)).unzip();
            body += &row(sources.into_iter());
            lines += heights.into_iter().fold(1.0, f64::max);
        }
    }

    let (environment, packages, start, head_end) = match lines > PAGE_LINES {
        true => ("longtable", "booktabs,longtable", "", "\\endhead\n"),
        false => ("tabular", "booktabs", "\\noindent", ""),
    };
    format!(
        "% {}. Needs \\usepackage{{{packages}}}.\n\
         {{\\{size}\\setlength{{\\tabcolsep}}{{{:.2}em}}%\n\
         {start}\\begin{{{environment}}}{{@{{}}{}@{{}}}}\n\
         \\toprule\n{head}\\midrule\n{head_end}{body}\\bottomrule\n\\end{{{environment}}}}}\n",
        table.title,
        layout.gap() / 2.0,
        columns.map(side).collect::<String>(),
    )
}

impl Layout {
    /// The plainest layout that fits, or else the smallest.
    fn of(table: &Table) -> Self {
        let width = |column: usize| {
            let cells = table.rows.iter().map(|row| set(&row[column]).width);
            cells.fold(heading(table.columns[column].1, 'l').width, f64::max)
        };
        let natural: Vec<f64> = (0..table.columns.len()).map(width).collect();
        let leading = (0..natural.len()).take_while(|&column| table.is_text(column));
        // Only a table of figures gains by groups.
        let leading = Some(leading.count()).filter(|count| 2 * count < natural.len());
        let plain = SIZES[..EASY_SIZES].iter().map(|size| (size, 0));
        // A variant has many rows, and a name that is too long for a column.
        let by_variant = SIZES[..=EASY_SIZES].iter().map(|size| (size, 1));
        let by_variant = by_variant.filter(|_| table.columns[0] == VARIANT);
        let grouped = SIZES.iter().zip(std::iter::repeat(leading.unwrap_or(0)));
        let mut layouts = plain
            .chain(by_variant)
            .chain(grouped)
            .map(|(&(size, line), folded)| {
                let mut layout = Self {
                    size,
                    line,
                    folded,
                    widths: natural[folded..].to_vec(),
                };
                layout.wrap(|column| table.is_text(folded + column));
                layout
            });
        let fitting = layouts.clone().find(|layout| layout.spare() >= 0.0);
        fitting
            .or_else(|| layouts.by_ref().last())
            .expect("there are sizes")
    }

    /// Narrows the widest columns of text until the table fits or none can give more.
    fn wrap(&mut self, is_text: impl Fn(usize) -> bool) {
        let mut widest = self.line;
        while self.spare() < 0.0 && widest >= NARROWEST {
            for column in (0..self.widths.len()).filter(|&column| is_text(column)) {
                self.widths[column] = self.widths[column].min(widest);
            }
            widest -= 0.2;
        }
    }

    fn gaps(&self) -> f64 {
        (self.widths.len() - 1) as f64
    }

    fn spare(&self) -> f64 {
        self.line - self.widths.iter().sum::<f64>() - GAP * self.gaps()
    }

    fn gap(&self) -> f64 {
        (GAP + self.spare() / self.gaps()).clamp(GAP, WIDE_GAP)
    }

    /// A row that spans the table, and its height in lines. No page ends after it.
    fn group_heading(&self, text: &str) -> (String, f64) {
        let width = self.widths.iter().sum::<f64>() + self.gap() * self.gaps();
        let (text, lines) = fitted(&Cell::Text(text.to_owned()), width);
        let span = self.widths.len();
        let source = format!("\\multicolumn{{{span}}}{{@{{}}l@{{}}}}{{{text}}} \\\\*\n");
        (source, lines)
    }
}

fn row(cells: impl Iterator<Item = String>) -> String {
    cells.collect::<Vec<_>>().join(" & ") + " \\\\\n"
}

fn set(cell: &Cell) -> Set {
    match cell {
        Cell::Text(text) => Set::text(text),
        Cell::Number(number) => Set::number(number),
    }
}

/// A cell wrapped to `width`, and a generous guess at its lines.
fn fitted(cell: &Cell, width: f64) -> (String, f64) {
    let whole = set(cell);
    if whole.width <= width {
        return (whole.source, 1.0);
    }
    let text = Set::breakable(cell.as_str(), width - SPACE).source;
    let source = format!("\\parbox[t]{{{width:.1}em}}{{\\raggedright\\strut {text}\\strut}}");
    (source, (1.3 * whole.width / width).ceil())
}

/// A heading, on two lines if it has several words.
fn heading(text: &str, side: char) -> Set {
    let halves = |(at, _)| [Set::text(&text[..at]), Set::text(&text[at + 1..])];
    let width = |[upper, lower]: &[Set; 2]| upper.width.max(lower.width);
    let splits = text.match_indices(' ').map(halves);
    let Some(lines) = splits.min_by(|one, other| width(one).total_cmp(&width(other))) else {
        return Set::text(text);
    };
    let [upper, lower] = [&lines[0].source, &lines[1].source];
    Set {
        source: format!(
            "\\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{upper}\\\\{lower}\\end{{tabular}}"
        ),
        width: width(&lines),
    }
}
