//! A summary table, and its forms in HTML and CSV.

use super::draw::escape;
use crate::records::cell;

pub(super) enum Cell {
    Text(String),
    /// As `stats::short` writes it, or empty.
    Number(String),
}

impl Cell {
    pub(super) fn as_str(&self) -> &str {
        let (Self::Text(text) | Self::Number(text)) = self;
        text
    }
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
    /// Drops `column` if it is all 0.
    pub(super) fn without_zeros(mut self, column: (&str, &str)) -> Self {
        if let Some(place) = self.columns.iter().position(|other| *other == column)
            && self.rows.iter().all(|row| row[place].as_str() == "0")
        {
            self.columns.remove(place);
            self.rows.iter_mut().for_each(|row| drop(row.remove(place)));
        }
        self
    }

    /// The cells of the first row tell which columns are text.
    pub(super) fn is_text(&self, column: usize) -> bool {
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
}
