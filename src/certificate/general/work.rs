//! What checking the certificate of a variant will cost, known before any of it is done.

use std::collections::BTreeSet;

use super::format::{Contents, Count, Product, Rule, Search, Step, Table};
use super::tiers::whole_sum;
use crate::certificate::format::Dyadic;
use crate::certificate::work::{Cost, extent, operation};
use crate::model::{Job, Objective, Rational};

/// A number's own bytes, with those of 128 bits on the heap.
const NUMBER_BYTES: f64 = 90.0;

/// One product, quotient or sum of numbers of these sizes, with its allocation.
fn product(first_bits: f64, second_bits: f64) -> f64 {
    let (long, short) = (first_bits.max(second_bits), first_bits.min(second_bits));
    30.0 + long / 64.0 * (1.0 + short / 64.0).sqrt()
}

fn bits(job: &Job) -> f64 {
    (job.rate.bits() + job.base_time.bits() + job.weight.bits()) as f64
}

fn longest_mantissa<'a>(values: impl IntoIterator<Item = &'a Dyadic>) -> f64 {
    let mantissas = values.into_iter().map(|value| value.mantissa.bits());
    mantissas.max().unwrap_or(0) as f64
}

/// About the most bits that a sum of some of `numbers` has.
fn sum_bits<'a>(numbers: impl Iterator<Item = &'a Rational> + Clone) -> f64 {
    let denominators: BTreeSet<_> = numbers.clone().map(Rational::denom).collect();
    let common: u64 = denominators.iter().map(|denom| denom.bits()).sum();
    (2 * common + numbers.map(Rational::bits).max().unwrap_or(0)) as f64
}

struct Sizes<'a> {
    /// Those of the order.
    jobs: Vec<Job<'a>>,
    machines: f64,
    distinct_starts: f64,
    /// Of a sum of start times.
    start_bits: f64,
    goal_bits: f64,
    is_makespan: bool,
}

pub(in crate::certificate) fn cost(contents: &Contents) -> Cost {
    let instance = &contents.instance;
    let starts = (0..instance.machines()).map(|machine| instance.start_time(machine));
    let positions = contents.order.iter().map(|job| job.wrapping_sub(1));
    let known = positions
        .filter(|&job| job < instance.jobs())
        .take(instance.jobs());
    let grain = contents.grain.as_ref();
    let bound = grain.map_or(&contents.lower_bound, |grain| &grain.proved);
    let sizes = Sizes {
        jobs: known.map(|job| instance.job(job)).collect(),
        machines: instance.machines() as f64,
        distinct_starts: starts.clone().collect::<BTreeSet<_>>().len() as f64,
        start_bits: sum_bits(starts.clone()),
        goal_bits: bound.bits() as f64,
        is_makespan: instance.objective() == Objective::Makespan,
    };
    let mut cost = match &contents.rule {
        Rule::Fluid(levels) => sizes.fluid(levels),
        Rule::Product(rule) => sizes.product(rule),
        Rule::Search(rule) => sizes.search(rule),
    };
    let order = sizes.jobs.iter().map(|job| 10.0 * operation(bits(job)));
    cost.work += order.sum::<f64>() + sizes.start_work();
    if let Some(grain) = grain {
        let unit_bits = (grain.time.bits() + grain.weight.bits()) as f64;
        let jobs = (0..instance.jobs()).map(|job| bits(&instance.job(job)));
        let numbers = jobs.chain(starts.map(|start| start.bits() as f64));
        let divisions = numbers.chain([sizes.goal_bits + contents.lower_bound.bits() as f64]);
        cost.work += divisions
            .map(|bits| 4.0 * product(bits, unit_bits))
            .sum::<f64>();
    }
    cost
}

