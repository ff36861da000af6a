//! Any variant as one problem: jobs in a fixed order, each an affine map of its machine's clock.

use crate::model::{Instance, Objective, Rational, Schedule};
use crate::solver::float::Float;

/// A job that turns the clock f into f + rate·f + base, and pays `weight` times that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Link<Number = Float> {
    pub rate: Number,
    pub base: Number,
    pub weight: Number,
}

impl Link {
    #[inline]
    pub fn duration(&self, clock: Float) -> Float {
        self.rate * clock + self.base
    }

    #[inline]
    pub fn end(&self, clock: Float) -> Float {
        clock + self.duration(clock)
    }

    /// When it ends from `clock`, and what it adds to the cost if it is the last.
    #[inline]
    pub fn run(&self, clock: Float, terminal: Float) -> (Float, Float) {
        let duration = self.duration(clock);
        let end = clock + duration;
        (end, self.weight * end + terminal * duration)
    }

    pub fn factor(&self) -> Float {
        Float::ONE + self.rate
    }

    /// The base as a delay of the start.
    pub fn lead(&self) -> Float {
        self.base / self.factor()
    }

    /// About the clock from which the job ends at `end`, or 0.
    pub fn start_for(&self, end: Float) -> Float {
        (end - self.base) / self.factor()
    }

    /// An estimate of ln(1 + rate).
    pub fn growth(&self) -> f64 {
        match self.rate < Float::ONE {
            true => self.rate.to_f64().ln_1p(),
            false => self.factor().log2() * std::f64::consts::LN_2,
        }
    }

    /// Its part in the problem that runs backward, from the machines' ends to their starts.
    pub fn mirrored(&self) -> Self {
        Self {
            rate: self.rate,
            base: self.weight * self.factor(),
            weight: self.base / (Float::ONE + self.rate.up()).up(),
        }
    }
}

/// The cost is the sum of the links' payments, plus `terminal` times the machines' last clocks.
/// All floats are rounded down, which can only lower it.
pub(super) struct Chain<'a> {
    pub instance: &'a Instance,
    /// The jobs that can change the value, in running order.
    pub order: Vec<usize>,
    /// The others.
    idle: Vec<usize>,
    /// The machines, the earliest first.
    machines: Vec<usize>,
    /// Whether `links` and `starts` are those of the mirrored problem. The last jobs weigh most on
    /// a sum of completion times, and a search should place those first.
    pub is_backward: bool,
    pub links: Vec<Link>,
    /// Ascending.
    pub starts: Vec<Float>,
    pub terminal: Float,
}

impl<'a> Chain<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let sums = instance.objective().sums_completions();
        let is_backward = sums && instance.start_times().is_none();
        let size = |job: usize| {
            let link = floats(instance, job);
            link.rate + link.base + link.weight
        };
        // Where the order is free, the large jobs are placed first.
        let order = match is_backward {
            true => instance.job_order_with(size),
            false => instance.job_order_with(|job| std::cmp::Reverse(size(job))),
        };
        let (order, idle) = order.into_iter().partition(|&job| {
            let job = instance.job(job);
            !if sums {
                job.weight.is_zero()
            } else {
                job.rate.is_zero() && job.base_time.is_zero()
            }
        });
        let mut machines: Vec<usize> = (0..instance.machines()).collect();
        machines.sort_by_key(|&machine| instance.start_time(machine));
        Self::of(instance, order, idle, machines, is_backward)
    }

    fn of(
        instance: &'a Instance,
        order: Vec<usize>,
        idle: Vec<usize>,
        machines: Vec<usize>,
        is_backward: bool,
    ) -> Self {
        let mut chain = Self {
            instance,
            order,
            idle,
            machines,
            is_backward,
            links: Vec::new(),
            starts: Vec::new(),
            terminal: Float::ZERO,
        };
        let link = |rank| floats(instance, chain.job_at(rank));
        let oriented = |link: Link| if is_backward { link.mirrored() } else { link };
        chain.links = (0..chain.order.len()).map(link).map(oriented).collect();
        chain.starts = (0..instance.machines())
            .map(|machine| Float::from_rational(&chain.exact_start(machine)))
            .collect();
        chain.terminal = Float::from_rational(&chain.exact_terminal());
        chain
    }

    /// The same jobs in running order, whichever way this chain goes.
    pub fn forward(&self) -> Self {
        Self::of(
            self.instance,
            self.order.clone(),
            Vec::new(),
            self.machines.clone(),
            false,
        )
    }

    pub fn is_makespan(&self) -> bool {
        self.instance.objective() == Objective::Makespan
    }

    /// The position in `order` of a link, or the reverse.
    pub fn place_of(&self, rank: usize) -> usize {
        if self.is_backward {
            self.order.len() - 1 - rank
        } else {
            rank
        }
    }

    fn job_at(&self, rank: usize) -> usize {
        self.order[self.place_of(rank)]
    }

    pub fn exact_link(&self, rank: usize) -> Link<Rational> {
        let job = self.instance.job(self.job_at(rank));
        let (base, weight) = match self.is_backward {
            true => (
                job.delay_cost(),
                job.base_time / (job.rate + Rational::one()),
            ),
            false => (job.base_time.clone(), job.weight.clone()),
        };
        Link {
            rate: job.rate.clone(),
            base,
            weight,
        }
    }

    pub fn exact_start(&self, machine: usize) -> Rational {
        match self.is_backward {
            true => Rational::zero(),
            false => self.instance.start_time(self.machines[machine]).clone(),
        }
    }

    pub fn exact_terminal(&self) -> Rational {
        match self.is_backward {
            true => self.instance.t0().clone(),
            false => Rational::from(u32::from(!self.instance.objective().sums_completions())),
        }
    }

    /// How many machines can take part in a schedule whose value is below `bound`.
    pub fn machines_below(&self, bound: &Rational) -> usize {
        let is_usable =
            |&machine: &usize| !self.is_makespan() || self.instance.start_time(machine) < bound;
        self.machines.partition_point(is_usable)
    }

    /// The schedule that gives the link of each rank to the machine `vector[rank]`.
    pub fn schedule(&self, vector: &[usize]) -> Schedule {
        let placed = (0..vector.len()).map(|place| vector[self.place_of(place)]);
        // Jobs of no weight may go anywhere, but even a job of no length could end too late.
        let spread = if self.is_makespan() {
            1
        } else {
            self.machines.len()
        };
        let machines = placed.chain((0..self.idle.len()).map(|at| at % spread));
        let vector: Vec<usize> = machines.map(|machine| self.machines[machine]).collect();
        Schedule::from_vector(
            self.machines.len(),
            &[&self.order[..], &self.idle].concat(),
            &vector,
        )
    }
}

fn floats(instance: &Instance, job: usize) -> Link {
    let job = instance.job(job);
    let [rate, base, weight] = [job.rate, job.base_time, job.weight].map(Float::from_rational);
    Link { rate, base, weight }
}

/// For each link, the clock at which it starts on the machine `vector[rank]`; and the last clocks.
pub(super) fn clocks(
    links: &[Link],
    starts: &[Float],
    vector: &[usize],
) -> (Vec<Float>, Vec<Float>) {
    let mut ends = starts.to_vec();
    let run = |(link, &machine): (&Link, &usize)| {
        let start = ends[machine];
        ends[machine] = link.end(start);
        start
    };
    (links.iter().zip(vector).map(run).collect(), ends)
}
