//! The engine against the reference, on whole layers: every vector, value, part and survivor.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use quickcheck::{Arbitrary, Gen, QuickCheck};

use super::*;
use crate::family::{ExtensionRules, Family};
use crate::model::{Extensions, Objective};
use crate::paper::layer::Layer;
use crate::paper::{Variant, observe_reference};

/// Fraction bits and grain. The coarse keys and tiny grains send small instances down the exact and
/// the parallel paths.
const SETTINGS: [(u32, usize); 4] = [(u32::MAX, GRAIN), (u32::MAX, 1), (14, 5), (6, GRAIN)];

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

#[derive(Debug, Clone)]
struct Case {
    instance: Instance,
    epsilon: Rational,
}

impl Case {
    fn new(rates: &str, machines: usize, epsilon: &str) -> Self {
        let rates = rates.split(',').map(number).collect();
        Self {
            instance: Instance::new(rates, machines, Rational::one()).unwrap(),
            epsilon: number(epsilon),
        }
    }

    fn assert_agrees(&self) {
        let budget = Budget::default();
        let mut runs = vec![(Variant::Corrected, Recursion::of(&self.instance))];
        if self.instance.is_paper_problem() {
            runs.push((Variant::AsPrinted, Recursion::AsPrinted));
        }
        for (variant, recursion) in runs {
            let mut layers = Vec::new();
            let mut keep = |layer: &Layer| layers.push(layer.clone());
            let (instance, epsilon) = (&self.instance, &self.epsilon);
            let expected = observe_reference(instance, variant, epsilon, &budget, &mut keep);
            let found = crate::paper::solve(instance, variant, epsilon, &budget);
            assert_eq!(found, expected, "{self:?}");
            if instance.machines() == 1 {
                continue;
            }
            let delta = variant.steps().delta(epsilon, instance.jobs());
            for (threads, setting) in [1, 2].into_iter().cycle().zip(SETTINGS) {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
                let compare = || self.assert_layers(&layers, recursion, &delta, setting);
                pool.build().unwrap().install(compare);
            }
        }
    }

    fn assert_layers(
        &self,
        layers: &[Layer],
        recursion: Recursion,
        delta: &Rational,
        (bits, grain): (u32, usize),
    ) {
        let (instance, budget) = (&self.instance, Budget::default());
        let meter = Meter::new(&budget, grain);
        let problem = scaled(instance);
        let format = Format::new(&problem, bits);
        let mut engine = Engine::new(&problem, recursion, delta, format, &meter).unwrap();
        let units = units(instance);
        let (last, trimmed) = layers.split_last().unwrap();
        for layer in trimmed {
            let place = format!(
                "layer {}, {bits} bits, {recursion:?}, {self:?}",
                layer.number
            );
            let children = 0..engine.children().unwrap() as Child;
            let vectors: Vec<_> = children
                .map(|at| engine.context.history.vector(at))
                .collect();
            assert_eq!(engine.next_layer().unwrap(), layer.sizes(), "{place}");

            for (child, vector) in (0..).zip(&vectors) {
                let at = (layer.generated).binary_search_by(|state| state.x.cmp(vector));
                assert_child(&engine, child, (layer, at.expect(&place)), &units, &place);
            }
            let kept = engine.context.history.parents().iter();
            let kept: BTreeSet<_> = kept.map(|&child| &vectors[child as usize]).collect();
            assert_eq!(
                kept,
                layer.kept().map(|state| &state.x).collect(),
                "{place}"
            );
        }
        let best = last.generated.iter().min_by_key(|state| &state.h).unwrap();
        assert_eq!(engine.best_vector().unwrap(), best.x, "{self:?}");
    }
}

fn scaled(instance: &Instance) -> Scaled {
    let (order, machines) = (instance.job_order(), Vec::from_iter(0..instance.machines()));
    Scaled::new(instance, &order, &machines, |_| Ok::<_, ()>(())).unwrap()
}

/// What the engine counts as 1 in a clock, and in h.
fn units(instance: &Instance) -> [Rational; 2] {
    fn unit<'a>(numbers: impl Iterator<Item = &'a Rational>) -> Rational {
        let common = numbers.fold(BigInt::from(1), |common, each| common.lcm(each.denom()));
        Rational::new(1, common)
    }
    let starts = (0..instance.machines()).map(|machine| instance.start_time(machine));
    let time = match instance.scales_with_t0() {
        true => instance.t0().clone(),
        false => unit(starts.chain(instance.base_times().into_iter().flatten())),
    };
    let value = &time * unit(instance.weights().into_iter().flatten());
    [time, value]
}

