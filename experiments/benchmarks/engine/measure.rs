//! Rows, and how their time and memory are measured.

use std::process::Command;
use std::time::{Duration, Instant};

use ptct::{Algorithm, Budget, Family, Instance, Outcome, Rational, Status};

const SEED: u64 = 1;

/// Work is repeated until it has taken this long, and its fastest run counts.
const PATIENCE: Duration = Duration::from_secs(1);

/// With this, a row's name and a memory limit as arguments, the benchmark prints its peak memory.
pub const PEAK_FLAG: &str = "--peak-of";

/// An instance and an ε, named as `family,m,n,ε`.
pub struct Row {
    pub name: String,
    pub instance: Instance,
    pub epsilon: Rational,
}

impl Row {
    pub fn new(name: &str) -> Self {
        let parse = || {
            let mut fields = name.split(',');
            let family: Family = fields.next()?.parse().ok()?;
            let (machines, jobs) = (fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
            let epsilon = fields.next().unwrap_or("0").parse().ok()?;
            Some(Self {
                name: name.to_owned(),
                instance: family.instance(jobs, machines, SEED, &epsilon).ok()?,
                epsilon,
            })
        };
        parse().expect("a row is named like unit,2,20,1/10")
    }

    /// The first cells of a table row.
    pub fn cells(&self) -> String {
        let (family, numbers) = self.name.split_once(',').expect("the name was parsed");
        format!("| `{family}` | {}", numbers.replace(',', " | "))
    }

    /// The outcome, and the seconds of the fastest run.
    pub fn time(&self, algorithm: Algorithm, threads: usize) -> (Outcome, f64) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.expect("threads can be started");
        let (outcome, seconds) =
            pool.install(|| fastest(|| self.solve(algorithm, &Budget::default())));
        assert!(!matches!(outcome.status, Status::Stopped(_)));
        (outcome, seconds)
    }

    pub fn solve(&self, algorithm: Algorithm, budget: &Budget) -> Outcome {
        let outcome = ptct::solve(&self.instance, algorithm, &self.epsilon, budget);
        outcome.expect("the row is a valid request")
    }

    /// The peak resident bytes of a fresh process that runs `paper` on two threads; Linux only.
    pub fn peak_bytes(&self, limit: u64) -> Option<f64> {
        let mut child = Command::new(std::env::current_exe().ok()?);
        child.args([PEAK_FLAG, &self.name, &limit.to_string()]);
        let output = child.env("RAYON_NUM_THREADS", "2").output().ok()?;
        String::from_utf8(output.stdout).ok()?.trim().parse().ok()
    }

    /// The child's side of [`Self::peak_bytes`].
    pub fn print_peak(&self, limit: &str) -> Option<()> {
        let budget = Budget::default().with_memory_limit(limit.parse().ok()?);
        self.solve(Algorithm::Paper, &budget);
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:"))?;
        let kibibytes: u64 = peak.split_whitespace().next()?.parse().ok()?;
        println!("{}", kibibytes * 1024);
        Some(())
    }
}

/// The result of `work`, and the seconds of its fastest run.
pub fn fastest<T>(work: impl Fn() -> T) -> (T, f64) {
    let (began, mut best) = (Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        let result = std::hint::black_box(work());
        best = best.min(start.elapsed());
        if began.elapsed() >= PATIENCE {
            return (result, best.as_secs_f64());
        }
    }
}
