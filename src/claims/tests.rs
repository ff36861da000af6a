//! The checks must pass the right algorithm and fail wrong ones.

use quickcheck::{Arbitrary, Gen, QuickCheck};

use super::case::Case;
use super::claim::{Claim, Evidence, Kind, Verdict};
use super::examine::Examiner;
use super::findings::{Check, Findings};
use super::plan::Plan;
use super::remarks::{ERROR, LESSER_REMARKS};
use super::row::Row;
use super::table::{CLAIMS, ONLY_PROVED};
use super::theorem::{Ratio, check_sizes};
use super::{general, general_plan};
use crate::{Budget, Extensions, Instance, LayerSizes, Objective, Rational, Variant};

fn examine(case: &Case, subject: Variant) -> Findings {
    let mut found = Findings::default();
    let budget = &Budget::default();
    Examiner {
        case,
        subject,
        budget,
    }
    .examine(1, &mut found)
    .unwrap();
    found
}

fn failed_claims(found: &Findings) -> Vec<String> {
    let rows = CLAIMS.iter().map(|claim| claim.judge(found));
    rows.filter(|row| row.verdict == Verdict::Fails.name())
        .map(|row| row.name)
        .collect()
}

/// Rates are counted in quarters of δ, so that values often meet the edge of a part.
#[derive(Debug, Clone)]
struct Sketch {
    quarters: Vec<u16>,
    machines: usize,
    epsilon_denominator: u32,
}

impl Sketch {
    fn case(&self) -> Case {
        let epsilon = Rational::new(1, self.epsilon_denominator);
        let delta = super::case::delta(&epsilon, self.quarters.len());
        let rates = self.quarters.iter().map(|&k| Rational::new(k, 4) * &delta);
        Case {
            family: "sketch".to_owned(),
            seed: None,
            instance: Instance::new(rates.collect(), self.machines, 1.into()).unwrap(),
            epsilon,
            audited: true,
        }
    }
}

impl Arbitrary for Sketch {
    fn arbitrary(g: &mut Gen) -> Self {
        let (machines, jobs) = *g
            .choose(&[(1, 4), (2, 3), (2, 5), (2, 7), (3, 4), (3, 5), (5, 3)])
            .unwrap();
        let choices = [0, 1, 2, 3, 4, 4, 5, 8, 9, 30, 100, 60_000];
        Self {
            quarters: (0..jobs).map(|_| *g.choose(&choices).unwrap()).collect(),
            machines,
            epsilon_denominator: *g.choose(&[1, 1, 3, 1000]).unwrap(),
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let parts = (
            self.quarters.clone(),
            self.machines,
            self.epsilon_denominator,
        );
        let valid = parts
            .shrink()
            .filter(|(rates, m, d)| !rates.is_empty() && *m > 0 && *d > 0);
        Box::new(valid.map(|(quarters, machines, epsilon_denominator)| Self {
            quarters,
            machines,
            epsilon_denominator,
        }))
    }
}

fn seeded(cases: u64) -> QuickCheck {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(16, 1))
        .tests(cases)
        .min_tests_passed(cases)
}

#[test]
fn no_true_claim_fails_on_the_corrected_algorithm() {
    fn property(sketch: Sketch) -> bool {
        failed_claims(&examine(&sketch.case(), Variant::Corrected)).is_empty()
    }
    seeded(150).quickcheck(property as fn(Sketch) -> bool);
}

#[test]
fn a_failing_case_shrinks_to_the_smallest() {
    fn property(sketch: Sketch) -> bool {
        examine(&sketch.case(), Variant::Unsorted)
            .tally(Check::StepDefinitions)
            .is_confirmed()
    }
    let failure = seeded(150)
        .quicktest(property as fn(Sketch) -> bool)
        .unwrap_err();
    let shrunk = "quarters: [1, 0], machines: 1, epsilon_denominator: 1";
    assert!(format!("{failure:?}").contains(shrunk), "{failure:?}");
}

