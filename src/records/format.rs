//! The files that records are kept in, and their columns.

use crate::model::Objective;

/// The format that this release writes. A later format may only add columns at the right.
pub(super) const FORMAT: u32 = 3;

/// The status of a run in which a user's algorithm crashed, or gave no schedule of the instance.
pub(super) const FAILED: &str = "failed";

/// The status of a run that one of our algorithms turned down.
pub(super) const REFUSED: &str = "refused";

/// One of the files that results are kept in.
pub(crate) struct RecordFile {
    pub(crate) name: &'static str,
    /// The columns that each format added, from format 1 on.
    additions: &'static [&'static str],
}

impl RecordFile {
    pub(super) fn header(&self) -> String {
        self.additions.join(",") + "\n"
    }

    /// How many of today's columns a file with this first line lacks, if any format has that line.
    pub(super) fn missing_columns(&self, header: &[u8]) -> Option<usize> {
        let header = header.strip_suffix(b"\n")?;
        let mut formats = (1..=self.additions.len()).map(|count| self.additions.split_at(count));
        let (_, later) = formats.find(|(present, _)| present.join(",").as_bytes() == header)?;
        Some(later.iter().flat_map(|added| added.split(',')).count())
    }

    /// What must follow the `cells` of a row of an earlier format to make it one of today's. Such a
    /// row is of the paper's problem.
    pub(super) fn later_cells(&self, cells: &[&[u8]]) -> String {
        let copy = |column| String::from_utf8_lossy(cells[self.column(column)]);
        let cell = |column| match column {
            "objective" => Objective::TotalCompletion.name().into(),
            "value" => copy("total"),
            "value_exact" => copy("total_exact"),
            _ => "".into(),
        };
        let later = self.columns().skip(cells.len());
        later
            .flat_map(|column| [",".into(), cell(column)])
            .collect()
    }

    fn columns(&self) -> impl Iterator<Item = &'static str> {
        self.additions.iter().flat_map(|added| added.split(','))
    }

    /// The position of a column that the header has.
    pub(super) fn column(&self, name: &str) -> usize {
        let position = self.columns().position(|column| column == name);
        position.expect("the caller names a column of this file")
    }
}

pub(crate) const RUNS: RecordFile = RecordFile {
    name: "runs.csv",
    additions: &[
        "run,family,seed,m,n,epsilon,delta,algorithm,status,limit,reference,total,optimum,\
         lower_bound,ratio,excess,epsilon_used,ratio_bound,peak_states,total_states,\
         state_bound,sharp_state_bound,epsilon_exact,total_exact,optimum_exact,\
         lower_bound_exact,ratio_exact,instance",
        "reason",
        "objective,variant,value,value_exact",
    ],
};
pub(crate) const LAYERS: RecordFile = RecordFile {
    name: "layers.csv",
    additions: &["run,layer,generated,kept,clock_parts,max_clock_parts,objective_parts"],
};
/// Times have a file of their own, so that the other two are the same on every machine.
pub(crate) const TIMES: RecordFile = RecordFile {
    name: "times.csv",
    additions: &["run,seconds"],
};

/// A run's lines in each of the three files.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Rows {
    pub(super) run: String,
    pub(super) layers: String,
    pub(super) time: String,
}
