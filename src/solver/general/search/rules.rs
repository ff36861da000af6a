//! The steps that close a state of the search.

use std::sync::OnceLock;

use crate::certificate::general::format::Step;
use crate::model::Rational;
use crate::solver::float::Float;
use crate::solver::general::chain::{Chain, Link};
use crate::solver::general::gains::Gains;

/// The jobs from some rank on, each run as if it were the next on the earliest machine.
#[derive(Clone, Copy)]
enum Remainder {
    /// They cost at least `slope` times its clock, plus `offset`.
    Cost { slope: Float, offset: Float },
    /// One of them ends too late if its clock is `late` or later, and perhaps from `near` on.
    Latest { late: Float, near: Float },
}

pub(super) struct Rules<'a> {
    pub chain: &'a Chain<'a>,
    pub gains: &'a Gains,
    /// Just above the threshold: a state is closed once it is known to lead to no lower value.
    pub ceiling: Float,
    /// Below it by more than rounding can lose.
    near: Float,
    remainders: Vec<Remainder>,
}

/// What the floats know of a state: all but `gains` are rounded down.
pub(super) struct Summary {
    pub paid: Float,
    pub clocks: Float,
    pub earliest: Float,
    pub latest: Float,
    pub gains: Float,
}

impl<'a> Rules<'a> {
    pub fn new(chain: &'a Chain, gains: &'a Gains, threshold: &Rational) -> Self {
        let ceiling = Float::from_rational(threshold).up();
        let error =
            Float::from_count(chain.links.len() + chain.starts.len()).times_power_of_two(-56);
        let near = ceiling - ceiling * error;
        let mut remainders = vec![match chain.is_makespan() {
            true => Remainder::Latest {
                late: ceiling,
                near,
            },
            false => Remainder::Cost {
                slope: Float::ZERO,
                offset: Float::ZERO,
            },
        }];
        for link in chain.links.iter().rev() {
            let weight = link.weight + chain.terminal;
            remainders.push(match remainders[remainders.len() - 1] {
                Remainder::Latest { late, near: others } => Remainder::Latest {
                    late: late.min(((ceiling - link.base).up() / link.factor()).up()),
                    near: others.min(link.start_for(near)),
                },
                Remainder::Cost { slope, offset } => Remainder::Cost {
                    slope: slope + link.weight + weight * link.rate,
                    offset: offset + weight * link.base,
                },
            });
        }
        remainders.reverse();
        Self {
            chain,
            gains,
            ceiling,
            near,
            remainders,
        }
    }

    /// The best step for a state that has the links from `rank` on to place, and its bound.
    /// For the makespan, anything below the ceiling only tells how tight the jobs fit.
    #[inline]
    pub fn bound(&self, state: &Summary, rank: usize) -> (Float, Step) {
        let prices = self.gains.paid(rank);
        match self.remainders[rank] {
            Remainder::Latest { late, .. }
                if state.latest >= self.ceiling || state.earliest >= late =>
            {
                (self.ceiling, Step::Sum)
            }
            Remainder::Latest { .. } if prices > state.gains => (self.ceiling, Step::Fit),
            Remainder::Latest { .. } => {
                let room = (state.gains - prices).ratio(self.gains.paid(0));
                (
                    self.ceiling * Float::from_f64(0.5 - room.min(0.5)),
                    Step::Branch,
                )
            }
            Remainder::Cost { slope, offset } => {
                let so_far = state.paid + self.chain.terminal * state.clocks;
                let (sum, price) = (
                    so_far + slope * state.earliest + offset,
                    so_far + prices - state.gains,
                );
                if sum >= price {
                    (sum, Step::Sum)
                } else {
                    (price, Step::Price)
                }
            }
        }
    }

    /// Whether rounding may have kept the sum step from closing a state.
    pub fn may_be_tied(&self, state: &Summary, rank: usize) -> bool {
        match self.remainders[rank] {
            Remainder::Latest { near, .. } => state.latest >= self.near || state.earliest >= near,
            Remainder::Cost { slope, offset } => {
                state.paid + self.chain.terminal * state.clocks + slope * state.earliest + offset
                    >= self.near
            }
        }
    }
}

/// The sum step in exact fractions, for the states with the links from one rank on to place.
pub(super) struct ExactSum<'a> {
    chain: &'a Chain<'a>,
    rank: usize,
    links: OnceLock<Vec<Link<Rational>>>,
}

impl<'a> ExactSum<'a> {
    pub fn new(chain: &'a Chain, rank: usize) -> Self {
        Self {
            chain,
            rank,
            links: OnceLock::new(),
        }
    }

    /// With no link left, this is the state's value.
    pub fn bound(&self, paid: &Rational, clocks: &[Rational]) -> Rational {
        let chain = self.chain;
        let links = self.links.get_or_init(|| {
            let links = (self.rank..chain.links.len()).map(|rank| chain.exact_link(rank));
            if chain.is_makespan() {
                return links.collect();
            }
            // Their costs are lines in the clock, and add up to one.
            let (mut sum, terminal) = (
                Link {
                    rate: Rational::zero(),
                    base: Rational::zero(),
                    weight: Rational::zero(),
                },
                chain.exact_terminal(),
            );
            for link in links {
                let weight = &link.weight + &terminal;
                (sum.rate, sum.base) = (
                    sum.rate + link.weight + &weight * link.rate,
                    sum.base + weight * link.base,
                );
            }
            vec![sum]
        });
        let lines = links
            .iter()
            .map(|link| &link.rate * &clocks[0] + &link.base);
        match chain.is_makespan() {
            true => lines
                .map(|duration| duration + &clocks[0])
                .fold(clocks[clocks.len() - 1].clone(), Rational::max),
            false => {
                paid + chain.exact_terminal() * clocks.iter().sum::<Rational>()
                    + lines.sum::<Rational>()
            }
        }
    }
}