impl Sizes<'_> {
    fn fluid(&self, levels: &[Dyadic]) -> Cost {
        let power = 3.0 * self.machines.log2() * operation(256.0);
        let mut before = 0.0;
        let jobs = self.jobs.iter().zip(levels).map(|(job, level)| {
            // A job meets the numbers of the one before it.
            let own = bits(job) + longest_mantissa([level]);
            let bits = own + std::mem::replace(&mut before, own);
            power + 8.0 * operation(bits) + 10.0 * product(bits, self.start_bits)
        });
        Cost {
            work: jobs.sum(),
            open_bytes: 0.0,
        }
    }

    /// Adding up the start times one by one, or bringing them to one denominator.
    fn start_work(&self) -> f64 {
        let each = self.start_bits / self.distinct_starts;
        10.0 * self.machines * product(self.start_bits, each)
    }

    fn product(&self, rule: &Product) -> Cost {
        let shift_bits = (rule.time_shift.bits() + rule.weight_shift.bits()) as f64;
        let (head, tail) = self
            .jobs
            .split_at(rule.head.prices.len().min(self.jobs.len()));
        let prices = rule.head.prices.iter().chain(&rule.tail.prices);
        // The exponent of a power must fit in a word.
        if prices.map(extent).sum::<f64>() * self.machines > 1e18 {
            return Cost {
                work: f64::INFINITY,
                open_bytes: 0.0,
            };
        }
        let shifts = self.jobs.iter().map(|job| product(bits(job), shift_bits));
        let mut cost = Cost {
            work: 10.0 * shifts.sum::<f64>() + 10.0 * operation(shift_bits + self.goal_bits),
            open_bytes: 0.0,
        };
        let prices = rule.head.prices.iter().chain(&rule.tail.prices);
        cost.work += rule
            .count
            .as_ref()
            .map_or(0.0, |count| tiers_work(count, longest_mantissa(prices)));
        let tail: Vec<Job> = tail.iter().rev().copied().collect();
        for (table, jobs) in [(&rule.head, head), (&rule.tail, &tail)] {
            let mantissa = longest_mantissa(table.samples.iter().flatten());
            let start_bits = self.start_bits / self.distinct_starts;
            cost.work += table_cost(table, jobs, 0.0, |_| false).work
                + self.distinct_starts * 20.0 * operation(start_bits + mantissa);
        }
        cost
    }

    fn search(&self, search: &Search) -> Cost {
        let mut jobs = self.jobs.clone();
        if search.backward {
            jobs.reverse();
        }
        let (mut cost, mut mantissa) = (Cost::default(), 0.0);
        // A mirrored job's payment holds the start time.
        let start_bits = if search.backward {
            self.start_bits
        } else {
            0.0
        };
        for (table, step, extra_bits) in [
            (&search.price, Step::Price, start_bits),
            (&search.fit, Step::Fit, 0.0),
        ] {
            let Some(table) = table else { continue };
            let is_kept = |at| {
                search
                    .layers
                    .get(at)
                    .is_some_and(|layer: &Vec<Step>| layer.contains(&step))
            };
            let table_cost = table_cost(table, &jobs, extra_bits, is_kept);
            cost.work += table_cost.work;
            cost.open_bytes += table_cost.open_bytes;
            mantissa = longest_mantissa(table.samples.iter().flatten()).max(mantissa);
        }
        let has_sum = search.layers.iter().any(|steps| steps.contains(&Step::Sum));
        // Each of the two steps finds the time from which a job is too late.
        let passes =
            f64::from(self.is_makespan) * (f64::from(has_sum) + f64::from(search.fit.is_some()));
        for job in &jobs {
            cost.work += 10.0 * product(bits(job), start_bits);
            cost.work += passes * 4.0 * product(bits(job), self.goal_bits);
        }
        let layers = self.layers(search, &jobs, mantissa);
        Cost {
            work: cost.work + layers.work,
            open_bytes: cost.open_bytes + layers.open_bytes,
        }
    }

    fn layers(&self, search: &Search, jobs: &[Job], mantissa: f64) -> Cost {
        let sum_bits = self.start_bits
            + sum_bits(jobs.iter().map(|job| job.rate))
            + sum_bits(jobs.iter().map(|job| job.base_time))
            + sum_bits(jobs.iter().map(|job| job.weight));
        let has_sum = |steps: &Vec<Step>| steps.contains(&Step::Sum);
        let last_sum = search.layers.iter().rposition(has_sum);
        let mut cost = Cost::default();
        // Of the job just placed, of the widest so far, and of all factors and denominators so far.
        let (mut job_bits, mut widest, mut grown) = (0.0, 0.0, 0.0);
        let (mut parents, mut met) = (1.0, BTreeSet::new());
        // A missing layer shows only once its states can be built.
        let layers = search.layers.iter().map(Vec::as_slice).chain([&[][..]]);
        for (depth, steps) in layers.enumerate().take(jobs.len() + 1) {
            let state_bits = 64.0 + self.start_bits + widest + grown;
            let distinct = self.machines.min(self.distinct_starts + depth as f64);
            let with_state = |bits| product(state_bits, bits);
            let count = |kind| steps.iter().filter(|&&step| step == kind).count() as f64;
            let (branches, sums) = (count(Step::Branch), count(Step::Sum));
            let priced = count(Step::Price) + count(Step::Fit);
            let covered = steps.len() as f64 - branches - sums - priced;
            let scan = self.machines * (1.0 + state_bits / 512.0);
            let lookups = (priced * distinct).min(2.0 * (priced + parents * distinct));

            cost.work += (parents + 1.0) * (scan + (distinct + 10.0) * with_state(job_bits))
                + steps.len() as f64 * (2.0 * self.machines + 8.0 * with_state(job_bits))
                + covered * scan
                + (sums + priced) * 4.0 * with_state(self.goal_bits + self.start_bits)
                + sums * 4.0 * with_state(sum_bits + state_bits)
                + priced * (distinct * 40.0 + scan)
                + lookups * 20.0 * with_state(mantissa + 128.0);
            if Some(depth) <= last_sum {
                cost.work += 10.0 * product(sum_bits, job_bits + self.start_bits);
                cost.work += 4.0 * product(sum_bits, self.goal_bits);
            }
            let clock_bytes = 50.0 + state_bits / 8.0;
            let state_bytes = 8.0 * self.machines + (distinct + 2.0) * clock_bytes;
            cost.open_bytes = cost.open_bytes.max(branches.max(parents) * state_bytes);

            if let Some(job) = jobs.get(depth) {
                // A slope lengthens a state each time, and an offset only by a new denominator.
                let slope = if search.backward {
                    job.base_time
                } else {
                    job.weight
                };
                grown += (job.rate + Rational::one()).numer().bits() as f64
                    - f64::from(job.rate.is_zero())
                    + (slope.denom().bits() - 1) as f64;
                for offset in [job.base_time, job.weight] {
                    grown += f64::from(met.insert(offset.denom())) * offset.denom().bits() as f64;
                }
                job_bits = bits(job);
                widest = f64::max(widest, 2.0 * job_bits);
            }
            parents = branches;
        }
        cost
    }
}

