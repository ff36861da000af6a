//! A_ε made fast. It keeps exactly the vectors that the reference keeps, in every layer, and on
//! the variants of the problem those that `general.rs` keeps.
//!
//! A state is m+1 rounded keys ([`key`]) and a back-pointer ([`history`]), whatever the length of
//! its numbers. Keys decide every comparison that their error bound allows; the rest are decided on
//! integers ([`exact`]). docs/performance.md gives the design and its measurements.

mod boxes;
mod columns;
mod exact;
mod history;
mod key;
mod meter;
mod partition;
mod ranking;
mod step;
#[cfg(test)]
mod tests;

use dashu_int::UBig;

use crate::baseline;
use crate::budget::{Budget, StopReason};
use crate::model::{Factor, Instance, Rational, Scaled, ScaledJob, Schedule};
use crate::outcome::LayerSizes;
use columns::{Columns, clock_entry};
use exact::Replay;
use history::{Child, History};
use key::{Format, Key, ZERO};
use meter::{Buffer, Claim, Done, Meter};
use partition::Partitions;
use ranking::{Candidate, Ranking};
pub(super) use step::Recursion;
use step::Step;

/// Some tens of microseconds of work, which is what waking a thread costs.
const GRAIN: usize = 4096;

/// What a job takes apart from its digits and its vectors: its factor, layer record and the like.
const BYTES_PER_JOB: u64 = 320;

/// Runs A_ε with this δ, and adds the sizes of each finished layer to `layers`.
pub(super) fn run(
    instance: &Instance,
    recursion: Recursion,
    delta: &Rational,
    budget: &Budget,
    layers: &mut Vec<LayerSizes>,
) -> Result<Schedule, StopReason> {
    let (jobs, machines) = (instance.jobs(), instance.machines());
    let meter = Meter::new(budget, GRAIN);
    let digit_bytes: u64 = instance.rates().iter().map(|rate| rate.bits() / 4).sum();
    let mut given = meter.claim(BYTES_PER_JOB * jobs as u64 + digit_bytes)?;
    let mut record = |sizes| {
        layers.push(sizes);
        budget.report("layers", layers.len() as u64, jobs as u64);
    };
    if machines == 1 {
        // Every layer is one vector, and so one part of each partition.
        (1..jobs).for_each(|_| record(trimmed_sizes(1, 1, vec![1], 1)));
        record(last_sizes(1));
        return Ok(baseline::round_robin(instance));
    }

    let (order, all_machines) = (instance.job_order(), Vec::from_iter(0..machines));
    let problem = Scaled::new(instance, &order, &all_machines, |bytes| given.grow(bytes))?;
    let format = Format::new(&problem, u32::MAX);
    let mut engine = Engine::new(&problem, recursion, delta, format, &meter)?;
    for _ in 1..jobs {
        record(engine.on_pool(Engine::next_layer)?);
    }
    let vector = engine.on_pool(|engine| engine.best_vector())?;
    record(last_sizes(engine.children()?));
    Ok(Schedule::from_vector(machines, &order, &vector))
}

fn trimmed_sizes(generated: usize, kept: usize, clocks: Vec<usize>, h: usize) -> LayerSizes {
    LayerSizes {
        generated,
        kept,
        clock_parts: clocks,
        objective_parts: Some(h),
    }
}

fn last_sizes(generated: usize) -> LayerSizes {
    LayerSizes {
        generated,
        kept: generated,
        clock_parts: Vec::new(),
        objective_parts: None,
    }
}

struct Job {
    step: Step,
    /// The same for equal jobs that follow each other.
    rank: u32,
}

/// What every task reads while the current layer Y'_j is trimmed.
struct Context<'a> {
    meter: &'a Meter<'a>,
    machines: usize,
    recursion: Recursion,
    format: Format,
    /// 1+δ.
    growth: Factor,
    growth_key: Key,
    jobs: Vec<Job>,
    /// Each machine's clock before the first job, exactly and as a key.
    starts: &'a [UBig],
    start_keys: Vec<Key>,
    /// Up to this layer no job takes time and the machines are alike, so all vectors tie.
    tied_layers: usize,
    keys_are_exact: bool,
    /// See [`key::tolerance`].
    tolerance: u64,
    history: History<'a>,
    replay: Replay<'a>,
}

/// A run on at least two machines, between two layers.
struct Engine<'a> {
    context: Context<'a>,
    keys: Columns<'a, Key>,
    partitions: Partitions<'a>,
    spare_keys: Buffer<'a, Key>,
    spare_members: Buffer<'a, u32>,
    /// The part counts handed out so far.
    records: Claim<'a>,
}

