//! Which cases are run. They come smallest first, so the first counterexample is a small one.

use super::case::{Case, delta, vector_count};
use crate::family::awkward::{
    DRAWN_FAMILIES, dice, draw, instance, same_clocks, sorted_lists, two_rates,
};
use crate::family::{Family, staircase};
use crate::model::{Instance, Rational};

/// The values of 1/ε.
const EPSILON_DENOMINATORS: [u32; 5] = [1, 4, 20, 100, 1000];
const MAX_MACHINES: usize = 5;
/// No drawn instance has more jobs, even on one machine.
const MAX_DRAWN_JOBS: usize = 14;
/// A longer staircase has rates too long for its replay command to be read.
const MAX_STAIRCASE_JOBS: usize = 7;
/// A case of at most this many vectors is cheap enough for the reference, and always audited.
const ALWAYS_AUDITED: usize = 32;
/// Each case adds this many vectors to what the audit of larger cases may spend.
const AUDITED_VECTORS: usize = 8;

/// How much is run.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Plan {
    /// The box holds every instance with at most this many jobs …
    box_jobs: usize,
    /// … and integer rates from 0 to this, on 1 to 5 machines.
    box_rate: u32,
    /// The most jobs in the families built to be hard.
    hard_jobs: usize,
    /// Instances drawn for each family, m and ε.
    seeds: u64,
    /// The most vectors, m^n, in a drawn instance.
    drawn_vectors: usize,
    /// The δ chain is checked up to this n.
    chain_jobs: usize,
    /// How often each kind of variant is drawn.
    pub(super) general_rounds: u64,
}

impl Plan {
    /// Enough to expose every seeded fault, with the slow reference running every case.
    pub const SMALL: Self = Self {
        box_jobs: 3,
        box_rate: 3,
        hard_jobs: 9,
        seeds: 1,
        drawn_vectors: 64,
        chain_jobs: 10,
        general_rounds: 1,
    };
    /// What `reproduce` runs by default.
    pub const DEFAULT: Self = Self {
        box_jobs: 4,
        box_rate: 4,
        hard_jobs: 13,
        seeds: 8,
        drawn_vectors: 4096,
        chain_jobs: 50,
        general_rounds: 2,
    };
    /// What `reproduce --full` runs.
    pub const FULL: Self = Self {
        box_jobs: 5,
        box_rate: 9,
        hard_jobs: 19,
        seeds: 120,
        drawn_vectors: 16_384,
        chain_jobs: 200,
        general_rounds: 30,
    };

    /// What is covered exhaustively, in words.
    pub fn describe_box(&self) -> String {
        let (jobs, rate) = (self.box_jobs, self.box_rate);
        format!(
            "every instance with n ≤ {jobs}, m ≤ {MAX_MACHINES} and integer rates 0 to {rate}, in ascending order"
        )
    }

    /// The pairs of n and ε for the δ chain.
    pub(super) fn chains(&self) -> impl Iterator<Item = (usize, Rational)> {
        (1..=self.chain_jobs).flat_map(|jobs| epsilons().map(move |epsilon| (jobs, epsilon)))
    }

    pub(super) fn cases(&self) -> Vec<Case> {
        let mut cases = Vec::new();
        self.add_box(&mut cases);
        self.add_hard(&mut cases);
        self.add_drawn(&mut cases);
        let mut credit = 0;
        for case in &mut cases {
            let vectors = vector_count(&case.instance);
            case.audited |= vectors <= ALWAYS_AUDITED;
            credit += AUDITED_VECTORS;
            if !case.audited && credit >= vectors {
                (case.audited, credit) = (true, 0);
            }
        }
        cases
    }

    fn add_box(&self, cases: &mut Vec<Case>) {
        for jobs in 1..=self.box_jobs {
            for machines in 1..=MAX_MACHINES {
                for rates in sorted_lists(jobs, self.box_rate) {
                    let rates = rates.into_iter().map(Rational::from).collect();
                    let instance = instance(rates, machines, Rational::one());
                    cases.extend(epsilons().map(|e| case("box", None, instance.clone(), e)));
                }
            }
        }
    }

    /// Random instances use almost none of ε, so these are built to strain one step each.
    fn add_hard(&self, cases: &mut Vec<Case>) {
        let bad: Family = "bad".parse().expect("this family exists");
        for jobs in 3..=self.hard_jobs {
            for epsilon in epsilons() {
                let mut add = |family, rates| {
                    let case = case(family, None, instance(rates, 2, 1.into()), epsilon.clone());
                    let audited = epsilon == Rational::one();
                    cases.push(Case { audited, ..case });
                };
                if jobs % 2 == 1 {
                    let drawn = bad.instance(jobs, 2, 0, &epsilon);
                    add("bad", drawn.expect("n and m are positive").rates().to_vec());
                    add("two-rates", two_rates(jobs / 2));
                }
                add("same-clocks", same_clocks(jobs));
                if jobs <= MAX_STAIRCASE_JOBS {
                    add("staircase", staircase(jobs, &delta(&epsilon, jobs)));
                    // An algorithm that trimmed by ε instead of δ would break the ratio here.
                    add("wide-staircase", staircase(jobs, &epsilon));
                }
            }
        }
    }

    fn add_drawn(&self, cases: &mut Vec<Case>) {
        let mut seed = 0;
        for _ in 0..self.seeds {
            for machines in 1..=MAX_MACHINES {
                let fits = |jobs: &usize| machines.pow(*jobs as u32) <= self.drawn_vectors;
                let most_jobs = (2..=MAX_DRAWN_JOBS).take_while(fits).last().unwrap_or(2);
                for epsilon in epsilons() {
                    for family in DRAWN_FAMILIES {
                        seed += 1;
                        // The larger of two draws, as few jobs leave little to trim.
                        let jobs = 2 + dice(2, seed)
                            .map(|d| d % (most_jobs - 1))
                            .fold(0, usize::max);
                        let instance = draw(family, jobs, machines, seed, &epsilon);
                        cases.push(case(family, Some(seed), instance, epsilon.clone()));
                    }
                }
            }
        }
    }
}

pub(super) fn epsilons() -> impl Iterator<Item = Rational> {
    EPSILON_DENOMINATORS
        .into_iter()
        .map(|denominator| Rational::new(1, denominator))
}

fn case(family: &str, seed: Option<u64>, instance: Instance, epsilon: Rational) -> Case {
    Case {
        family: family.to_owned(),
        seed,
        instance,
        epsilon,
        audited: false,
    }
}
