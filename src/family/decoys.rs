//! The family of Theorem 4 in docs/worst-case.md, in that page's notation.

use crate::model::{InstanceError, MAX_DIGITS, Rational};

/// The shape of the member with a given m and n.
pub(super) struct Decoys {
    machines: usize,
    jobs: usize,
    /// k: the digits that number the steps.
    digits: u32,
    /// T: all but the first cost a factor of nearly q.
    pub steps: u32,
}

impl Decoys {
    /// Takes the fewest digits, which leaves the most jobs for steps.
    pub(super) fn new(machines: usize, jobs: usize) -> Option<Self> {
        if machines < 3 || jobs < machines + 9 {
            return None;
        }
        let steps = |digits: u32| (jobs - machines - 2) as u32 - 2 * digits;
        let digits = (2..).find(|&digits| steps(digits) <= 1 << digits)?;
        Some(Self {
            machines,
            jobs,
            digits,
            steps: steps(digits),
        })
    }

    pub(super) fn factors(
        &self,
        q: &Rational,
        slack: &Rational,
    ) -> Result<Vec<Rational>, InstanceError> {
        let (one, n) = (Rational::one(), self.jobs as u32);
        let hair = slack * (q - &one) / Rational::from(4 * n);
        let least_base = Rational::from(n) * Rational::from(4).pow(n) / &hair;
        let base_bits = (least_base.numer() / least_base.denom()).bits();
        let (terms, largest) = self.degrees();
        // The degrees run into the thousands, so the length is checked before any power is taken.
        if (u64::from(largest) * base_bits) as f64 * std::f64::consts::LOG10_2 > MAX_DIGITS as f64 {
            return Err(InstanceError::RateTooLong(self.jobs - 1));
        }
        let base = Rational::from(2).pow(base_bits as u32);
        let lambda = &one + hair;
        let factor = |(degree, role)| {
            base.pow(degree)
                * match role {
                    Role::Plain => one.clone(),
                    Role::Two { digit } => &one / lambda.pow(2 << digit),
                    Role::Marker => &one / q.pow(2),
                    Role::Step { number } => (q / &lambda).pow(number),
                    Role::Judge => &base / Rational::from(2).pow(n),
                }
        };
        Ok(terms.into_iter().map(factor).collect())
    }

    /// The degree and role of each job in ascending order, and the largest degree.
    fn degrees(&self) -> (Vec<(u32, Role)>, u32) {
        let unit = 4u32.pow(self.digits);
        let ones = (unit - 1) / 3;
        let mut jobs = Vec::new();
        for digit in 0..self.digits {
            let place = 4u32.pow(digit);
            jobs.extend([(place, Role::Plain), (2 * place, Role::Two { digit })]);
        }
        jobs.push((unit, Role::Marker));
        jobs.extend([unit + ones, 4 * unit].map(|degree| (degree, Role::Plain)));
        for number in 1..=self.steps {
            let bit = |digit| ((self.steps - number) >> digit & 1) * 4u32.pow(digit);
            let code: u32 = (0..self.digits).map(bit).sum();
            jobs.push((7 * unit - code, Role::Step { number }));
        }
        let target = 8 * unit + ones;
        let full = jobs.iter().map(|(degree, _)| degree).sum::<u32>() - target - unit;
        jobs.extend([(full - target, Role::Judge), (full - unit, Role::Plain)]);
        jobs.extend((3..self.machines).map(|_| (full, Role::Plain)));
        let largest = jobs.last().map_or(0, |(degree, _)| *degree);
        (jobs, largest)
    }
}

/// What multiplies a job's power of K.
enum Role {
    Plain,
    Two { digit: u32 },
    Marker,
    Step { number: u32 },
    Judge,
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs of A_ε reach only k = 2, so the counting behind the proof is checked for more digits.
    #[test]
    fn only_the_sets_that_the_proof_lists_have_its_degrees() {
        for (machines, jobs) in (12..=45).flat_map(|n| [(3, n), (5, n + 2)]) {
            let decoys = Decoys::new(machines, jobs).unwrap();
            let degrees = decoys.degrees().0.into_iter();
            let degrees: Vec<usize> = degrees.map(|(degree, _)| degree as usize).collect();
            assert!(degrees.is_sorted() && degrees.len() == jobs);

            let unit = 4usize.pow(decoys.digits);
            let target = 8 * unit + (unit - 1) / 3;
            let mut sets = vec![0u64; target + unit + 1];
            sets[0] = 1;
            for &degree in &degrees {
                (degree..sets.len())
                    .rev()
                    .for_each(|sum| sets[sum] += sets[sum - degree]);
            }
            let steps = u64::from(decoys.steps);
            let counts = [unit, target, target + unit].map(|degree| sets[degree]);
            assert_eq!(counts, [1, 2 * steps, steps], "{machines} {jobs}");
        }
    }
}