impl<'a> Engine<'a> {
    /// Step 1, given the jobs in their order.
    fn new(
        problem: &'a Scaled,
        recursion: Recursion,
        delta: &Rational,
        format: Format,
        meter: &'a Meter<'a>,
    ) -> Done<Self> {
        let growth = Factor::one_plus(delta);
        let (starts, machines) = (&problem.starts, problem.starts.len());
        let equal_runs = (0..).zip(problem.jobs.chunk_by(ScaledJob::eq));
        let jobs = equal_runs.flat_map(|(rank, run)| {
            let step = Step::new(&run[0], format, recursion);
            run.iter().map(move |_| Job { step, rank })
        });
        let machines_are_alike = starts.iter().all(|start| *start == starts[0]);
        let leaves_a_tie = |job: &&ScaledJob| machines_are_alike && job.is_instant();
        let context = Context {
            meter,
            machines,
            recursion,
            format,
            growth_key: format.key_of(&growth),
            growth,
            jobs: jobs.collect(),
            starts,
            start_keys: starts.iter().map(|time| format.key_of_time(time)).collect(),
            tied_layers: problem.jobs.iter().take_while(leaves_a_tie).count(),
            keys_are_exact: format.is_exact_for(problem),
            tolerance: key::tolerance(1, machines),
            history: History::new(machines, meter)?,
            replay: Replay::new(problem, recursion, meter)?,
        };
        Ok(Self {
            // The total load is not built on h_0, and in the other recursions that is 0.
            keys: Columns::initial(&context.start_keys, ZERO, meter)?,
            context,
            partitions: Partitions::new(machines, meter)?,
            spare_keys: meter.buffer(),
            spare_members: meter.buffer(),
            records: meter.claim(0)?,
        })
    }

    /// Moves a large layer to the thread pool once, rather than at each of its parallel loops.
    fn on_pool<R: Send>(&mut self, work: impl FnOnce(&mut Self) -> Done<R> + Send) -> Done<R> {
        if self.children()? <= self.context.meter.grain {
            return work(self);
        }
        rayon::scope(|_| work(self))
    }

    /// |Y'_j|. A layer too large to number would take over 100 GiB.
    fn children(&self) -> Done<usize> {
        let parents = self.context.history.parents().len();
        let children = parents.checked_mul(self.context.machines);
        let numbered = children.filter(|&children| children < Child::MAX as usize);
        numbered.ok_or(StopReason::MemoryLimit)
    }

    fn step(&self) -> Step {
        self.context.jobs[self.context.history.current() - 1].step
    }

    /// Step 2 for j < n: generates Y'_j and trims it to Y_j.
    fn next_layer(&mut self) -> Done<LayerSizes> {
        self.generate_and_partition()?;
        let kept = self.survivors()?;
        let clocks = self.partitions.clock_counts.clone();
        self.records.grow(size_of_val(&clocks[..]) as u64)?;
        let h = self.partitions.objective_count;
        let sizes = trimmed_sizes(self.children()?, kept.len(), clocks, h);
        self.keep(kept)?;
        Ok(sizes)
    }

    fn generate_and_partition(&mut self) -> Done {
        let (step, Context { history, meter, .. }) = (self.step(), &self.context);
        (self.keys).generate(step, history, &mut self.spare_keys, meter)?;
        self.partitions.update(&self.context, &self.keys)
    }

    fn survivors(&mut self) -> Done<Buffer<'a, Child>> {
        let (objectives, scratch) = (&self.keys.objective, &mut self.spare_members);
        boxes::survivors(&self.context, objectives, &self.partitions, scratch)
    }

    /// Closes the current layer with `kept` as Y_j.
    fn keep(&mut self, kept: Buffer<'a, Child>) -> Done {
        let context = &mut self.context;
        context.history.push(kept);
        context.tolerance = key::tolerance(context.history.current(), context.machines);
        context.replay.follow(&context.history)
    }

    /// Step 3. Y'_n, the largest layer, is scanned and never stored.
    fn best_vector(&self) -> Done<Vec<usize>> {
        let (context, step) = (&self.context, self.step());
        let (history, machines) = (&context.history, context.machines);
        let rows = context.meter.grain.div_ceil(machines);
        let runs = (0..).step_by(rows).zip(history.parents().chunks(rows));
        let finalists = context.meter.map(runs, self.children()?, |(first, run)| {
            let (mut ranking, mut best) = (Ranking::new(context), None);
            let mut objectives = vec![ZERO; machines];
            for (at, &parent) in (first..).zip(run) {
                step.specialise(
                    #[inline(always)]
                    |step| self.objectives_after(step, parent, &mut objectives),
                );
                for (child, &objective) in ((at * machines) as Child..).zip(&objectives) {
                    let candidate = Candidate { objective, child };
                    best = Some(best.map_or(Ok(candidate), |best| ranking.first(best, candidate))?);
                }
            }
            Ok(best.expect("a run holds a parent"))
        })?;
        let mut ranking = Ranking::new(context);
        let first = |best, &rival| ranking.first(best, rival);
        let best = finalists[1..].iter().try_fold(finalists[0], first)?;
        Ok(history.vector(best.child))
    }

    /// Writes h for each child of `parent`, a vector of the last layer that was generated.
    #[inline(always)]
    fn objectives_after(&self, step: Step, parent: Child, children: &mut [Key]) {
        let split = self.context.history.split(parent);
        let before = |clock: usize| self.keys.clocks[clock][clock_entry(clock, split)];
        let h = self.keys.objective[parent as usize];
        step.objectives(
            h,
            #[inline(always)]
            |clock| step.clocks(before(clock)),
            children,
        );
    }
}
