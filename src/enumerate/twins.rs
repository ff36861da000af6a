//! Ties that a vector itself shows, which settles most of them without arithmetic.

use crate::model::Scaled;

/// Sets of machines are bit masks, as at most 10 machines can be enumerated.
pub(super) struct Twins {
    /// For each machine, the lower-numbered ones of the same start.
    stand_ins: Vec<u64>,
    jobs: Vec<Job>,
}

struct Job {
    equals_previous: bool,
    /// If it takes no time, the other machines on which it ends no sooner than on the first.
    pointless_machines: u64,
}

impl Twins {
    pub fn new(Scaled { starts, jobs, .. }: &Scaled) -> Self {
        let alike = |machine| mask((0..machine).filter(|&other| starts[other] == starts[machine]));
        let no_earlier = mask((1..starts.len()).filter(|&machine| starts[machine] >= starts[0]));
        let job = |at: usize| Job {
            equals_previous: at > 0 && jobs[at] == jobs[at - 1],
            pointless_machines: if jobs[at].is_instant() { no_earlier } else { 0 },
        };
        Self {
            stand_ins: (0..starts.len()).map(alike).collect(),
            jobs: (0..jobs.len()).map(job).collect(),
        }
    }

    /// Whether a smaller vector is plainly no worse: one that renames machines of equal start, swaps
    /// two equal jobs, or moves a job that takes no time.
    pub fn has_earlier(&self, vector: &[usize]) -> bool {
        let (mut used, mut previous) = (0, 0);
        vector.iter().zip(&self.jobs).any(|(&machine, job)| {
            let skips_a_machine = self.stand_ins[machine] & !used != 0;
            let can_swap = job.equals_previous && machine < previous;
            (used, previous) = (used | 1 << machine, machine);
            skips_a_machine || can_swap || job.pointless_machines >> machine & 1 == 1
        })
    }
}

fn mask(machines: impl Iterator<Item = usize>) -> u64 {
    machines.map(|machine| 1 << machine).sum()
}
