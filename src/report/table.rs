//! A summary table, and its forms in HTML, CSV and LaTeX.

use super::draw::escape;
use crate::records::cell;

/// Longer tables may break across pages in LaTeX.
const PAGE_ROWS: usize = 40;
/// Columns with longer cells wrap in LaTeX.
const WRAP_FROM: usize = 32;

pub(super) enum Cell {
    Text(String),
    /// As `stats::short` writes it, or empty.
    Number(String),
}

pub(super) struct Table {
    /// The stem of its files.
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    pub(super) note: &'static str,
    /// Each column's name in CSV and its heading elsewhere.
    pub(super) columns: Vec<(&'static str, &'static str)>,
    pub(super) rows: Vec<Vec<Cell>>,
}

impl Table {
    /// The cells of the first row tell which columns are text.
    fn is_text(&self, column: usize) -> bool {
        let mut cells = self.rows.iter().map(|row| &row[column]);
        matches!(cells.next(), Some(Cell::Text(_)))
    }

    pub(super) fn html(&self) -> String {
        let mut html = String::from("<div class=\"scroll\"><table>\n<thead><tr>");
        for (column, (_, heading)) in self.columns.iter().enumerate() {
            let class = if self.is_text(column) {
                ""
            } else {
                " class=\"n\""
            };
            html += &format!("<th{class}>{}</th>", escape(heading));
        }
        html += "</tr></thead>\n<tbody>\n";
        for row in &self.rows {
            let cells = row.iter().map(|cell| match cell {
                Cell::Text(text) => format!("<td>{}</td>", escape(text)),
                Cell::Number(number) => format!("<td class=\"n\">{number}</td>"),
            });
            html += &format!("<tr>{}</tr>\n", cells.collect::<String>());
        }
        html + "</tbody></table></div>\n"
    }

    pub(super) fn csv(&self) -> String {
        let line = |row: &Vec<Cell>| {
            cell::line(row.iter().map(|value| match value {
                Cell::Text(text) => cell::text(text),
                Cell::Number(number) => number.clone(),
            }))
        };
        let header = cell::line(self.columns.iter().map(|(name, _)| name));
        header + &self.rows.iter().map(line).collect::<String>()
    }

    pub(super) fn latex(&self) -> String {
        let (environment, packages, head_end) = match self.rows.len() > PAGE_ROWS {
            true => ("longtable", "booktabs,longtable", "\\endhead\n"),
            false => ("tabular", "booktabs", ""),
        };
        let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
        let row = |row: &Vec<Cell>| line(row.iter().map(latex_cell).collect());
        format!(
            "% {}. Needs \\usepackage{{{packages}}}.\n\\begin{{{environment}}}{{{}}}\n\\toprule\n\
             {}\\midrule\n{head_end}{}\\bottomrule\n\\end{{{environment}}}\n",
            self.title,
            (0..self.columns.len())
                .map(|at| self.alignment(at))
                .collect::<String>(),
            line(
                self.columns
                    .iter()
                    .map(|(_, heading)| latex_text(heading))
                    .collect()
            ),
            self.rows.iter().map(row).collect::<String>(),
        )
    }

    fn alignment(&self, column: usize) -> &'static str {
        let is_long = |row: &Vec<Cell>| match &row[column] {
            Cell::Text(text) => text.chars().count() > WRAP_FROM,
            Cell::Number(_) => false,
        };
        match (self.is_text(column), self.rows.iter().any(is_long)) {
            (false, _) => "r",
            (true, false) => "l",
            (true, true) => "p{0.32\\linewidth}",
        }
    }
}

fn latex_cell(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) => latex_text(text),
        Cell::Number(number) => match number.split_once('e') {
            Some((mantissa, power)) => format!("${mantissa} \\cdot 10^{{{power}}}$"),
            None => number.clone(),
        },
    }
}

fn latex_text(text: &str) -> String {
    const SYMBOLS: [(char, &str); 25] = [
        ('\\', "\\backslash"),
        ('<', "<"),
        ('>', ">"),
        ('|', "|"),
        ('*', "*"),
        ('~', "\\sim"),
        ('α', "\\alpha"),
        ('δ', "\\delta"),
        ('ε', "\\varepsilon"),
        ('Σ', "\\Sigma"),
        ('Π', "\\Pi"),
        ('≤', "\\le"),
        ('≥', "\\ge"),
        ('≠', "\\ne"),
        ('≈', "\\approx"),
        ('−', "-"),
        ('·', "\\cdot"),
        ('×', "\\times"),
        ('…', "\\ldots"),
        ('→', "\\to"),
        ('²', "^2"),
        ('₀', "_0"),
        ('₂', "_2"),
        ('⌈', "\\lceil"),
        ('⌉', "\\rceil"),
    ];
    let written = |character: char| match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        '^' => "\\^{}".to_owned(),
        // After a line end, a bracket would start an option.
        '[' => "{[}".to_owned(),
        _ if character.is_control() => " ".to_owned(),
        _ => match SYMBOLS.iter().find(|(symbol, _)| *symbol == character) {
            Some((_, math)) => format!("${math}$"),
            None => character.to_string(),
        },
    };
    text.chars().map(written).collect()
}
