//! Finds good prices. Any prices give a valid bound, so nothing here is trusted.
//!
//! The bound is a concave function of the prices, with kinks wherever a machine is torn between
//! taking a job and skipping it. These are rounded off, less and less, while the prices climb.

mod ascent;
mod grid;
mod network;

use crate::budget::{Budget, StopReason};
pub(super) use grid::Grid;
pub(super) use network::{Choice, Network, Spot};

/// A child state takes as long as so many choices of a network.
const CHOICES_PER_EFFORT: usize = 16;
const LEAST_WIDTH: usize = 24;
/// Each softness is so much less than the one before.
const HARDENING: f64 = 0.3;

/// How many samples `effort` allows for so many jobs, if any.
pub(super) fn width(jobs: usize, effort: usize, budget: &Budget) -> Option<usize> {
    let width = (effort / jobs.max(1))
        .saturating_mul(CHOICES_PER_EFFORT)
        .isqrt();
    let fits = |&width: &usize| {
        budget
            .check_memory((2 * jobs * width * Network::BYTES_PER_CHOICE) as u64)
            .is_ok()
    };
    std::iter::successors(Some(width), |width| Some(width / 2))
        .take_while(|&width| width >= LEAST_WIDTH)
        .find(fits)
}

/// Improves the best of `guesses` until the network's bound is `enough`, or `effort` is spent.
/// It is known not to pass `ceiling`.
pub(super) fn tune(
    network: &Network,
    guesses: impl IntoIterator<Item = Vec<f64>>,
    [enough, ceiling]: [f64; 2],
    effort: usize,
    budget: &Budget,
) -> Result<Vec<f64>, StopReason> {
    let (mut parts, hard) = (Vec::new(), vec![1e-300; network.jobs()]);
    let rated = guesses
        .into_iter()
        .map(|prices| (network.bound(&prices, &hard, &mut parts), prices));
    let (mut bound, mut best) = rated
        .max_by(|left, right| left.0.total_cmp(&right.0))
        .expect("there is a guess");
    let mean = best.iter().map(|price| price.abs()).sum::<f64>() / best.len() as f64;
    let sizes: Vec<f64> = best
        .iter()
        .map(|price| (price.abs() + 0.25 * mean + 1e-100) / (mean + 1e-100) / best.len() as f64)
        .collect();
    let mut calls =
        effort.saturating_mul(CHOICES_PER_EFFORT) / (network.choices.len() + 32 * network.jobs());
    // Softness costs the bound about its sum over the jobs.
    let (mut prices, mut blur) = (
        best.clone(),
        (ceiling - bound).min(mean * best.len() as f64),
    );
    let first = calls;
    while calls > 0 && bound < enough && blur > 1e-3 * (ceiling - bound).max(1e-7) {
        let softness: Vec<f64> = sizes.iter().map(|size| size * blur).collect();
        let allowed = calls.min(first / 3 + 1);
        let mut left = allowed;
        ascent::climb(&mut prices, &softness, 0.02 * blur, &mut left, |prices| {
            budget.check()?;
            Ok((
                network.bound(prices, &softness, &mut parts),
                network.shortages(&parts),
            ))
        })?;
        calls = calls.saturating_sub(allowed - left + 2);
        let reached = network.bound(&prices, &hard, &mut parts);
        if reached > bound {
            (bound, best) = (reached, prices.clone());
        }
        blur *= HARDENING;
    }
    Ok(best)
}
