//! The level rule.

use super::format::{Dyadic, Stage};
use super::number::{Number, Side};

pub(super) struct Levels {
    /// A_t and L_t for t = 0..=n, rounded down.
    pub products: Vec<Number>,
    pub totals: Vec<Number>,
}

impl Levels {
    pub fn new(factors: &[Number], machines: usize, roots: &[Dyadic]) -> Result<Self, String> {
        let expected = (factors.len() + 1).saturating_sub(machines);
        if roots.len() != expected {
            return Err(format!("there are {}, not {expected}", roots.len()));
        }
        let (mut products, mut totals) = (vec![Number::whole(1)], vec![Number::whole(0)]);
        for (before, factor) in factors.iter().enumerate() {
            let product = (&products[before] * factor).rounded_down();
            let mut total = totals[before].plus_rounded_down(factor);
            if let Some(below) = (before + 1).checked_sub(machines) {
                let root = Number::from(&roots[below]);
                if root.power(machines as u64, Side::Up) > product {
                    return Err(format!("the root for t = {} is too large", before + 1));
                }
                let level = &Number::whole(machines) * &root;
                total = total.max(level.plus_rounded_down(&totals[below]));
            }
            products.push(product);
            totals.push(total);
        }
        Ok(Self { products, totals })
    }

    /// What `stages` prove for finishing `loads` with the `left` smallest jobs.
    pub fn bound(
        &self,
        loads: &[&Number],
        mut left: usize,
        stages: &[Stage],
    ) -> Result<Number, String> {
        let (one, machines) = (Number::whole(1), loads.len());
        let mut weights: Vec<Number> = loads.iter().map(|&load| load + &one).collect();
        let mut earned = Number::whole(0);
        for (stage, number) in stages.iter().zip(1..) {
            let fault = |cause| format!("stage {number} {cause}");
            let advancing = machines.checked_sub(stage.shares.len());
            let advancing = advancing.ok_or_else(|| fault("has more shares than machines"))?;
            let mut product = self.products[left].clone();
            for weight in &mut weights[..advancing] {
                product = &product * &std::mem::replace(weight, one.clone());
            }
            for (weight, share) in weights[advancing..].iter_mut().zip(&stage.shares) {
                let share = Number::from(share);
                *weight = weight
                    .minus(&share)
                    .ok_or_else(|| fault("has a share above its weight"))?;
                product = &product * &share;
            }
            let root = Number::from(&stage.root);
            if root.power(machines as u64, Side::Up) > product {
                return Err(fault("has too large a root"));
            }
            earned = &earned + &(&Number::whole(machines) * &root);
            left = left
                .checked_sub(advancing)
                .ok_or_else(|| fault("takes more jobs than are left"))?;
        }
        for weight in weights {
            earned = &earned + &weight.minus(&one).ok_or("a weight ends below 1")?;
        }
        Ok(&earned + &self.totals[left])
    }
}
