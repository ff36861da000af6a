//! The price rule.

use super::format::Run;
use super::number::{Number, Side};
use super::polyline::{self, Point};

pub(super) struct Prices {
    /// μ_j, rounded down.
    pub of_jobs: Vec<Number>,
    /// Their sum.
    pub total: Number,
    /// Whether equal factors have equal prices.
    pub by_factor: bool,
    /// Upper bounds on the gain: for no job, and then for each run.
    tables: Vec<Vec<Point>>,
    /// Which table serves r = 0..=n.
    table_of: Vec<usize>,
}

impl Prices {
    /// `None` if there are no runs.
    pub fn new(factors: &[Number], runs: &[Run]) -> Result<Option<Self>, String> {
        if runs.is_empty() {
            return Ok(None);
        }
        let jobs = runs
            .iter()
            .map(|run| run.jobs)
            .fold(0, usize::saturating_add);
        if jobs != factors.len() || runs.iter().any(|run| run.jobs == 0) {
            return Err("they must share out all the jobs, at least one to each".to_owned());
        }
        let zero = Number::whole(0);
        let mut prices = Self {
            of_jobs: Vec::new(),
            total: zero.clone(),
            by_factor: true,
            tables: vec![vec![(zero.clone(), zero)]],
            table_of: vec![0],
        };
        let mut offers_before = Vec::new();
        for (run, number) in runs.iter().zip(1..) {
            let fault = |cause| format!("run {number} {cause}");
            let offers = offers(run, &factors[prices.of_jobs.len()]).map_err(fault)?;
            let table = gains(run, &offers, &prices.tables[number - 1]).map_err(fault)?;
            prices.tables.push(table);
            prices
                .table_of
                .extend(std::iter::repeat_n(number, run.jobs));
            prices.add_jobs(factors, run.jobs, &offers, &offers_before);
            offers_before = offers;
        }
        Ok(Some(prices))
    }

    fn add_jobs(&mut self, factors: &[Number], jobs: usize, offers: &[Point], before: &[Point]) {
        let first = self.of_jobs.len();
        for equal in factors[first..first + jobs].chunk_by(|a, b| a == b) {
            let (factor, done) = (&equal[0], self.of_jobs.len());
            let exact = polyline::value_at(offers, factor);
            let mut price = exact.rounded_down();
            if done > 0 && factors[done - 1] == *factor {
                if polyline::value_at(before, factor) == exact {
                    price = self.of_jobs[done - 1].clone();
                } else {
                    self.by_factor = false;
                }
            }
            self.total = &self.total + &(&Number::whole(equal.len()) * &price);
            self.of_jobs.extend(std::iter::repeat_n(price, equal.len()));
        }
    }

    pub fn drop_last_job(&mut self) {
        if let Some(price) = self.of_jobs.pop() {
            self.total = self.total.excess_over(&price);
        }
    }

    /// At least what a machine with `load` can gain from the smallest `jobs`.
    pub fn gain(&self, jobs: usize, load: &Number) -> Number {
        polyline::value_at(&self.tables[self.table_of[jobs]], load).rounded_up()
    }

    /// What the rule proves for finishing `loads` with the jobs that have not been dropped.
    pub fn bound(&self, loads: &[&Number]) -> Number {
        let (mut sum, mut gains) = (self.total.clone(), Number::whole(0));
        for equal in loads.chunk_by(|a, b| a == b) {
            let machines = Number::whole(equal.len());
            sum = &sum + &(&machines * equal[0]);
            gains = &gains + &(&machines * &self.gain(self.of_jobs.len(), equal[0]));
        }
        sum.excess_over(&gains)
    }
}

fn offers(run: &Run, least_factor: &Number) -> Result<Vec<Point>, &'static str> {
    let offers = run
        .offers
        .iter()
        .map(|(factor, price)| (factor.into(), price.into()));
    let offers: Vec<Point> = offers.collect();
    let (first, _) = offers.first().ok_or("has no offer")?;
    if *first < Number::whole(1) || first > least_factor {
        return Err("has a first offer that is not between 1 and its least factor");
    }
    if !offers.is_sorted_by(|a, b| a.0 < b.0) {
        return Err("has offers that do not ascend");
    }
    Ok(offers)
}

/// The run's table, from the previous run's.
fn gains(run: &Run, offers: &[Point], before: &[Point]) -> Result<Vec<Point>, &'static str> {
    let loads = polyline::loads(&run.samples).ok_or("has samples that do not ascend from 0")?;
    let with_gain = |load| {
        let gain = polyline::value_at(before, &load).rounded_up();
        (load, gain)
    };
    let mut table: Vec<Point> = loads.into_iter().map(with_gain).collect();
    let rate = |(factor, _): &Point| factor.excess_over(&Number::whole(1));
    let rates: Vec<Number> = offers.iter().map(rate).collect();
    for at in (0..table.len()).rev() {
        let (head, later) = table.split_at_mut(at + 1);
        let (load, best) = &mut head[at];
        for ((factor, price), rate) in offers.iter().zip(&rates) {
            // Negligible terms move to the safe side, so that no number is written out in full.
            let mut rise = rate * load;
            if !factor.is_negligible_beside(&rise) {
                rise = &rise + factor;
            }
            // The true gain does not grow with the load, so such an offer adds nothing.
            if *price <= rise {
                continue;
            }
            let profit = price.less(&rise, Side::Up);
            let taken = &rise + load;
            let gain = match later.first() {
                _ if run.jobs == 1 => profit.plus(&polyline::value_at(before, &taken), Side::Up),
                None => return Err("has an offer that still gains at its last sample"),
                Some((next, gain)) if taken < *next => {
                    gain.plus(&(&(&profit * &next.excess_over(load)) / &rise), Side::Up)
                }
                Some(_) => profit.plus(&polyline::value_at(later, &taken), Side::Up),
            };
            if gain > *best {
                *best = gain.rounded_up();
            }
        }
    }
    Ok(table)
}
