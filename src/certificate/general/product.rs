//! The product rule.

use super::format::{Product, Table};
use super::goal::{Problem, falls_short};
use super::line::{Task, sum};
use super::table::{Curve, Shape};
use super::tiers::Ends;
use crate::certificate::Rejection;
use crate::certificate::number::Number;
use crate::model::{Job, Rational};

pub(super) fn check(problem: &Problem, rule: &Product) -> Result<(), Rejection> {
    let [time_shift, weight_shift] =
        [&rule.time_shift, &rule.weight_shift].map(Number::from_rational);
    let in_head = |cause| Rejection::new("product, head", cause);
    let in_tail = |cause| Rejection::new("product, tail", cause);
    let (head, tail) = problem
        .jobs
        .split_at_checked(rule.head.prices.len())
        .ok_or_else(|| in_head("it has more prices than there are jobs".to_owned()))?;
    for (at, (job, position)) in problem.jobs.iter().zip(problem.positions).enumerate() {
        let breaks = |condition| format!("job {position} does not have {condition}");
        if at < head.len() {
            check_head_job(job, &time_shift, &weight_shift)
                .map_err(|condition| in_head(breaks(condition)))?;
        } else if Number::from_rational(job.base_time)
            < &time_shift * &Number::from_rational(job.rate)
        {
            return Err(in_tail(breaks("b ≥ θ·α")));
        }
    }

    let machines = problem.starts.len();
    let (head, tail) = (Task::all(head, false), Task::all(tail, true));
    let of_head = least_end(&rule.head, &head, &time_shift).map_err(in_head)?;
    let of_tail = least_end(&rule.tail, &tail, &weight_shift).map_err(in_tail)?;
    let load_weight = Number::from_rational(&problem.load_weight);
    let of_tail = of_tail.value_at(&load_weight);
    let leads = |equal: &[&Rational]| {
        let lead = &of_head.value_at(&Number::from_rational(equal[0])) * &of_tail;
        std::iter::repeat_n(lead.rounded_down(), equal.len())
    };
    let prices = rule.head.prices.iter().chain(&rule.tail.prices);
    let ends = Ends {
        leads: problem
            .starts
            .chunk_by(|a, b| a == b)
            .flat_map(leads)
            .collect(),
        prices: prices.map(Number::from).collect(),
    };
    let least_sum = ends.least_sum(rule.count.as_ref(), &Number::from(&rule.root))?;

    // Without a tail, a machine's end is (f + θ)(u + ρ).
    if let (Some(deadline), [], Some(count)) = (&problem.deadline, &tail[..], &rule.count)
        && let Some(first) = count.tiers.first().filter(|first| first.machines > 0)
        && Number::from(&first.clock) > &(deadline + &time_shift) * &(&load_weight + &weight_shift)
    {
        return Ok(());
    }
    let weights = sum(&problem.jobs, &|job| job.weight.clone())
        + Rational::from(machines) * &problem.load_weight;
    let starts = sum(&problem.starts, &|&start| start.clone());
    let machines = Number::whole(machines);
    let starts = &Number::from_rational(&starts) + &(&machines * &time_shift);
    let shifted = &(&time_shift * &Number::from_rational(&weights)) + &(&weight_shift * &starts);
    if least_sum < &problem.goal + &shifted {
        return Err(Rejection::new("product", falls_short("rule")));
    }
    Ok(())
}

/// Fails with the condition that the job does not meet.
fn check_head_job(
    job: &Job,
    time_shift: &Number,
    weight_shift: &Number,
) -> Result<(), &'static str> {
    let [rate, base_time, weight] =
        [job.rate, job.base_time, job.weight].map(Number::from_rational);
    if &weight * &(&rate + &Number::whole(1)) < weight_shift * &rate {
        return Err("w·a ≥ ρ·α");
    }
    if &weight * &(&base_time + time_shift) < weight_shift * &base_time {
        return Err("w·(b + θ) ≥ ρ·b");
    }
    Ok(())
}

/// For each start: at most a machine's end plus `shift`, over the prices of the `tasks` that it takes.
fn least_end(table: &Table, tasks: &[Task], shift: &Number) -> Result<Curve, String> {
    table.check_form(tasks.len())?;
    let mut slope = Number::whole(1);
    let mut least = Curve::new(Shape::Concave(slope.clone()), shift.rounded_down());
    for (at, task) in tasks.iter().enumerate().rev() {
        let (clock, price) = (task.clock().numbers(), Number::from(&table.prices[at]));
        if price.is_zero() {
            return Err(format!("price {} is 0", at + 1));
        }
        least.add_job(&table.samples[at], None, |start, later| {
            Some(&later.value_at(&clock.at_most(start)) / &price)
        });
        if clock.slope < price {
            slope = (&(&slope * &clock.slope) / &price).rounded_down();
            least.shape = Shape::Concave(slope.clone());
        }
    }
    Ok(least)
}