#[test]
fn each_seeded_fault_is_caught_by_the_check_meant_for_it() {
    use Check::{Ratio, *};
    let cases = Plan::SMALL.cases();
    for (fault, checks) in [
        (
            Variant::DeltaIsEpsilon,
            &[
                PartitionDefinition,
                Property2,
                LayerInvariant,
                SharpRatio,
                Ratio,
            ][..],
        ),
        (
            Variant::BoxIgnoresFirstClock,
            &[StepDefinitions, EngineAgrees],
        ),
        (Variant::BoxIgnoresObjective, &[StepDefinitions]),
        (Variant::StrictPartition, &[PartitionDefinition]),
        (Variant::KeepsLargest, &[StepDefinitions]),
        (Variant::Unsorted, &[StepDefinitions, Ratio]),
        (
            Variant::AsPrinted,
            &[StepDefinitions, LayerInvariant, Ratio],
        ),
    ] {
        let mut missing = checks.to_vec();
        let caught = cases.iter().rev().any(|case| {
            let found = examine(case, fault);
            missing.retain(|&check| found.tally(check).violations == 0);
            missing.is_empty()
        });
        assert!(caught, "{fault:?} passes {missing:?}");
    }
}

#[test]
fn each_size_bound_is_met_exactly_at_its_value() {
    let case = |instance| Case {
        family: String::new(),
        seed: None,
        instance,
        epsilon: 1.into(),
        audited: false,
    };
    // δ = 1/6 and L = 1, so K = 20, and the bound by the largest clock is 14.
    let plain = case(Instance::new(vec![1.into(); 2], 2, 1.into()).unwrap());
    // The values range over 2 · 8/3 · 4 · 3 · 2² = 2⁸, so K = 50.
    let extensions = Extensions {
        weights: Some(vec![0.into(), Rational::new(3, 8)]),
        base_times: Some(vec![4.into(), 2.into()]),
        ..Extensions::default()
    };
    let variant = case(Instance::extended(vec![1.into(); 2], 2, 0.into(), extensions).unwrap());
    for (check, bound) in [
        (Check::PartsByLargestClock, 14),
        (Check::PartsBound, 20),
        (Check::LayerBound, 8000),
        (Check::SharpLayerBound, 800),
        (Check::StatesBound, 32_000),
        (Check::SharpStatesBound, 3200),
        (Check::GeneralPartsBound, 50),
        (Check::GeneralLayerBound, 125_000),
        (Check::GeneralStatesBound, 500_000),
    ] {
        for (size, violations) in [(bound, 0), (bound + 1, 1)] {
            let layer = LayerSizes {
                generated: size,
                kept: size,
                clock_parts: vec![1, 1],
                objective_parts: Some(size),
            };
            let mut found = Findings::default();
            check_sizes(&plain, std::slice::from_ref(&layer), &mut found);
            general::check_sizes(&variant, &[layer], &mut found);
            assert_eq!(
                found.tally(check).violations,
                violations,
                "{check:?} at {size}"
            );
        }
    }
}

#[test]
fn an_optimum_of_zero_allows_only_a_value_of_zero() {
    let case = &general_plan::cases(1)[0];
    for (value, violations) in [(0, 0), (1, 1)] {
        let mut found = Findings::default();
        let ratio = Ratio {
            case,
            run: Some("paper"),
            total: &value.into(),
            optimum: &0.into(),
        };
        ratio.check(Check::GeneralRatio, &2.into(), &mut found);
        assert_eq!(found.tally(Check::GeneralRatio).violations, violations);
    }
}

#[test]
fn the_cases_of_the_variants_have_every_objective_with_every_feature() {
    let cases = general_plan::cases(1);
    let features: [fn(&Instance) -> bool; 5] = [
        |instance| instance.start_times().is_some(),
        |instance| instance.base_times().is_none(),
        |instance| instance.t0().is_zero(),
        |instance| instance.rates().iter().all(Rational::is_zero),
        |instance| instance.machines() > instance.jobs() - 1,
    ];
    for (objective, has) in Objective::ALL
        .into_iter()
        .flat_map(|one| features.map(|has| (one, has)))
    {
        let mut instances = cases.iter().map(|case| &case.instance);
        assert!(instances.any(|instance| instance.objective() == objective && has(instance)));
    }
}

#[test]
fn a_repair_needs_a_counterexample_before_it_and_none_after() {
    let (printed, repair) = (Check::PrintedRatio, Check::Ratio);
    let claim = Claim {
        evidence: Evidence::Repaired(printed, repair),
        ..CLAIMS[0]
    };
    let mut found = Findings::default();
    assert_eq!(claim.judge(&found).verdict, Verdict::Untested.name());
    for (check, holds, verdict) in [
        (repair, true, Verdict::NotRefuted),
        (printed, false, Verdict::HoldsOnceCorrected),
        (repair, false, Verdict::Fails),
    ] {
        found.record(check, holds, Default::default);
        assert_eq!(claim.judge(&found).verdict, verdict.name());
    }
}

