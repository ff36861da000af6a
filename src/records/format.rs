//! The files that records are kept in, and their columns.

/// The format that this release writes. A later format may only add columns at the right.
pub(super) const FORMAT: u32 = 2;

/// The status of a run in which a user's algorithm crashed, or gave no schedule of the instance.
pub(super) const FAILED: &str = "failed";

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

    /// The position of a column that the header has.
    pub(super) fn column(&self, name: &str) -> usize {
        let mut columns = self.additions.iter().flat_map(|added| added.split(','));
        let position = columns.position(|column| column == name);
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
