//! The files that records are kept in, and their columns.

/// One of the files that results are kept in.
pub(crate) struct RecordFile {
    pub(crate) name: &'static str,
    pub(crate) header: &'static str,
}

impl RecordFile {
    /// The position of a column that the header has.
    pub(super) fn column(&self, name: &str) -> usize {
        let position = self.header.split(',').position(|column| column == name);
        position.expect("the caller names a column of this file")
    }
}

pub(crate) const RUNS: RecordFile = RecordFile {
    name: "runs.csv",
    header: "run,family,seed,m,n,epsilon,delta,algorithm,status,limit,reference,total,optimum,\
             lower_bound,ratio,excess,epsilon_used,ratio_bound,peak_states,total_states,\
             state_bound,sharp_state_bound,epsilon_exact,total_exact,optimum_exact,\
             lower_bound_exact,ratio_exact,instance\n",
};
pub(crate) const LAYERS: RecordFile = RecordFile {
    name: "layers.csv",
    header: "run,layer,generated,kept,clock_parts,max_clock_parts,objective_parts\n",
};
/// Times have a file of their own, so that the other two are the same on every machine.
pub(crate) const TIMES: RecordFile = RecordFile {
    name: "times.csv",
    header: "run,seconds\n",
};

/// A run's lines in each of the three files.
#[derive(Debug, Clone, Default)]
pub(crate) struct Rows {
    pub(super) run: String,
    pub(super) layers: String,
    pub(super) time: String,
}
