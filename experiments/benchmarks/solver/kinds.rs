//! The instances of the stress benchmark. A seed fixes the kind, its parameters, n, m and the rates.

use ptct::{Family, Instance, Rational};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// The families whose rates an instance mixes.
pub type Recipe = fn(&mut Draw) -> Vec<String>;

pub const KINDS: [(&str, Recipe); 12] = [
    ("two types", |draw| draw.types(2)),
    ("three to five types", |draw| {
        let count = draw.whole(3, 5);
        draw.types(count)
    }),
    ("neighbouring integers", |draw| {
        let low = draw.between(2.0, 1000.0) as usize;
        let rates = (low..=low + draw.between(1.0, 30.0) as usize).map(|rate| format!(":{rate}"));
        vec![format!("choice{}", rates.collect::<String>())]
    }),
    ("narrow band", |draw| {
        vec![format!(
            "clusters:{}:{}",
            draw.short(1e-4, 0.3),
            draw.rate()
        )]
    }),
    ("bell curve", |draw| {
        let low = draw.between(0.01, 1000.0);
        let high = low * (1.0 + draw.between(0.02, 30.0));
        vec![format!("bell:{low:.3e}:{high:.3e}")]
    }),
    ("clusters", |draw| {
        let width = draw.short(1e-3, 0.2);
        let clusters = 0..draw.whole(2, 5);
        let cluster = |_| format!("clusters:{width}:{}", draw.rate());
        clusters.map(cluster).collect()
    }),
    ("ladder", |draw| {
        let ratio = ["1.1", "1.5", "2", "2", "3", "10"][draw.whole(0, 5)];
        vec![format!("ladder:{ratio}:{}", draw.whole(2, 30))]
    }),
    ("ladder of rates", |draw| {
        let (ratio, first) = ([2u64, 3, 10][draw.whole(0, 2)], draw.whole(0, 3));
        let rungs = 0..draw.whole(3, 12) as u32;
        let rates = rungs.map(|rung| format!(":{}e-{first}", ratio.pow(rung)));
        vec![format!("choice{}", rates.collect::<String>())]
    }),
    ("heavy tail", |draw| match draw.whole(0, 1) {
        0 => vec![format!("heavy-tail:{}", draw.short(1e-3, 100.0))],
        _ => vec![format!(
            "log-uniform:1e-{}:1e{}",
            draw.whole(0, 6),
            draw.whole(1, 9)
        )],
    }),
    ("many zeros", |draw| {
        let mut others = KINDS[draw.whole(0, 8)].1(draw);
        others.extend(vec!["equal:0".to_owned(); 2 * others.len()]);
        others
    }),
    ("tiny with huge", |draw| {
        let (tiny, huge) = (draw.short(1e-6, 0.05), draw.short(100.0, 1e12));
        let [one, other] = [(); 2].map(|()| ["0", "0.1", "9"][draw.whole(0, 2)]);
        vec![
            format!("clusters:{one}:{tiny}"),
            format!("clusters:{other}:{huge}"),
        ]
    }),
    ("int, unit, small", |draw| {
        vec![["int", "unit", "small"][draw.whole(0, 2)].to_owned()]
    }),
];

