//! One machine's choices on a grid of clocks, in plain floats. It only guides the choice of prices.

/// What a machine at one sample can do with one job.
#[derive(Clone, Copy)]
pub(in crate::solver::general) struct Choice {
    /// Where taking the job leads.
    pub landing: Spot,
    pub cost_to_take: f32,
    pub cost_to_skip: f32,
}

/// A point between the sample `cell` and the next, which has the weight `share` in it.
#[derive(Clone, Copy)]
pub(in crate::solver::general) struct Spot {
    pub cell: u32,
    pub share: f32,
}

impl Spot {
    #[inline]
    fn value(self, values: &[f64]) -> f64 {
        let (low, high) = (values[self.cell as usize], values[self.cell as usize + 1]);
        low + f64::from(self.share) * (high - low)
    }

    #[inline]
    fn add(self, amount: f64, values: &mut [f64]) {
        let upper = f64::from(self.share) * amount;
        values[self.cell as usize] += amount - upper;
        values[self.cell as usize + 1] += upper;
    }
}

pub(in crate::solver::general) struct Network {
    /// The number of samples.
    pub width: usize,
    /// Job by job.
    pub choices: Vec<Choice>,
    /// Where each machine starts.
    pub sources: Vec<Spot>,
}

impl Network {
    pub const BYTES_PER_CHOICE: usize = size_of::<Choice>() + size_of::<f32>();

    pub fn jobs(&self) -> usize {
        self.choices.len() / self.width
    }

    fn choices_of(&self, job: usize) -> &[Choice] {
        &self.choices[job * self.width..][..self.width]
    }

    /// Prices at which a machine at each job's spot would as soon take it as not.
    pub fn neutral_prices(&self, spots: &[Spot]) -> Vec<f64> {
        let (mut gains, mut losses) = (vec![0.0; self.width + 1], vec![0.0; self.width + 1]);
        let mut prices = vec![0.0; spots.len()];
        for (job, spot) in spots.iter().enumerate().rev() {
            let choices = self.choices_of(job);
            for ((choice, loss), skipped) in choices.iter().zip(&mut losses).zip(&gains) {
                *loss = skipped - choice.landing.value(&gains)
                    + f64::from(choice.cost_to_take - choice.cost_to_skip);
            }
            prices[job] = spot.value(&losses);
            for ((choice, loss), gain) in choices.iter().zip(&losses).zip(&mut gains) {
                *gain += (prices[job] - loss).max(0.0) - f64::from(choice.cost_to_skip);
            }
        }
        prices
    }

    /// The prices less the machines' gains. A machine takes a job only in part if that gains or
    /// loses less than the job's `softness`; `parts` gets how much, for each choice.
    pub fn bound(&self, prices: &[f64], softness: &[f64], parts: &mut Vec<f32>) -> f64 {
        parts.resize(self.choices.len(), 0.0);
        let neutral = 1.0 / self.sources.len().max(2) as f64;
        let (mut later, mut gains) = (vec![0.0; self.width + 1], vec![0.0; self.width + 1]);
        for (job, parts) in parts.chunks_exact_mut(self.width).enumerate().rev() {
            let (price, softness) = (prices[job] + neutral * softness[job], softness[job]);
            let (inverse, half) = (1.0 / softness, softness / 2.0);
            for (((choice, part), gain), skipped) in self
                .choices_of(job)
                .iter()
                .zip(parts)
                .zip(&mut gains)
                .zip(&later)
            {
                let skipped = skipped - f64::from(choice.cost_to_skip);
                let lead =
                    price - f64::from(choice.cost_to_take) + choice.landing.value(&later) - skipped;
                let taken = (lead * inverse).clamp(0.0, 1.0);
                (*gain, *part) = (skipped + taken * (lead - half * taken), taken as f32);
            }
            std::mem::swap(&mut later, &mut gains);
        }
        prices.iter().sum::<f64>()
            - self
                .sources
                .iter()
                .map(|source| source.value(&later))
                .sum::<f64>()
    }

    /// For each job, 1 less the machines that take it: the slope of the bound against its price.
    pub fn shortages(&self, parts: &[f32]) -> Vec<f64> {
        let mut machines = vec![0.0; self.width + 1];
        self.sources
            .iter()
            .for_each(|source| source.add(1.0, &mut machines));
        let shortage = |(job, parts): (usize, &[f32])| {
            let mut taken = 0.0;
            // A job never leads to an earlier sample, so no machine is seen twice.
            for (cell, (choice, &part)) in self.choices_of(job).iter().zip(parts).enumerate().rev()
            {
                if part > 0.0 && machines[cell] > 1e-30 {
                    let moving = machines[cell] * f64::from(part);
                    (machines[cell], taken) = (machines[cell] - moving, taken + moving);
                    choice.landing.add(moving, &mut machines);
                }
            }
            1.0 - taken
        };
        parts
            .chunks_exact(self.width)
            .enumerate()
            .map(shortage)
            .collect()
    }
}
