//! Each statement of docs/worst-case.md, checked against the layers and results of A_ε itself.

use super::moves::Moves;
use super::{Setting, Subject};
use crate::budget::Budget;
use crate::family::Construction;
use crate::model::{Instance, Rational};
use crate::paper::layer::Layer;
use crate::paper::reference::extend;
use crate::paper::state::State;
use crate::paper::{Variant, observe_reference};
use crate::{Algorithm, solve};

/// Every pairing of these sizes (m, n) with a large and a small ε.
fn settings(subject: Subject, sizes: &[(usize, usize)]) -> Vec<Setting> {
    let epsilons = [Rational::one(), Rational::new(1, 100)];
    let mut settings = Vec::new();
    for &(machines, jobs) in sizes {
        let setting = |epsilon| Setting::new(subject, machines, jobs, epsilon).unwrap();
        settings.extend(epsilons.iter().map(setting));
    }
    settings
}

/// The theorems' largest slack, where their conditions are tightest, and a small one.
fn slacks() -> [Rational; 2] {
    [Rational::new(1, 2), Rational::new(1, 10_000)]
}

/// Sorted rates rich in near ties: the families, their neighbours, and starts of the search.
fn hard_rates(setting: &Setting) -> Vec<Vec<Rational>> {
    let mut moves = Moves::new(&setting.target(), 0);
    let slack = &slacks()[1];
    let mut all = vec![
        setting.construct(setting.default_family(), slack).unwrap(),
        (Construction::SlowJobs.rates(setting.machines, setting.jobs, &setting.q(), slack))
            .unwrap(),
    ];
    for round in 0..10 {
        all.extend([
            moves.neighbour(&all[round % 2]),
            moves.stairs(),
            moves.levels(),
        ]);
    }
    all
}

fn ratio(setting: &Setting, rates: Vec<Rational>) -> Rational {
    setting.measure(rates, &Budget::default()).unwrap().ratio
}

/// The family's limit, and the ratio of its member.
fn limit_and_ratio(setting: &Setting, family: Construction, slack: &Rational) -> [Rational; 2] {
    let rates = setting.construct(family, slack).unwrap();
    [setting.limit(family).unwrap(), ratio(setting, rates)]
}

fn instance(setting: &Setting, rates: &[Rational]) -> Instance {
    Instance::new(rates.to_vec(), setting.machines, Rational::one()).unwrap()
}

fn layers(setting: &Setting, rates: &[Rational], variant: Variant) -> Vec<Layer> {
    let (instance, budget) = (instance(setting, rates), Budget::default());
    let mut layers = Vec::new();
    let mut keep = |layer: &Layer| layers.push(layer.clone());
    observe_reference(&instance, variant, &setting.epsilon, &budget, &mut keep).unwrap();
    layers
}

/// Every vector for these jobs, with nothing trimmed.
fn all_states(setting: &Setting, rates: &[Rational], variant: Variant) -> Vec<State> {
    let start = vec![State::initial(&instance(setting, rates))];
    rates.iter().fold(start, |states, rate| {
        let children = states.iter().flat_map(|state| {
            (0..setting.machines).map(move |k| extend(state, rate, k, variant.steps()))
        });
        children.collect()
    })
}

/// The clocks in ascending order, then h.
fn profile(state: &State) -> Vec<&Rational> {
    let mut values: Vec<&Rational> = state.f.iter().collect();
    values.sort();
    values.push(&state.h);
    values
}

fn covers(layer: &Layer, states: &[State], factor: &Rational) -> bool {
    states.iter().all(|state| {
        let limits: Vec<_> = profile(state).into_iter().map(|x| x * factor).collect();
        let within = |kept| profile(kept).into_iter().zip(&limits).all(|(y, x)| y <= x);
        layer.kept().any(within)
    })
}

#[test]
fn lemma_1_and_theorem_1_give_the_factor_with_which_each_layer_covers() {
    let exponents = [
        (Variant::Corrected, [0, 1, 1, 2]),
        (Variant::AsPrinted, [0, 1, 2, 3]),
    ];
    for setting in settings(Subject::Paper, &[(2, 5), (3, 5)]) {
        for rates in hard_rates(&setting) {
            for (variant, exponents) in exponents {
                for (layer, exponent) in layers(&setting, &rates, variant).iter().zip(exponents) {
                    let states = all_states(&setting, &rates[..layer.number], variant);
                    let factor = setting.q().pow(exponent);
                    assert!(covers(layer, &states, &factor), "{variant:?} {rates:?}");
                }
            }
        }
    }
}

#[test]
fn lemma_2_slow_jobs_leave_one_state_that_is_a_list_schedule() {
    for setting in settings(Subject::Paper, &[(2, 9), (3, 9), (4, 9)]) {
        let share = |eighths: i32| setting.delta() * Rational::new(eighths, 8);
        let rates = [0, 1, 1, 3, 4, 7, 8, 8, 8].map(share);
        let mut before = vec![Rational::one(); setting.machines];
        for layer in &layers(&setting, &rates, Variant::Corrected)[..8] {
            assert_eq!(layer.survivors.len(), 1);
            let state = layer.kept().next().unwrap();
            let chosen = &before[*state.x.last().unwrap()];
            assert_eq!(Some(chosen), before.iter().min());
            before = state.f.clone();
        }
    }
}

