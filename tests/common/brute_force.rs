//! The optimum of any variant over every assignment and every order on every machine.
//!
//! It reads an instance's numbers and uses nothing else of the crate but its fractions.

use ptct::{Instance, Objective, Rational};

/// The rate, base time and weight of a job.
pub fn numbers_of(instance: &Instance, job: usize) -> [Rational; 3] {
    let or = |list: Option<&[Rational]>, usual: i32| list.map_or(usual.into(), |l| l[job].clone());
    [
        instance.rates()[job].clone(),
        or(instance.base_times(), 0),
        or(instance.weights(), 1),
    ]
}

pub fn start_of(instance: &Instance, machine: usize) -> Rational {
    let starts = instance.start_times();
    starts.map_or(instance.t0(), |all| &all[machine]).clone()
}

/// A machine after some jobs.
#[derive(Clone)]
struct Machine {
    clock: Rational,
    value: Rational,
}

impl Machine {
    fn idle(instance: &Instance, objective: Objective, machine: usize) -> Self {
        let clock = start_of(instance, machine);
        let value = match objective {
            Objective::TotalLoad => clock.clone(),
            _ => Rational::zero(),
        };
        Self { clock, value }
    }

    fn after(&self, instance: &Instance, objective: Objective, job: usize) -> Self {
        let [rate, base_time, weight] = numbers_of(instance, job);
        let clock = &self.clock + base_time + rate * &self.clock;
        let value = match objective {
            Objective::TotalCompletion => &self.value + &clock,
            Objective::WeightedCompletion => &self.value + weight * &clock,
            _ => clock.clone(),
        };
        Self { clock, value }
    }
}

fn combined(objective: Objective, values: impl Iterator<Item = Rational>) -> Rational {
    match objective {
        Objective::Makespan => values.max().unwrap(),
        _ => values.sum(),
    }
}

/// The value under `objective` of one list of jobs for each machine, found job by job.
pub fn simulate(instance: &Instance, objective: Objective, machines: &[Vec<usize>]) -> Rational {
    let values = machines.iter().enumerate().map(|(at, jobs)| {
        let idle = Machine::idle(instance, objective, at);
        let run = |machine: Machine, &job| machine.after(instance, objective, job);
        jobs.iter().fold(idle, run).value
    });
    combined(objective, values)
}

/// For each set of jobs, as a bit mask, the least value of `machine` over all orders of that set.
pub fn best_of_each_set(instance: &Instance, machine: usize) -> Vec<Rational> {
    let objective = instance.objective();
    let mut best: Vec<Option<Rational>> = vec![None; 1 << instance.jobs()];
    let mut open = vec![(0, Machine::idle(instance, objective, machine))];
    while let Some((set, machine)) = open.pop() {
        for job in (0..instance.jobs()).filter(|job| set >> job & 1 == 0) {
            open.push((set | 1 << job, machine.after(instance, objective, job)));
        }
        best[set] = best[set].take().into_iter().chain([machine.value]).min();
    }
    best.into_iter().flatten().collect()
}

/// The least value of any schedule. It takes about m·n!·e + mⁿ steps.
pub fn optimum(instance: &Instance) -> Rational {
    let (jobs, machines) = (instance.jobs() as u32, instance.machines());
    let best: Vec<_> = (0..machines)
        .map(|machine| best_of_each_set(instance, machine))
        .collect();
    let value = |code: usize| {
        let mut sets = vec![0; machines];
        (0..jobs).for_each(|job| sets[code / machines.pow(job) % machines] |= 1 << job);
        let values = best.iter().zip(sets).map(|(best, set)| best[set].clone());
        combined(instance.objective(), values)
    };
    (0..machines.pow(jobs)).map(value).min().unwrap()
}
