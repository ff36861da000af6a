//! The product rule, for clocks that grow by many orders of magnitude. Base times then matter only
//! among the first jobs, and weights only among the last. The jobs between can even out the machines.

mod side;

use std::f64::consts::LN_2;

use super::chain::{self, Chain, Link};
use super::prices::Prices;
use super::schedule;
use super::standing::Standing;
use crate::budget::{Budget, StopReason};
use crate::certificate::general::format::{Product, Rule};
use crate::model::Rational;
use crate::solver::float::Float;
use crate::solver::random::Random;
use side::Side;

/// The natural logarithm of the least growth of a clock for which the rule is tried.
const LEAST_GROWTH: f64 = 6.0;

/// Offers a bound and a schedule. `forward` is the standing's chain in running order.
pub(super) fn advance(
    standing: &mut Standing,
    forward: &Chain,
    prices: &mut Prices,
    effort: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<(), StopReason> {
    let (machines, links) = (standing.machines(), &forward.links);
    if links.len() < 2 * machines
        || links.iter().map(Link::growth).sum::<f64>() < LEAST_GROWTH * machines as f64
    {
        return Ok(());
    }
    let tolerance = standing.precision();
    let cut = Cut::new(
        forward,
        (standing.estimate() * Float::from_f64(tolerance)).keep_bits(8)
            / Float::from_count(machines),
    );
    let tail: Vec<Link> = links[cut.head..].iter().rev().map(Link::mirrored).collect();
    let mut sides = [
        Side::new(
            &links[..cut.head],
            forward.starts[..machines].to_vec(),
            &cut.time_shift,
            tolerance,
        ),
        Side::new(
            &tail,
            vec![forward.terminal; machines],
            &cut.weight_shift,
            tolerance,
        ),
    ];
    for side in &mut sides {
        side.arrange(standing.gap(), effort / 2, random, budget)?;
    }
    fill_between(standing, &sides, effort / 2, random, budget)?;
    if standing.is_closed() {
        return Ok(());
    }
    let [head, tail] = sides.map(|side| side.bound(effort, budget));
    let (head, tail) = (head?, tail?);
    let root = (head.product * tail.product).root(machines);
    let cost = Float::from_count(machines) * root - cut.allowance(forward, machines);
    // By the tangent to the logarithm at the root, these prove at least as much in the price rule.
    let (factors, shift) = (
        head.prices.iter().chain(tail.prices.iter().rev()),
        Float::from_rational(&cut.time_shift),
    );
    let added: Vec<Float> = factors
        .zip(links)
        .map(|(factor, link)| root * Float::from_f64(factor.log2() * LN_2) - shift * link.weight)
        .collect();
    prices.suggest(
        (0..links.len())
            .map(|rank| added[standing.chain.place_of(rank)])
            .collect(),
        cost,
    );
    let Cut {
        time_shift,
        weight_shift,
        ..
    } = cut;
    standing.offer_cost(cost, machines, || {
        Some(Rule::Product(Box::new(Product {
            time_shift,
            weight_shift,
            head: head.proof(),
            tail: tail.proof(),
            root: root.into(),
        })))
    });
    Ok(())
}

/// Completes the arrangements of the head and the tail to a schedule.
fn fill_between(
    standing: &mut Standing,
    sides: &[Side; 2],
    effort: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<(), StopReason> {
    let (chain, machines) = (standing.chain, standing.machines());
    let spare = chain.links.len().saturating_sub(4 * machines);
    let sides = if chain.is_backward {
        [&sides[1], &sides[0]]
    } else {
        [&sides[0], &sides[1]]
    };
    let first = &sides[0].vector[..sides[0].vector.len().min(spare)];
    let last = &sides[1].vector[..sides[1].vector.len().min(spare - first.len())];
    let between = first.len()..chain.links.len() - last.len();
    let (_, clocks) = chain::clocks(&chain.links, &chain.starts[..machines], first);
    let mut vector = [
        first,
        &schedule::by_list(&chain.links[between.clone()], &clocks),
    ]
    .concat();
    vector.extend(last.iter().rev());
    schedule::improve(standing, &vector, between, 0.0, effort, random, budget)
}

/// Where the head ends, and the shifts θ and ρ.
struct Cut {
    head: usize,
    time_shift: Rational,
    weight_shift: Rational,
}

impl Cut {
    /// The bound loses the shifts. One that is free is therefore `negligible`, for each machine.
    fn new(chain: &Chain, negligible: Float) -> Self {
        let growing: Vec<usize> = (0..chain.links.len())
            .filter(|&rank| chain.links[rank].rate > Float::ZERO)
            .collect();
        let shifts = |rank: usize| {
            let Link { rate, base, weight } = chain.exact_link(rank);
            (base / &rate, weight * (&rate + Rational::one()) / rate)
        };
        let (first, last) = (shifts(growing[0]), shifts(growing[growing.len() - 1]));
        let (head, (time_shift, weight_shift)) = if chain.terminal > Float::ZERO {
            (
                chain.links.len(),
                (last.0.min(negligible.to_rational()), Rational::zero()),
            )
        } else if first.0 == last.0 && growing[0] == 0 || first.0.is_zero() && last.0.is_zero() {
            let latest = chain.starts[chain.starts.len() - 1] + Float::from_rational(&first.0);
            (
                0,
                (first.0, first.1.min((negligible / latest).to_rational())),
            )
        } else {
            let middle = growing[growing.len() / 2];
            (middle, shifts(middle))
        };
        Self {
            head,
            time_shift,
            weight_shift,
        }
    }

    /// What the shifts add to the cost, rounded up.
    fn allowance(&self, chain: &Chain, machines: usize) -> Float {
        let [time, weight] =
            [&self.time_shift, &self.weight_shift].map(|shift| Float::from_rational(shift).up());
        let sum = |terms: &mut dyn Iterator<Item = Float>| {
            terms.fold(Float::ZERO, |sum, term| (sum + term.up()).up())
        };
        let weights =
            sum(&mut chain
                .links
                .iter()
                .map(|link| link.weight)
                .chain(vec![chain.terminal; machines]));
        let starts = sum(&mut chain.starts[..machines]
            .iter()
            .map(|start| start.up() + time));
        ((time * weights).up() + (weight * starts).up()).up()
    }
}
