//! The price rule of format 1. Its tables hold what a machine pays, V, and not what it gains:
//! the two round differently, and a stored certificate may have no margin.

use super::format::JobPrices;
use super::number::Number;
use super::polyline::{self, Point};

pub(super) struct Payments {
    /// For r = 0..=n, sample loads with a lower bound on V_r at each.
    tables: Vec<Vec<Point>>,
    /// μ_1 + … + μ_r.
    paid: Vec<Number>,
}

fn payment(table: &[Point], load: &Number) -> Number {
    let (last, value) = &table[table.len() - 1];
    if load < last {
        return polyline::value_at(table, load);
    }
    value + &load.excess_over(last)
}

impl Payments {
    /// `None` if the certificate has neither prices nor samples.
    pub fn new(factors: &[Number], listed: &JobPrices) -> Result<Option<Self>, String> {
        let JobPrices { prices, samples } = listed;
        if prices.is_empty() && samples.is_empty() {
            return Ok(None);
        }
        if prices.len() != factors.len() || samples.len() != factors.len() {
            return Err("each job needs one price and one list of samples".to_owned());
        }
        let (zero, one) = (Number::whole(0), Number::whole(1));
        let (mut tables, mut paid) = (vec![vec![(zero.clone(), zero.clone())]], vec![zero]);
        for (before, factor) in factors.iter().enumerate() {
            let loads = polyline::loads(&samples[before]).ok_or_else(|| {
                format!("the samples for r = {} do not ascend from 0", before + 1)
            })?;
            let (price, below) = (Number::from(&prices[before]), &tables[before]);
            let with_value = |load: Number| {
                let skip = &payment(below, &load) + &price;
                let take = payment(below, &(factor * &(&one + &load)));
                (load, skip.min(take).rounded_down())
            };
            tables.push(loads.into_iter().map(with_value).collect());
            paid.push(&paid[before] + &price);
        }
        Ok(Some(Self { tables, paid }))
    }

    /// What the rule proves for finishing `loads` with the `left` smallest jobs.
    pub fn bound(&self, loads: &[&Number], left: usize) -> Number {
        let mut payments = Number::whole(0);
        for equal in loads.chunk_by(|a, b| a == b) {
            let each = payment(&self.tables[left], equal[0]);
            payments = &payments + &(&Number::whole(equal.len()) * &each);
        }
        payments.excess_over(&(&Number::whole(loads.len() - 1) * &self.paid[left]))
    }
}
