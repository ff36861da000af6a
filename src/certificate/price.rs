//! The price rule.

use super::format::Dyadic;
use super::number::Number;

pub(super) struct Prices {
    /// For r = 0..=n, sample loads with a lower bound on V_r at each. Only r = 0 without prices.
    tables: Vec<Table>,
    /// μ_1 + … + μ_r.
    paid: Vec<Number>,
}

struct Table(Vec<(Number, Number)>);

impl Table {
    fn at(&self, load: &Number) -> Number {
        let next = self.0.partition_point(|(sample, _)| sample <= load);
        let (start, low) = &self.0[next - 1];
        let past = load
            .minus(start)
            .expect("the search found a sample at or below the load");
        let Some((end, high)) = self.0.get(next) else {
            return low + &past;
        };
        let short = end
            .minus(load)
            .expect("the search found a sample above the load");
        let width = end.minus(start).expect("samples ascend");
        &(&(low * &short) + &(high * &past)) / &width
    }
}

impl Prices {
    /// `None` if the certificate has neither prices nor samples.
    pub fn new(
        factors: &[Number],
        prices: &[Dyadic],
        samples: &[Vec<Dyadic>],
    ) -> Result<Option<Self>, String> {
        if prices.is_empty() && samples.is_empty() {
            return Ok(None);
        }
        if prices.len() != factors.len() || samples.len() != factors.len() {
            return Err("each job needs one price and one list of samples".to_owned());
        }
        let (zero, one) = (Number::whole(0), Number::whole(1));
        let (mut tables, mut paid) = (vec![Table(vec![(zero.clone(), zero.clone())])], vec![zero]);
        for (before, factor) in factors.iter().enumerate() {
            let loads: Vec<Number> = samples[before].iter().map(Number::from).collect();
            if !loads.first().is_some_and(Number::is_zero) || !loads.is_sorted_by(|a, b| a < b) {
                return Err(format!(
                    "the samples for r = {} do not ascend from 0",
                    before + 1
                ));
            }
            let (price, below) = (Number::from(&prices[before]), &tables[before]);
            let with_value = |load: Number| {
                let (skip, take) = (
                    &below.at(&load) + &price,
                    below.at(&(factor * &(&one + &load))),
                );
                (load, skip.min(take).rounded_down())
            };
            tables.push(Table(loads.into_iter().map(with_value).collect()));
            paid.push(&paid[before] + &price);
        }
        Ok(Some(Self { tables, paid }))
    }

    /// What the rule proves for finishing `loads` with the `left` smallest jobs.
    pub fn bound(&self, loads: &[&Number], left: usize) -> Number {
        let mut payments = Number::whole(0);
        for equal in loads.chunk_by(|a, b| a == b) {
            payments = &payments + &(&Number::whole(equal.len()) * &self.tables[left].at(equal[0]));
        }
        let refund = &Number::whole(loads.len() - 1) * &self.paid[left];
        payments.minus(&refund).unwrap_or_else(|| Number::whole(0))
    }
}