/// Checks a vector's parts, and for some vectors that each key brackets the true value.
fn assert_child(
    engine: &Engine,
    child: Child,
    (layer, at): (&Layer, usize),
    units: &[Rational; 2],
    place: &str,
) {
    let (context, parts) = (&engine.context, &engine.partitions.parts);
    for (function, partition) in layer.partitions.iter().enumerate() {
        let (keys, parts, entry) = match engine.keys.clocks.get(function) {
            Some(keys) => {
                let entry = clock_entry(function, context.history.split(child));
                (keys, &parts.clocks[function], entry)
            }
            None => (&engine.keys.objective, &parts.objective, child as usize),
        };
        assert_eq!(parts[entry] as usize, partition.part_of[at], "{place}");
        if at.is_multiple_of(16) {
            let unit = &units[usize::from(function == context.machines)];
            let value = layer.generated[at].coordinate(function) / unit;
            let highest = keys[entry] + key::tolerance(layer.number, context.machines);
            let bracket = context.format.value(keys[entry])..=context.format.value(highest);
            assert!(bracket.contains(&value), "{place}");
        }
    }
}

fn below(bound: u32, g: &mut Gen) -> u32 {
    *g.choose(&(0..bound).collect::<Vec<_>>()).unwrap()
}

/// A rate of the given kind; `earlier` holds the rates so far and `growth` is 1+δ.
fn rate(kind: u32, earlier: &[Rational], growth: &Rational, g: &mut Gen) -> Rational {
    let one = Rational::one();
    let mut some_factor = || g.choose(earlier).map_or(one.clone(), |rate| rate + &one);
    match kind {
        // On a boundary, or 10⁻⁴⁰ to either side.
        0 | 1 => {
            let nudge = number("1e-40") * Rational::from(kind);
            let on_boundary = some_factor() * growth - &one;
            let sides = [&on_boundary + &nudge, &on_boundary - &nudge, on_boundary];
            g.choose(&sides).unwrap().clone()
        }
        // Equal rates, and equal products.
        2 => some_factor() - &one,
        3 => some_factor() * some_factor() - &one,
        4 => below(6, g).into(),
        5 => Rational::new(below(1000, g), 10_000),
        // Unrelated denominators.
        6 => Rational::new(below(90, g), *g.choose(&[7, 97, 1009, 65_537]).unwrap()),
        // Too small for any key to see.
        7 => number("1e-40") * Rational::from(below(9, g)),
        // 300 digits: close together, and two of them pass the range of `f64`.
        8 => (BigInt::from(10).pow(299) * (1 + below(2, g)) + below(9, g)).into(),
        _ => Rational::new(
            BigInt::from(7).pow(355) + below(9, g),
            BigInt::from(3).pow(628),
        ),
    }
}

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Self {
        let shapes = [(1, 6), (2, 8), (2, 8), (2, 7), (3, 5), (4, 4), (7, 3)];
        let (machines, most_jobs) = *g.choose(&shapes).unwrap();
        let epsilon = number(g.choose(&["1", "1", "2/3", "1/10", "1e-30"]).unwrap());
        let kinds = [below(10, g), below(8, g), below(5, g)];
        // The reference is slow on the longest numbers.
        let jobs = most_jobs - below(2, g) as usize - if kinds[0] >= 8 { most_jobs / 3 } else { 0 };
        let growth = Rational::one() + Variant::Corrected.steps().delta(&epsilon, jobs);
        let mut rates = Vec::new();
        for _ in 0..jobs {
            let kind = *g.choose(&kinds).unwrap();
            rates.push(rate(kind, &rates, &growth, g));
        }
        let t0 = number(g.choose(&["1", "1", "5/3", "1e-50"]).unwrap());
        let instance = Instance::new(rates, machines, t0).unwrap();
        Self { instance, epsilon }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let Self { instance, epsilon } = self.clone();
        Box::new((0..instance.jobs()).filter_map(move |job| {
            let mut rates = instance.rates().to_vec();
            rates.remove(job);
            Some(Self {
                instance: Instance::new(rates, instance.machines(), instance.t0().clone()).ok()?,
                epsilon: epsilon.clone(),
            })
        }))
    }
}

#[test]
fn layers_match_on_seeded_hard_cases() {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(32, 2008))
        .tests(400)
        .min_tests_passed(400)
        .quickcheck((|case: Case| case.assert_agrees()) as fn(Case));
}

/// `length` numbers of one or two kinds, some of them 0. A base time or a weight is hard in the
/// ways that a factor is.
fn hard_list(length: usize, growth: &Rational, g: &mut Gen) -> Vec<Rational> {
    let (kinds, mut rates) = ([below(9, g), below(5, g)], Vec::new());
    let draw = |_| {
        rates.push(rate(*g.choose(&kinds).unwrap(), &rates, growth, g));
        match below(6, g) {
            0 => Rational::zero(),
            _ => &rates[rates.len() - 1] + Rational::one(),
        }
    };
    (0..length).map(draw).collect()
}

