//! The solver for every variant of the problem. See docs/variant-solver.md.

mod chain;
mod fluid;
mod gains;
mod grain;
mod prices;
mod product;
mod program;
mod rounds;
mod schedule;
mod search;
mod standing;
mod tuning;

use super::effort::{conclude, escalate};
use crate::budget::Budget;
use crate::certificate::general::format::{Rule, Search, Step};
use crate::certificate::{Certificate, CertificateError};
use crate::model::{Instance, Rational};
use crate::outcome::Outcome;
use chain::Chain;
use rounds::Rounds;
use standing::Standing;

/// Solves an instance without a conflict, and certifies the outcome if asked to.
pub(super) fn solve(
    instance: &Instance,
    epsilon: &Rational,
    budget: &Budget,
    certifying: bool,
) -> (Outcome, Option<Result<Certificate, CertificateError>>) {
    let chain = Chain::new(instance);
    let forward = chain.is_backward.then(|| chain.forward());
    let mut standing = Standing::new(&chain, epsilon, certifying);
    let mut rounds = Rounds::new(forward.as_ref().unwrap_or(&chain), budget);
    rounds.pour_fluid(&mut standing);
    standing.offer_bound(search::first_bound(&chain), &chain, || sum_after(0, &chain));
    // One machine leaves nothing to choose. That proof is slow to check, so it comes last.
    if instance.machines() == 1 && !standing.is_closed() {
        let value = standing.value().clone();
        standing.offer_bound(value, &chain, || sum_after(chain.links.len(), &chain));
    }
    let ended = escalate(chain.links.len(), epsilon, |epsilon, efforts| {
        standing.epsilon = epsilon.clone();
        efforts.close(|effort| rounds.run(&mut standing, effort))
    });
    standing.epsilon = epsilon.clone();
    let outcome = conclude(standing.outcome(), standing.bound().clone(), epsilon, ended);
    let certificate = certifying.then(|| standing.into_certificate(&outcome));
    (outcome, certificate)
}

/// A search with one state in each layer, which the sum step closes once so many links are `placed`.
fn sum_after(placed: usize, chain: &Chain) -> Option<Rule> {
    let mut layers = vec![vec![Step::Branch]; placed];
    layers.push(vec![Step::Sum]);
    Some(Rule::Search(Box::new(Search {
        backward: chain.is_backward,
        price: None,
        fit: None,
        layers,
    })))
}