#[test]
fn lemma_3_both_versions_are_optimal_with_a_machine_for_each_job() {
    for setting in settings(Subject::Paper, &[(2, 3), (2, 4)]) {
        for rates in hard_rates(&setting) {
            let alone: Rational = rates.iter().map(|rate| rate + Rational::one()).sum();
            let instance = Instance::new(rates, 4, Rational::one()).unwrap();
            for algorithm in [Algorithm::Paper, Algorithm::AsPrinted] {
                let outcome = solve(&instance, algorithm, &setting.epsilon, &Budget::default());
                assert_eq!(outcome.unwrap().total, alone, "{algorithm} {instance:?}");
            }
        }
    }
}

#[test]
fn theorems_1_and_5_no_ratio_passes_the_upper_bound() {
    let sizes = [(2, 3), (2, 4), (2, 5), (2, 7), (3, 4), (3, 5), (4, 5)];
    for subject in [Subject::Paper, Subject::AsPrinted] {
        for setting in settings(subject, &sizes) {
            for rates in hard_rates(&setting) {
                let ratio = ratio(&setting, rates.clone());
                assert!(ratio <= setting.upper_bound(), "{setting:?} {rates:?}");
            }
        }
    }
}

#[test]
fn theorem_2_the_job_that_runs_alone_is_always_the_latest() {
    for setting in settings(Subject::Paper, &[(2, 10)]) {
        let rates = setting
            .construct(Construction::Staircase, &slacks()[0])
            .unwrap();
        for layer in &layers(&setting, &rates, Variant::Corrected)[2..9] {
            let alone = layer.kept().flat_map(|state| {
                let on = move |k| (0..layer.number).filter(move |&job| state.x[job] == k);
                (0..2).filter(move |&k| on(k).count() == 1).flat_map(on)
            });
            assert_eq!(alone.collect::<Vec<_>>(), [layer.number - 1; 2]);
        }
    }
}

#[test]
fn theorems_1_and_2_meet_on_two_machines() {
    for setting in settings(Subject::Paper, &[(2, 3), (2, 4), (2, 5), (2, 8), (2, 11)]) {
        for slack in slacks() {
            let [limit, ratio] = limit_and_ratio(&setting, setting.default_family(), &slack);
            assert_eq!(limit, setting.upper_bound());
            assert!(ratio <= limit, "{setting:?}");
            assert!(ratio >= limit / (Rational::one() + slack));
        }
    }
}

#[test]
fn theorem_3_slow_jobs_near_their_limit() {
    for setting in settings(Subject::Paper, &[(2, 9), (3, 4), (3, 7), (3, 8), (4, 6)]) {
        for slack in slacks() {
            let [limit, ratio] = limit_and_ratio(&setting, Construction::SlowJobs, &slack);
            assert!(ratio >= limit / (Rational::one() + slack), "{setting:?}");
        }
    }
}

#[test]
fn theorem_4_decoys_near_their_limit() {
    for setting in settings(Subject::Paper, &[(3, 12), (3, 13)]) {
        for slack in slacks() {
            let [limit, ratio] = limit_and_ratio(&setting, Construction::Decoys, &slack);
            assert_eq!(limit, setting.q().pow(setting.jobs as u32 - 10));
            assert!(ratio <= limit, "{setting:?}");
            assert!(ratio >= limit / (Rational::one() + slack), "{setting:?}");
        }
    }
}

#[test]
fn theorem_4_lifts_the_lower_bound_once_n_is_large() {
    for (jobs, exponent) in [(13, 4), (17, 5), (18, 6), (19, 7), (29, 15), (1000, 974)] {
        let setting = Setting::new(Subject::Paper, 3, jobs, &Rational::one()).unwrap();
        assert_eq!(setting.lower_bound(), setting.q().pow(exponent), "{jobs}");
    }
}

#[test]
fn theorem_5_the_printed_objective_lies_between_the_total_and_a_multiple_of_the_optimum() {
    for setting in settings(Subject::AsPrinted, &[(2, 3), (2, 6), (3, 4)]) {
        let (m, n) = (setting.machines, setting.jobs);
        for rates in hard_rates(&setting) {
            let objective = |variant| -> Vec<Rational> {
                let states = all_states(&setting, &rates, variant);
                states.into_iter().map(|state| state.h).collect()
            };
            let (totals, printed) = (objective(Variant::Corrected), objective(Variant::AsPrinted));
            assert!(totals.iter().zip(&printed).all(|(total, h)| total <= h));
            let (optimum, h) = totals.iter().zip(&printed).min().unwrap();
            let repeats = Rational::from(n - n.div_ceil(m) + 1);
            assert!(*h <= repeats * optimum, "{rates:?}");
        }
    }
}

#[test]
fn theorem_6_two_levels_near_their_limit_at_any_epsilon() {
    let limits = [
        (2, 3, 2),
        (2, 4, 2),
        (2, 9, 5),
        (3, 5, 3),
        (3, 6, 4),
        (3, 9, 6),
        (4, 7, 5),
        (4, 8, 6),
        (3, 7, 5),
        (4, 5, 4),
    ];
    for (machines, jobs, limit) in limits {
        for setting in settings(Subject::AsPrinted, &[(machines, jobs)]) {
            for slack in slacks() {
                let [proved, ratio] = limit_and_ratio(&setting, Construction::TwoLevel, &slack);
                assert_eq!(proved, limit.into());
                assert!(ratio >= proved - &slack - &slack, "{setting:?}");
            }
        }
    }
}