/// A variant made from a hard case of the paper's problem, unless it is invalid or has a conflict.
fn hard_variant(objective: Objective, g: &mut Gen) -> Option<Case> {
    let Case { instance, epsilon } = Case::arbitrary(g);
    let (jobs, machines) = (instance.jobs(), instance.machines());
    let growth = Rational::one() + Variant::Corrected.steps().delta(&epsilon, jobs);
    let mut rates = instance.rates().to_vec();
    if below(4, g) == 0 {
        rates = (0..jobs).map(|_| below(3, g).into()).collect();
    }
    let base_times = match below(5, g) {
        0 => None,
        1 => Some(rates.iter().map(|rate| rate * number("7/3")).collect()),
        2 => Some(hard_list(jobs, &growth, g)),
        kind => {
            rates.fill(Rational::zero());
            let small = (0..jobs).map(|_| below(9, g).into()).collect();
            Some(if kind == 3 {
                small
            } else {
                hard_list(jobs, &growth, g)
            })
        }
    };
    let extensions = Extensions {
        objective: Some(objective),
        weights: (objective == Objective::WeightedCompletion).then(|| hard_list(jobs, &growth, g)),
        base_times,
        start_times: match below(4, g) {
            0 => None,
            1 => Some(vec![Rational::zero(); machines]),
            2 => Some((0..machines).map(|_| below(3, g).into()).collect()),
            _ => Some(hard_list(machines, &growth, g)),
        },
    };
    let instance = Instance::extended(rates, machines, instance.t0().clone(), extensions).ok()?;
    (instance.conflict().is_none()).then_some(Case { instance, epsilon })
}

#[test]
fn layers_match_on_seeded_hard_variants() {
    let g = &mut Gen::from_size_and_seed(32, 2009);
    for objective in Objective::ALL {
        let cases = std::iter::repeat_with(|| hard_variant(objective, g)).flatten();
        cases.take(100).for_each(|case| case.assert_agrees());
    }
}

#[test]
fn layers_match_on_the_families() {
    let epsilon = Rational::one();
    for (family, machines, jobs) in [
        ("int", 2, 12),
        ("int", 3, 7),
        ("unit", 2, 12),
        ("small", 2, 16),
        ("small", 3, 7),
        ("equal:1/3", 3, 12),
        ("bad", 2, 21),
        ("log-uniform:1e-20:1e20", 3, 6),
    ] {
        let family: Family = family.parse().unwrap();
        let instance = family.instance(jobs, machines, 1, &epsilon).unwrap();
        let epsilon = epsilon.clone();
        Case { instance, epsilon }.assert_agrees();
    }
}

#[test]
fn layers_match_on_drawn_variants() {
    for (family, machines, jobs, rules) in [
        ("unit", 2, 11, "weights=int"),
        ("unit", 2, 11, "base_times=proportional:9 t0=0,5"),
        ("small", 2, 12, "objective=makespan base_times=int t0=0"),
        (
            "small",
            3,
            7,
            "objective=total-load base_times=unit t0=0,0,1",
        ),
        ("equal:1/3", 3, 10, "objective=makespan t0=1,4/3,1"),
        ("equal:0", 3, 8, "objective=makespan base_times=int t0=0"),
        ("equal:0", 2, 11, "weights=int base_times=unit t0=0"),
    ] {
        let (family, epsilon) = (family.parse::<Family>().unwrap(), Rational::one());
        let plain = family.instance(jobs, machines, 1, &epsilon).unwrap();
        let instance = rules.parse::<ExtensionRules>().unwrap().apply(&plain, 1);
        let instance = instance.unwrap();
        Case { instance, epsilon }.assert_agrees();
    }
}

#[test]
fn boxes_stay_apart_when_their_codes_collide() {
    let instance = Case::new("1,1,2,2,3,5,5", 3, "1").instance;
    let (budget, delta) = (Budget::default(), number("1/16"));
    let meter = Meter::new(&budget, GRAIN);
    let problem = scaled(&instance);
    let format = Format::new(&problem, u32::MAX);
    let mut engine = Engine::new(&problem, Recursion::Corrected, &delta, format, &meter).unwrap();
    for _ in 1..instance.jobs() {
        engine.generate_and_partition().unwrap();
        let expected = engine.survivors().unwrap();
        // In base 2⁶⁴ − 1 every place value is ±1, so different boxes often share a code.
        engine.partitions.objective_count = usize::MAX;
        engine.partitions.clock_counts[1..].fill(usize::MAX);
        assert_eq!(*engine.survivors().unwrap(), *expected);
        engine.keep(expected).unwrap();
    }
}

#[test]
fn layers_match_for_one_job_many_machines_and_rates_of_zero() {
    Case::new("0,1,2", 50, "1").assert_agrees();
    Case::new("3", 4, "1").assert_agrees();
    Case::new("0,0,0,0,0,0", 3, "1e-30").assert_agrees();
}
