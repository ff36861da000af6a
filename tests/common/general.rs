//! Seeded small instances of every variant, rich in zeros, ties and fractions.

use ptct::{Algorithm, Budget, Extensions, Instance, Objective, Rational, solve};
use quickcheck::{Arbitrary, Gen};

use super::brute_force::{numbers_of, start_of};
use super::{number, one_to};

pub const OBJECTIVES: [Objective; 4] = [
    Objective::TotalCompletion,
    Objective::WeightedCompletion,
    Objective::Makespan,
    Objective::TotalLoad,
];

/// How the base times relate to the rates. Only [`Times::Arbitrary`] can give a conflict.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Times {
    /// p = α·s.
    NoBase,
    /// p = α(A + B·s).
    Proportional,
    /// p = b.
    Classical,
    /// b/α and α/(w(1+α)) both vary, and rise together.
    Agreeable,
    /// p = b + α·s. Under the two sums of completion times, most such instances have a conflict.
    Arbitrary,
}

impl Times {
    pub const ALL: [Self; 5] = [
        Self::NoBase,
        Self::Proportional,
        Self::Classical,
        Self::Agreeable,
        Self::Arbitrary,
    ];
}

/// `count` instances that cycle through all objectives and [`Times`], the same in every run.
/// Some have a conflict, and a few are the paper's problem.
pub fn instances(count: usize, most_jobs: usize, most_machines: usize) -> Vec<Instance> {
    let g = &mut Gen::from_size_and_seed(32, 2009);
    let draw_one = |at: usize| {
        let (jobs, machines) = (size(most_jobs, g), size(most_machines, g));
        draw(OBJECTIVES[at % 4], Times::ALL[at % 5], jobs, machines, g)
    };
    (0..count).map(draw_one).collect()
}

/// Those of [`instances`] that have no conflict, which are about 93 in 100.
pub fn solvable_instances(count: usize, most_jobs: usize, most_machines: usize) -> Vec<Instance> {
    let mut all = instances(count, most_jobs, most_machines);
    all.retain(|instance| instance.conflict().is_none());
    all
}

/// The larger of two draws, as the smallest instances leave little to decide.
fn size(most: usize, g: &mut Gen) -> usize {
    one_to(most, g).max(one_to(most, g))
}

/// One instance. Half of them have machines that start at different times.
pub fn draw(
    objective: Objective,
    times: Times,
    jobs: usize,
    machines: usize,
    g: &mut Gen,
) -> Instance {
    let [mut rates, mut base_times, mut weights] = [(); 3].map(|()| list(jobs, g));
    match times {
        Times::NoBase => base_times.fill(Rational::zero()),
        Times::Proportional => {
            let [fixed, growing] = [(); 2].map(|()| list(1, g).remove(0));
            base_times = rates.iter().map(|rate| rate * &fixed).collect();
            rates = rates.iter().map(|rate| rate * &growing).collect();
        }
        Times::Classical => rates.fill(Rational::zero()),
        Times::Agreeable => {
            rates.sort();
            base_times.sort();
            weights.sort_by(|one, other| other.cmp(one));
            for (job, rate) in rates.iter().enumerate() {
                base_times[job] = &base_times[job] * rate;
                weights[job] = &weights[job] * rate / (rate + Rational::one());
            }
        }
        Times::Arbitrary => {}
    }
    let mut numbers: Vec<_> = (0..jobs)
        .map(|job| [&rates, &base_times, &weights].map(|list| list[job].clone()))
        .collect();
    for job in 1..jobs {
        let other = one_to(job, g) - 1;
        match one_to(8, g) {
            1 => numbers[job] = numbers[other].clone(),
            2 => {}
            _ => numbers.swap(job, other),
        }
    }
    let starts = match one_to(4, g) {
        1 => vec![Rational::zero(); machines],
        2 => vec![list(1, g).remove(0); machines],
        _ => list(machines, g),
    };
    assemble(objective, &numbers, starts)
}

/// The instance with these rates, base times and weights. Starts of 0 become 1 if no job has a
/// base time, and weights are dropped unless the objective reads them.
pub fn assemble(
    objective: Objective,
    jobs: &[[Rational; 3]],
    mut starts: Vec<Rational>,
) -> Instance {
    let column = |at: usize| jobs.iter().map(|job| job[at].clone()).collect::<Vec<_>>();
    if column(1).iter().all(Rational::is_zero) {
        let zeros = starts.iter_mut().filter(|start| start.is_zero());
        zeros.for_each(|start| *start = Rational::one());
    }
    let machines = starts.len();
    let mut extensions = Extensions::default();
    extensions.objective = Some(objective);
    extensions.base_times = Some(column(1));
    extensions.weights = (objective == Objective::WeightedCompletion).then(|| column(2));
    extensions.start_times = Some(starts);
    Instance::extended(column(0), machines, Rational::one(), extensions).unwrap()
}