#[test]
fn the_full_plan_covers_its_box_and_100_000_cases() {
    let cases = Plan::FULL.cases();
    assert!(cases.len() >= 100_000);
    // Up to 5 rates from 10 values make C(15, 5) − 1 multisets, each with 5 values of m and of ε.
    assert_eq!(
        cases.iter().filter(|case| case.family == "box").count(),
        3002 * 25
    );
}

fn read(name: &str) -> String {
    std::fs::read_to_string(format!("{}/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn assert_is_theorem(proofs: &str, name: &str) {
    let mut words = proofs.lines().map(|line| line.split_whitespace());
    let is_stated =
        words.any(|mut line| (line.next(), line.next()) == (Some("Theorem"), Some(name)));
    assert!(is_stated, "there is no theorem {name}");
}

#[test]
fn every_theorem_cited_is_in_the_proofs() {
    let proofs = read("proofs/Results.v") + &read("proofs/variants/Results.v");
    let tested = CLAIMS.iter().map(|claim| claim.theorems);
    let all = tested.chain(ONLY_PROVED.iter().map(|claim| claim.theorems));
    for theorem in all.flat_map(str::split_whitespace) {
        assert_is_theorem(&proofs, theorem);
    }
    // On these pages, code in lower case with an underscore is a theorem unless the Rust code has it.
    let code = read("src/paper/reference.rs") + &read("src/paper/partition.rs");
    let is_name = |text: &&str| {
        let fits = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_';
        text.contains('_') && text.chars().all(fits) && !code.contains(&format!("fn {text}"))
    };
    for page in ["paper-notes.md", "docs/worst-case.md"].map(read) {
        for theorem in page.split('`').filter(is_name) {
            assert_is_theorem(&proofs, theorem);
        }
    }
}

#[test]
fn the_notes_sort_every_claim_and_remark_as_the_program_does() {
    let notes = read("paper-notes.md");
    let assert_row = |start: String, theorems: &str| {
        let row = notes.lines().find(|line| line.starts_with(&start));
        let row = row.unwrap_or_else(|| panic!("paper-notes.md lacks {start}"));
        let cited = row
            .rsplit('|')
            .nth(1)
            .unwrap()
            .split('`')
            .skip(1)
            .step_by(2);
        assert!(cited.eq(theorems.split_whitespace()), "{row}");
    };
    for claim in CLAIMS {
        let (kind, verdict) = (claim.kind.name(), claim.expected().name());
        assert_row(
            format!("| {} | {kind} | {verdict} |", claim.name),
            claim.theorems,
        );
    }
    for claim in ONLY_PROVED {
        let kind = claim.kind.name();
        assert_row(
            format!("| {} | {kind} | not tested |", claim.name),
            claim.theorems,
        );
    }

    let remarks = || std::iter::once(&ERROR).chain(LESSER_REMARKS);
    let headings = notes.lines().filter_map(|line| line.strip_prefix("### "));
    let expected = remarks().map(|remark| format!("{}: {}", remark.kind.name(), remark.title));
    let lower = |text: &str| text.to_lowercase();
    assert_eq!(
        headings.map(lower).collect::<Vec<_>>(),
        expected.map(|text| lower(&text)).collect::<Vec<_>>()
    );
    // The terminal lists a slip or an ambiguity by its remark, so each needs one of its own kind.
    for claim in CLAIMS {
        let remark = remarks().find(|remark| remark.shown_by == Some(claim.name));
        match remark {
            Some(remark) => assert_eq!(remark.kind, claim.kind),
            None => assert!(
                !matches!(claim.kind, Kind::Slip | Kind::Ambiguity),
                "{claim:?}"
            ),
        }
    }
}

#[test]
fn every_claim_has_a_key_of_its_own() {
    let keys: std::collections::BTreeSet<String> = CLAIMS.iter().map(Claim::key).collect();
    assert_eq!(keys.len(), CLAIMS.len());
}

#[test]
fn a_stored_surprise_stays_one_under_its_new_name() {
    let stored = Row {
        name: "Theorem 1 as printed".to_owned(),
        verdict: "NOT REFUTED".to_owned(),
        ..Row::default()
    };
    let row = stored.updated();
    assert_eq!(row.name, "Guarantee as printed");
    assert!(row.is_surprise());
}
