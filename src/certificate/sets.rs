//! The first half of the set rule: a schedule that costs less than the bound uses listed sets only.

use super::number::Number;
use super::price::Prices;

/// The jobs of one factor.
pub(super) struct Kind {
    factor: Number,
    pub jobs: usize,
    /// How many jobs have a smaller factor.
    below: usize,
}

/// What one machine runs.
pub(super) struct Set {
    pub cost: Number,
    /// The least kind in it, and how often. The empty set has the number of kinds, 0 times.
    kind: usize,
    copies: usize,
    /// The set of its other jobs.
    rest: usize,
    /// By descending kind.
    children: Vec<usize>,
}

pub(super) struct Family {
    pub kinds: Vec<Kind>,
    /// The first is empty.
    pub sets: Vec<Set>,
}

impl Family {
    pub fn new(factors: &[Number], listed: &[(usize, usize)]) -> Result<Self, String> {
        let kinds = factors.chunk_by(|a, b| a == b).scan(0, |seen, equal| {
            let (factor, jobs, below) = (equal[0].clone(), equal.len(), *seen);
            *seen += jobs;
            Some(Kind {
                factor,
                jobs,
                below,
            })
        });
        let kinds: Vec<Kind> = kinds.collect();
        let empty = Set {
            cost: Number::whole(0),
            kind: kinds.len(),
            copies: 0,
            rest: 0,
            children: Vec::new(),
        };
        let mut family = Self {
            kinds,
            sets: vec![empty],
        };
        // From the empty set to the latest one.
        let mut path = vec![0];
        for (&(parent, kind), number) in listed.iter().zip(1..) {
            while path.pop_if(|last| *last != parent).is_some() {}
            if path.is_empty() {
                return Err(format!("set {number} is not in depth-first order"));
            }
            family
                .add(parent, kind)
                .map_err(|cause| format!("set {number} {cause}"))?;
            path.push(number);
        }
        Ok(family)
    }

    fn add(&mut self, parent: usize, kind: usize) -> Result<(), &'static str> {
        let (number, from) = (self.sets.len(), &self.sets[parent]);
        if kind >= self.kinds.len() || kind > from.kind || self.spare(from, kind) == 0 {
            return Err("adds a job that its parent cannot take");
        }
        if from
            .children
            .last()
            .is_some_and(|&elder| self.sets[elder].kind <= kind)
        {
            return Err("is not in depth-first order");
        }
        let (copies, rest) = if kind == from.kind {
            (from.copies + 1, from.rest)
        } else {
            (1, parent)
        };
        let cost = &self.kinds[kind].factor * &(&Number::whole(1) + &from.cost);
        self.sets.push(Set {
            cost,
            kind,
            copies,
            rest,
            children: Vec::new(),
        });
        self.sets[parent].children.push(number);
        Ok(())
    }

    /// The jobs of `kind`, which is at most the set's least, that are not in it.
    fn spare(&self, set: &Set, kind: usize) -> usize {
        self.kinds[kind].jobs - if kind == set.kind { set.copies } else { 0 }
    }

    /// The kinds in a set, ascending, each with its number of jobs.
    pub fn members(&self, set: usize) -> impl Iterator<Item = (usize, usize)> {
        std::iter::successors(Some(&self.sets[set]), |set| Some(&self.sets[set.rest]))
            .take_while(|set| set.copies > 0)
            .map(|set| (set.kind, set.copies))
    }

    pub fn check_complete(
        &self,
        prices: &Prices,
        machines: usize,
        bound: &Number,
    ) -> Result<(), String> {
        if !prices.by_factor {
            return Err("two jobs of one kind have different prices".to_owned());
        }
        let others =
            &Number::whole(machines - 1) * &prices.gain(prices.of_jobs.len(), &Number::whole(0));
        // β(S, r) ≥ B is Σμ + c(S) ≥ owed + G_r(c(S)), where owed = B + others + μ(S).
        let mut pending = vec![(0, bound + &others)];
        while let Some((number, owed)) = pending.pop() {
            let set = &self.sets[number];
            let owed_with = |kind: usize| &owed + &prices.of_jobs[self.kinds[kind].below];
            let slack = |cost: &Number, owed: &Number| (&prices.total + cost).minus(owed);
            let excused = |slack: &Option<Number>, jobs, cost: &Number| {
                slack
                    .as_ref()
                    .is_some_and(|slack| *slack >= prices.gain(jobs, cost))
            };
            let (own_slack, weight) = (slack(&set.cost, &owed), &Number::whole(1) + &set.cost);
            let mut listed = set
                .children
                .iter()
                .map(|&child| self.sets[child].kind)
                .peekable();
            for (kind, Kind { factor, below, .. }) in
                self.kinds.iter().enumerate().take(set.kind + 1).rev()
            {
                let spare = self.spare(set, kind);
                if spare == 0 {
                    continue;
                }
                if excused(&own_slack, below + spare, &set.cost) {
                    break;
                }
                if listed.next_if_eq(&kind).is_some() {
                    continue;
                }
                let cost = factor * &weight;
                if !excused(&slack(&cost, &owed_with(kind)), below + spare - 1, &cost) {
                    return Err(format!(
                        "set {number} with a job of kind {kind} is neither listed nor ruled out"
                    ));
                }
            }
            pending.extend(
                set.children
                    .iter()
                    .map(|&child| (child, owed_with(self.sets[child].kind))),
            );
        }
        Ok(())
    }
}