/// Kinds that were made up afterwards, to break the solver.
pub const OTHER_KINDS: [(&str, Recipe); 8] = [
    ("six to twenty types", |draw| {
        let count = draw.whole(6, 20);
        draw.types(count)
    }),
    ("two kinds mixed", |draw| {
        let kinds = [(); 2].map(|()| KINDS[draw.whole(0, KINDS.len() - 1)].1);
        kinds.into_iter().flat_map(|kind| kind(draw)).collect()
    }),
    ("astronomical", |draw| {
        let low = draw.whole(3, 30);
        vec![format!("log-uniform:1e{low}:1e{}", low + draw.whole(1, 30))]
    }),
    ("astronomical types", |draw| {
        let types = 0..draw.whole(2, 5);
        types
            .map(|_| format!("equal:{}", draw.short(1e3, 1e30)))
            .collect()
    }),
    ("band with outliers", |draw| {
        let band = format!("clusters:{}:{}", draw.short(1e-3, 0.1), draw.rate());
        [
            vec![band; 8],
            vec![format!("log-uniform:1:1e{}", draw.whole(2, 20))],
        ]
        .concat()
    }),
    ("blurred ladder", |draw| {
        let width = draw.short(1e-3, 0.1);
        let rungs = 1..=draw.whole(2, 6) as u32;
        rungs
            .map(|rung| format!("clusters:{width}:{}", 30u64.pow(rung) - 1))
            .collect()
    }),
    ("all but equal", |draw| {
        vec![format!(
            "clusters:{}:{}",
            draw.short(1e-18, 1e-6),
            draw.rate()
        )]
    }),
    ("simple fractions", |draw| {
        let fractions = 0..draw.whole(2, 12);
        let fraction = |_| format!("equal:{}/{}", draw.whole(1, 30), draw.whole(1, 13));
        fractions.map(fraction).collect()
    }),
];

pub struct Case {
    pub kind: &'static str,
    /// The families, each with its number of jobs.
    pub recipe: String,
    pub instance: Instance,
}

/// n is log-uniform on 10..5000, and n/m on 1.1..1000 as far as two machines remain.
pub fn case(kinds: &[(&'static str, Recipe)], seed: u64) -> Case {
    let mut draw = Draw(ChaCha8Rng::seed_from_u64(seed));
    let (kind, recipe) = kinds[seed as usize % kinds.len()];
    let jobs = draw.between(10.0, 5000.0).round();
    let machines = (jobs / draw.between(1.1, (jobs / 2.0).min(1000.0))).round() as usize;
    let families = recipe(&mut draw);
    let skew = [3.0, 100.0][draw.whole(0, 1)];
    let shares: Vec<f64> = families.iter().map(|_| draw.between(1.0, skew)).collect();
    let (mut rates, mut parts) = (Vec::new(), Vec::new());
    for (index, family) in families.iter().enumerate() {
        let reached = shares[..=index].iter().sum::<f64>() / shares.iter().sum::<f64>();
        let count = (jobs * reached).round() as usize - rates.len();
        let parsed: Family = family.parse().unwrap();
        if let Ok(part) = parsed.instance(count, 1, draw.0.next_u64(), &Rational::one()) {
            rates.extend_from_slice(part.rates());
            parts.push(format!("{count} × {family}"));
        }
    }
    Case {
        kind,
        recipe: parts.join(", "),
        instance: Instance::new(rates, machines, Rational::one()).unwrap(),
    }
}

pub struct Draw(ChaCha8Rng);

impl Draw {
    fn whole(&mut self, low: usize, high: usize) -> usize {
        low + (self.0.next_u64() % (high - low + 1) as u64) as usize
    }

    /// Log-uniform.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(f64::from(self.0.next_u32()) / f64::from(u32::MAX))
    }

    /// Log-uniform, to two digits.
    fn short(&mut self, low: f64, high: f64) -> String {
        format!("{:.1e}", self.between(low, high))
    }

    /// Round numbers matter: their factors are often powers of one another.
    fn rate(&mut self) -> String {
        const ROUND: [&str; 12] = [
            "0.01", "0.1", "0.5", "1", "3", "7", "9", "10", "99", "100", "999", "1e6",
        ];
        match self.whole(0, 2) {
            0 => ROUND[self.whole(0, ROUND.len() - 1)].to_owned(),
            1 => self.whole(1, 100).to_string(),
            _ => self.short(0.01, 1e4),
        }
    }

    fn types(&mut self, count: usize) -> Vec<String> {
        (0..count)
            .map(|_| format!("equal:{}", self.rate()))
            .collect()
    }
}