fn tiers_work(count: &Count, price_bits: f64) -> f64 {
    let numbers = count.sizes.iter().chain(&count.shares);
    let powers: f64 = numbers
        .map(|&degree| 1.0 + (f64::from(degree) + 1.0).log2())
        .sum();
    let (jobs, machines) = (count.sizes.len() as f64, count.shares.len() as f64);
    let degree = whole_sum(&count.sizes) as f64 + machines;
    let sorting = |items: f64, bits: f64| items * (items + 1.0).log2() * product(bits, 128.0);
    let tiers = count.tiers.iter().map(|tier| {
        // The exponent of a power must fit in a word.
        if (extent(&tier.base).max(extent(&tier.clock)) + 1.0) * degree > 1e18 {
            return f64::INFINITY;
        }
        let bits = price_bits + longest_mantissa([&tier.base, &tier.clock]);
        powers * operation(256.0)
            + (jobs + machines + 10.0) * product(bits, 128.0)
            + sorting(machines, 128.0)
    });
    sorting(jobs, price_bits) + tiers.sum::<f64>()
}

/// Filling `table`, and keeping the curves for which `is_kept` holds.
fn table_cost(
    table: &Table,
    jobs: &[Job],
    extra_bits: f64,
    is_kept: impl Fn(usize) -> bool,
) -> Cost {
    let mut cost = Cost::default();
    let (mut samples, mut mantissa) = (1.0, 0.0);
    let rows = jobs.iter().zip(&table.prices).zip(&table.samples);
    for (at, ((job, price), listed)) in rows.enumerate().rev() {
        // The sweep passes the samples of the next job, and meets their numbers.
        let (passed, next_mantissa) = (samples, mantissa);
        if !listed.is_empty() {
            cost.open_bytes += f64::from(is_kept(at)) * listed.len() as f64 * NUMBER_BYTES;
            (samples, mantissa) = (listed.len() as f64, longest_mantissa(listed));
        }
        let bits = bits(job) + extra_bits + longest_mantissa([price]) + mantissa + next_mantissa;
        cost.work += (8.0 * samples + passed + 10.0) * operation(bits);
        if is_kept(at) {
            cost.open_bytes += (samples + 4.0) * NUMBER_BYTES;
        }
    }
    cost
}
