//! One machine of the incumbent, with what it takes to price an exchange in constant time.

use crate::solver::float::Float;

#[derive(Clone)]
pub(super) struct Machine {
    /// Ascending, which is the best running order.
    pub ranks: Vec<usize>,
    /// One more than there are jobs: the cuts before each of them and after the last.
    cuts: Vec<Cut>,
}

#[derive(Clone, Copy)]
struct Cut {
    clock: Float,
    /// The sum of the completion times before the cut.
    before: Float,
    /// The total of the jobs after the cut, were they to start at time 1.
    after: Float,
}

impl Machine {
    pub fn new(ranks: Vec<usize>, factors: &[Float]) -> Self {
        let mut cut = Cut {
            clock: Float::ONE,
            before: Float::ZERO,
            after: Float::ZERO,
        };
        let mut cuts = Vec::with_capacity(ranks.len() + 1);
        cuts.push(cut);
        for &rank in &ranks {
            cut.clock = cut.clock * factors[rank];
            cut.before = cut.before + cut.clock;
            cuts.push(cut);
        }
        for (position, &rank) in ranks.iter().enumerate().rev() {
            cuts[position].after = factors[rank] * (Float::ONE + cuts[position + 1].after);
        }
        Self { ranks, cuts }
    }

    pub fn total(&self) -> Float {
        self.cuts[0].after
    }

    /// The sum of the completion times before `position`.
    pub fn total_before(&self, position: usize) -> Float {
        self.cuts[position].before
    }

    /// Where a job of this rank would run.
    pub fn place_of(&self, rank: usize) -> usize {
        self.ranks.partition_point(|&own| own < rank)
    }

    /// An estimate of the total without the job at position `out` and with the job of rank `new`.
    pub fn total_after(&self, out: Option<usize>, new: Option<usize>, factors: &[Float]) -> Float {
        let new = new.map(|rank| (self.place_of(rank), factors[rank]));
        let cuts = &self.cuts;
        let from = |place: usize| cuts[place].clock * (Float::ONE + cuts[place].after);
        let closed_up = |out: usize| cuts[out].clock * cuts[out + 1].after;
        match (out, new) {
            (None, None) => self.total(),
            (Some(out), None) => cuts[out].before + closed_up(out),
            (None, Some((place, factor))) => cuts[place].before + factor * from(place),
            (Some(out), Some((place, factor))) if place <= out => {
                let between = cuts[out].before - cuts[place].before;
                cuts[place].before + factor * (cuts[place].clock + between + closed_up(out))
            }
            (Some(out), Some((place, factor))) => {
                let between = cuts[place].before - cuts[out + 1].before;
                cuts[out].before + (between + factor * from(place)) / factors[self.ranks[out]]
            }
        }
    }

    pub fn exchanged(&self, out: Option<usize>, new: Option<usize>, factors: &[Float]) -> Self {
        let mut ranks = self.ranks.clone();
        out.map(|position| ranks.remove(position));
        if let Some(rank) = new {
            ranks.insert(ranks.partition_point(|&own| own < rank), rank);
        }
        Self::new(ranks, factors)
    }
}
