//! The solver's simplex method against the crate microlp, on the work that the solver has for it:
//! choosing sets of jobs from a pool that grows.

#[allow(dead_code, reason = "the comparison uses a part of it")]
#[path = "../../../src/solver/program/simplex.rs"]
mod simplex;

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::{figure, timed};
use simplex::Simplex;

/// Prices lie between 0 and this.
const MOST: f64 = 100.0;

/// The jobs of a set, and its cost.
type Set = (Vec<usize>, f64);

pub fn compare() {
    println!("\n| Rows | ours | microlp, warm | microlp, anew | Ratio |\n|--:|--:|--:|--:|--:|");
    for jobs in [30, 60, 120] {
        let pool = pool(jobs);
        let runs = [
            timed(|| ours(jobs, &pool)),
            timed(|| microlp(jobs, &pool, true)),
            timed(|| microlp(jobs, &pool, false)),
        ];
        assert!(
            runs.iter()
                .all(|(value, _)| (value / runs[0].0 - 1.0).abs() < 1e-6)
        );
        let times = runs.map(|(_, time)| time);
        let ratio = times[1].min(times[2]) / times[0];
        println!(
            "| {} | {} | {ratio:.1} |",
            jobs + 1,
            times.map(figure).join(" | ")
        );
    }
}

/// Random triples of the rates 1/n, 2/n, …, 1.
fn pool(jobs: usize) -> Vec<Set> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let set = |_| {
        let mut set = [(); 3].map(|()| random.next_u32() as usize % jobs).to_vec();
        set.sort_unstable();
        set.dedup();
        let prepend =
            |load: f64, &job: &usize| (1.0 + load) * (1.0 + (job + 1) as f64 / jobs as f64);
        let cost = set.iter().rfold(0.0, prepend);
        (set, cost)
    };
    (0..200 * jobs).map(set).collect()
}

/// The sets that gain most at these duals, at most a quarter as many as there are rows.
fn wanted<'a>(pool: &'a [Set], duals: &[f64]) -> Vec<&'a Set> {
    let gain = |(set, cost): &Set| {
        set.iter().map(|&job| duals[job]).sum::<f64>() + duals[duals.len() - 1] - cost
    };
    let mut gaining: Vec<_> = pool
        .iter()
        .map(|set| (gain(set), set))
        .filter(|&(gain, _)| gain > 1e-7)
        .collect();
    let count = gaining.len().min(duals.len() / 4);
    if count < gaining.len() {
        gaining.select_nth_unstable_by(count, |left, right| right.0.total_cmp(&left.0));
    }
    gaining[..count].iter().map(|&(_, set)| set).collect()
}

fn ours(jobs: usize, pool: &[Set]) -> f64 {
    let mut simplex = Simplex::new([vec![1.0; jobs], vec![(jobs / 3) as f64]].concat());
    (0..jobs).for_each(|job| simplex.set_box(job, 0.0, MOST));
    simplex.set_box(jobs, -3.0 * MOST, 0.0);
    loop {
        let Ok(()) = simplex.solve(|| Ok::<_, std::convert::Infallible>(()));
        let sets = wanted(pool, simplex.duals());
        if sets.is_empty() {
            return simplex.objective();
        }
        for (set, cost) in sets {
            simplex.add(
                Some(0),
                *cost,
                set.iter().chain([&jobs]).map(|&row| (row, 1.0)),
            );
        }
    }
}

/// microlp gives no duals and adds no columns, so it solves the dual program and adds rows.
fn microlp(jobs: usize, pool: &[Set], is_warm: bool) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let mut prices: Vec<_> = (0..jobs)
        .map(|_| problem.add_var(1.0, (0.0, MOST)))
        .collect();
    prices.push(problem.add_var((jobs / 3) as f64, (-3.0 * MOST, 0.0)));
    let solve = |problem: &Problem| problem.solve().unwrap().into_solution().unwrap();
    let mut solution = solve(&problem);
    loop {
        let duals: Vec<f64> = prices
            .iter()
            .map(|&price| solution.var_value(price))
            .collect();
        let sets = wanted(pool, &duals);
        if sets.is_empty() {
            return solution.objective();
        }
        for (set, cost) in sets {
            let row: Vec<_> = set
                .iter()
                .chain([&jobs])
                .map(|&job| (prices[job], 1.0))
                .collect();
            if is_warm {
                let outcome = solution.add_constraint(row, ComparisonOp::Le, *cost);
                solution = outcome.unwrap().into_solution().unwrap();
            } else {
                problem.add_constraint(row, ComparisonOp::Le, *cost);
            }
        }
        if !is_warm {
            solution = solve(&problem);
        }
    }
}