/// An instance from texts: `jobs` such as `"1 5 3, 1/2 0 1"` gives α, b and w of each job, and
/// `starts` such as `"0 3/2"` the start of each machine.
#[track_caller]
pub fn written(objective: Objective, jobs: &str, starts: &str) -> Instance {
    let numbers = |text: &str| text.split_whitespace().map(number).collect::<Vec<_>>();
    let jobs = jobs.split(',').map(|job| numbers(job).try_into().unwrap());
    assemble(objective, &jobs.collect::<Vec<_>>(), numbers(starts))
}

/// The crate's job order, which is how a baseline runs the jobs of an only machine.
pub fn job_order(instance: &Instance) -> Vec<usize> {
    let jobs = (0..instance.jobs()).map(|job| numbers_of(instance, job));
    let alone = assemble(
        instance.objective(),
        &Vec::from_iter(jobs),
        vec![Rational::one()],
    );
    let outcome = solve(
        &alone,
        Algorithm::RoundRobin,
        &Rational::one(),
        &Budget::default(),
    );
    outcome.unwrap().schedule.machines().concat()
}

/// Numbers of one style: small integers, close together so that A_ε merges states, or mixed.
fn list(length: usize, g: &mut Gen) -> Vec<Rational> {
    let style = one_to(4, g);
    let draw_one = |_| match (style, one_to(12, g)) {
        (_, 1) => Rational::zero(),
        (1, _) => Rational::from(one_to(4, g)),
        (2, _) => Rational::new(50 + one_to(6, g), 100),
        (_, 2) => Rational::from(one_to(9, g)) * Rational::from(10).pow(one_to(20, g) as u32),
        (_, 3) => Rational::new(one_to(9, g), 1_000_000),
        (_, 4..=6) => Rational::new(one_to(12, g), one_to(12, g)),
        (_, 7..=9) => Rational::new(one_to(100, g), 100),
        _ => Rational::from(one_to(20, g)),
    };
    (0..length).map(draw_one).collect()
}

/// Any variant that is small enough for the brute force. It may have a conflict.
#[derive(Debug, Clone)]
pub struct GeneralInstance<const JOBS: usize = 5, const MACHINES: usize = 3>(pub Instance);

impl<const JOBS: usize, const MACHINES: usize> Arbitrary for GeneralInstance<JOBS, MACHINES> {
    fn arbitrary(g: &mut Gen) -> Self {
        let objective = *g.choose(&OBJECTIVES).unwrap();
        let times = *g.choose(&Times::ALL).unwrap();
        Self(draw(objective, times, size(JOBS, g), size(MACHINES, g), g))
    }

    /// One job fewer, then one machine fewer.
    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        fn without_one<T: Clone>(all: &[T]) -> impl Iterator<Item = Vec<T>> {
            let others = (0..all.len()).map(|at| [&all[..at], &all[at + 1..]].concat());
            others.filter(|others| !others.is_empty())
        }
        let (instance, objective) = (&self.0, self.0.objective());
        let jobs = (0..instance.jobs()).map(|job| numbers_of(instance, job));
        let starts = (0..instance.machines()).map(|machine| start_of(instance, machine));
        let (jobs, starts): (Vec<_>, Vec<_>) = (jobs.collect(), starts.collect());
        let fewer_jobs = without_one(&jobs).map(|jobs| assemble(objective, &jobs, starts.clone()));
        let fewer_machines = without_one(&starts).map(|starts| assemble(objective, &jobs, starts));
        let smaller: Vec<_> = fewer_jobs.chain(fewer_machines).map(Self).collect();
        Box::new(smaller.into_iter())
    }
}

/// Makespans and total loads of a few jobs whose rates are alike, so that their number on a machine matters.
pub fn alike_instances(count: usize) -> Vec<Instance> {
    let g = &mut Gen::from_size_and_seed(32, 9);
    let draw = |at: usize| {
        let (jobs, machines) = (2 + one_to(3, g), 1 + one_to(2, g));
        let mut any = |numbers: &[&str]| number(g.choose(numbers).unwrap());
        let starts = (0..machines)
            .map(|_| any(&["1", "1", "3/2", "3"]))
            .collect();
        let job = |_| {
            [
                any(&["3", "3", "3", "25/8", "15"]),
                Rational::zero(),
                Rational::one(),
            ]
        };
        let objective = [Objective::Makespan, Objective::TotalLoad][at % 2];
        assemble(objective, &Vec::from_iter((0..jobs).map(job)), starts)
    };
    (0..count).map(draw).collect()
}
