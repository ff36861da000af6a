//! The checker on certificates of the variants: each way to be wrong is rejected with a message that
//! names the step, and no proof stretches past the optimum.

mod certificate_examples;
mod common;

use std::collections::BTreeSet;

use certificate_examples::corrupt::corrupted;
use certificate_examples::variants::{
    FIELDS, counted_makespan, examples, malformed, named_instance, rejected, stating, tight,
    verdict, with_a_poor_schedule,
};
use certificate_examples::{
    changed, example, guessed, items, name, solved, with_a_higher_bound, write_instance,
};
use common::brute_force::optimum;
use common::general::{alike_instances, assemble, instances, solvable_instances, written};
use common::{Run, number, ptct_with_input};
use ptct::{Certificate, CertificateError, Instance, Objective, Rational};
use quickcheck::Gen;
use serde_json::{Value, json};

/// `ptct check` on `certificate`, for the instance that `naming` names.
fn check(certificate: &Value, naming: &Value) -> Run {
    let directory = tempfile::tempdir().unwrap();
    let instance = write_instance(directory.path(), naming);
    ptct_with_input(&["check", &instance, "-"], certificate.to_string())
}

#[track_caller]
fn assert_fails(certificate: &Value, message: &str) {
    let verdict = verdict(certificate);
    let is_named = verdict.as_ref().is_err_and(|cause| cause.contains(message));
    assert!(is_named, "no {message:?} in {verdict:?}: {certificate}");
}

fn claiming(certificate: &Value, bound: &Rational) -> Value {
    changed(certificate.clone(), "/lower_bound", json!(bound))
}

#[test]
fn the_examples_are_accepted_and_written_back_unchanged() {
    for certificate in examples() {
        let report = check(&certificate, &certificate).succeeds().stdout;
        assert!(report.contains("The certificate is valid"));
        let read = Certificate::from_json(&certificate.to_string()).unwrap();
        let claims = [read.total(), read.value(), read.lower_bound()];
        let keys = ["total", "value", "lower_bound"].map(|key| &certificate[key]);
        assert_eq!(json!(claims), json!(keys));
        let written: Value = serde_json::from_str(&read.to_json().unwrap()).unwrap();
        assert_eq!(written, certificate);
    }
    let paper = Certificate::from_json(&example("v2").to_string()).unwrap();
    assert_eq!(paper.value(), paper.total());
}

#[test]
fn each_fault_is_named() {
    for (certificate, message) in rejected() {
        assert_fails(&certificate, message);
    }
    let (certificate, message) = &rejected()[0];
    check(certificate, certificate).fails(1, message);
}

#[test]
fn what_is_not_a_certificate_is_bad_input() {
    for (certificate, message) in malformed() {
        check(&certificate, &examples()[0]).fails(2, message);
    }
}

#[test]
fn a_certificate_for_another_instance_is_rejected() {
    let paper = example("v2");
    let mut as_variant = changed(paper.clone(), "/t0", json!(["1", "1"]));
    as_variant["objective"] = json!("total-completion");
    check(&paper, &as_variant).succeeds();
    let [fluid, grain, ..] = examples();
    let ones = json!(["1", "1", "1"]);
    let plain = json!({"rates": grain["rates"], "machines": 2});
    let from_one = with_a_poor_schedule(changed(grain.clone(), "/t0", json!(["1", "1"])));
    for (certificate, base, key, value, difference) in [
        (
            &paper,
            &paper,
            "objective",
            json!("makespan"),
            "the objective total-completion",
        ),
        (
            &paper,
            &paper,
            "weights",
            json!([1, 2, 1, 1]),
            "the objective total-completion",
        ),
        (
            &paper,
            &paper,
            "base_times",
            json!([0, 0, 1, 0]),
            "another base time for job 3",
        ),
        (
            &paper,
            &paper,
            "t0",
            json!([1, 2]),
            "another start time for machine 2",
        ),
        (
            &from_one,
            &plain,
            "t0",
            json!(1),
            "another base time for job 1",
        ),
        (&grain, &grain, "t0", json!(1), "another t0"),
        (
            &fluid,
            &fluid,
            "t0",
            json!([0, 1]),
            "another start time for machine 1",
        ),
        (
            &fluid,
            &fluid,
            "t0",
            json!(1),
            "another start time for machine 2",
        ),
        (
            &fluid,
            &fluid,
            "weights",
            ones.clone(),
            "another weight for job 2",
        ),
        (&fluid, &fluid, "rates", ones, "another rate for job 1"),
        (
            &fluid,
            &plain,
            "t0",
            json!(1),
            "the objective weighted-completion",
        ),
    ] {
        let mut naming = base.clone();
        naming[key] = value;
        let message = format!("the certificate is for another instance, which has {difference}");
        check(certificate, &naming).fails(1, &message);
    }
}

#[test]
fn defaults_may_be_written_out() {
    let [_, mut grain, ..] = examples();
    grain["objective"] = json!("weighted-completion");
    let naming = grain.clone();
    grain["weights"] = json!(["1", "2/2", "1"]);
    check(&grain, &naming).succeeds();
}

#[test]
fn each_rule_proves_its_bound_and_no_more() {
    for certificate in tight() {
        assert_eq!(verdict(&certificate), Ok(()));
        assert_fails(
            &with_a_higher_bound(&certificate),
            "less than the lower bound",
        );
    }
}

#[test]
fn a_makespan_that_no_machine_starts_before_needs_no_rule() {
    let outline = guessed::outline(&written(Objective::Makespan, "1 1 1, 1 2 1", "7/3 5"));
    let certificate = claiming(&outline, &number("7/3"));
    assert_eq!(verdict(&certificate), Ok(()));
    assert_fails(
        &with_a_higher_bound(&certificate),
        "fluid: there are 0 levels",
    );
}

#[test]
fn a_level_below_the_earliest_start_stands_for_it() {
    let instance = written(Objective::TotalCompletion, "0 0 1, 0 2 1", "1/3 9");
    let outline = claiming(&guessed::outline(&instance), &number("2"));
    let certificate = changed(outline, "/rule/fluid", json!(["0", "2"]));
    assert_eq!(verdict(&certificate), Ok(()));
}

#[test]
fn tiny_rates_lose_nothing_in_the_fluid_rule() {
    let instance = written(Objective::TotalLoad, "1e-100 1 1", "0 0 0 0");
    let outline = claiming(&guessed::outline(&instance), &number("0.99"));
    let with = |level| changed(outline.clone(), "/rule/fluid", json!([level]));
    assert_eq!(verdict(&with("1023p-12")), Ok(()));
    assert_fails(&with("1p-2"), "more than its job can fill");
}

#[test]
fn numbers_may_lie_any_distance_apart() {
    let [fluid, _, product, makespan, backward, _] = examples();
    let (tiny, huge) = ("1p-2000000000", "1p2000000000");
    for (certificate, pointer, samples) in [
        (
            &product,
            "/rule/product/head/samples/0",
            json!(["0", tiny, huge]),
        ),
        (
            &makespan,
            "/rule/search/fit/samples/3",
            json!(["0", tiny, "4", huge]),
        ),
        (
            &backward,
            "/rule/search/price/samples/3",
            json!(["0", tiny, "2", "4", huge]),
        ),
    ] {
        let spread = with_a_poor_schedule(changed(certificate.clone(), pointer, samples));
        let bound = number(spread["lower_bound"].as_str().unwrap());
        let slack = if !pointer.contains("fit") {
            "1e-6"
        } else {
            "0"
        };
        let mut spread = claiming(&spread, &(bound - number(slack)));
        if let Some(root) = spread.pointer_mut("/rule/product/root") {
            *root = json!(format!("{}p-30", (24u64 << 30) - 1));
        }
        assert_eq!(verdict(&spread), Ok(()), "{pointer}");
    }
    for far in [tiny, huge] {
        for (certificate, pointer, message) in [
            (&fluid, "/rule/fluid/0", "more than its job can fill"),
            (
                &product,
                "/rule/product/tail/prices/1",
                "the root is too large",
            ),
            (
                &makespan,
                "/rule/search/fit/prices/3",
                "the fit step proves less",
            ),
            (
                &backward,
                "/rule/search/price/prices/3",
                "the price step proves less",
            ),
        ] {
            assert_fails(&changed(certificate.clone(), pointer, json!(far)), message);
        }
    }
}

/// A search for a total load, as far as reading it goes.
fn read(jobs: usize, machines: usize, samples: usize, layers: Value) -> Option<CertificateError> {
    let starts = vec![Rational::one(); machines];
    let job = [number("0.37"), number("5"), Rational::one()];
    let mut certificate = stating(&assemble(Objective::TotalLoad, &vec![job; jobs], starts));
    let mut lists = vec![Vec::new(); jobs];
    lists[jobs - 1].extend((0..samples).map(|sample| sample.to_string()));
    let table = json!({"prices": vec!["9"; jobs], "samples": lists});
    let rest = json!({
        "schedule": [], "total": "1", "value": "1", "lower_bound": "1", "epsilon": null,
        "order": Vec::from_iter(1..=jobs),
        "rule": {"search": {"backward": false, "price": table, "layers": layers}},
    });
    certificate
        .as_object_mut()
        .unwrap()
        .extend(rest.as_object().unwrap().clone());
    Certificate::from_json(&certificate.to_string()).err()
}

#[test]
fn too_much_work_is_refused_and_large_proofs_are_not() {
    let priced = |layers| json!(vec![["price", "branch"]; layers]);
    let wide = |step, states| {
        let mut layers = vec![vec!["branch"; 1000]; 20];
        layers.push(vec![step; states]);
        json!(layers)
    };
    assert_eq!(read(1000, 20, 4000, priced(1000)), None);
    assert_eq!(read(30, 1000, 100, wide("price", 100_000)), None);
    assert_eq!(read(30, 3, 100, wide("branch", 300_000)), None);
    let refused = Some(CertificateError::TooMuchWork);
    assert_eq!(
        read(10_000, 2, 10_000, priced(1)),
        refused,
        "filling the table"
    );
    assert_eq!(read(1000, 2, 10_000, priced(1000)), refused, "keeping it");
    assert_eq!(
        read(30, 1000, 1, wide("branch", 100_000)),
        refused,
        "open states"
    );
    assert_eq!(
        read(30, 50_000, 1, wide("sum", 300_000)),
        refused,
        "building states"
    );
}

/// Each instance that has a schedule above its optimum, with an outline and that optimum.
fn outlines(drawn: Vec<Instance>) -> impl Iterator<Item = (Instance, Value, Rational)> {
    let all = drawn.into_iter().map(|instance| {
        let (outline, optimum) = (guessed::outline(&instance), optimum(&instance));
        (instance, outline, optimum)
    });
    all.filter(|(_, outline, optimum)| outline["value"] != json!(optimum))
}

fn overstating(certificate: &Value, optimum: &Rational) -> Value {
    with_a_higher_bound(&claiming(certificate, optimum))
}

#[test]
fn a_search_proves_the_optimum_and_no_more() {
    let (g, mut seen) = (&mut Gen::from_size_and_seed(32, 1), BTreeSet::new());
    for (instance, outline, optimum) in outlines(instances(200, 4, 3)) {
        let false_proof = guessed::search(&overstating(&outline, &optimum), &instance, g);
        assert_fails(&false_proof, "a state is open when no job is left");
        if instance.conflict().is_none() {
            let proof = guessed::search(&claiming(&outline, &optimum), &instance, g);
            assert_eq!(verdict(&proof), Ok(()), "{proof}");
            let search = &proof["rule"]["search"];
            let steps = items(&search["layers"]).flat_map(items);
            seen.extend(steps.map(|step| name(step).to_owned()));
            seen.insert(search["backward"].to_string());
        }
    }
    let all = "branch covered fit price sum false true".split(' ');
    assert_eq!(seen, all.map(String::from).collect());
}

#[test]
fn no_fluid_or_product_proof_stretches_past_the_optimum() {
    let (g, mut close) = (&mut Gen::from_size_and_seed(32, 2), [0, 0]);
    // Both rules can be tight on one machine.
    let drawn = [instances(80, 4, 3), instances(80, 3, 1)].concat();
    for (instance, outline, optimum) in outlines(drawn) {
        let outline = overstating(&outline, &optimum);
        let proofs = [
            guessed::fluid(&outline),
            guessed::product(&outline, &instance, g),
        ];
        for (proof, close) in proofs.iter().zip(&mut close) {
            assert_fails(proof, "the rule proves less");
            *close += usize::from(verdict(&claiming(proof, &(&optimum * number("0.95")))).is_ok());
        }
    }
    assert!(close.iter().all(|&count| count >= 5), "{close:?}");
}

#[test]
fn no_count_stretches_past_the_optimum() {
    let (g, mut ahead) = (&mut Gen::from_size_and_seed(32, 4), 0);
    for (instance, outline, optimum) in outlines(alike_instances(150)) {
        let even = guessed::plain_product(&overstating(&outline, &optimum), &instance);
        let proof = guessed::counted(&even, g);
        assert!(verdict(&proof).is_err(), "{proof}");
        let holds = |proof| verdict(&claiming(proof, &(&optimum * number("0.95")))).is_ok();
        ahead += usize::from(holds(&proof) && !holds(&even));
    }
    assert!(ahead >= 5, "{ahead}");
}

#[test]
fn one_tier_refutes_a_makespan() {
    assert_eq!(verdict(&counted_makespan("15999/1000")), Ok(()));
}

#[test]
fn tiers_that_cost_too_much_are_refused() {
    let count = example("variant-count");
    let read = |certificate: &Value| Certificate::from_json(&certificate.to_string()).err();
    let huge = changed(
        count.clone(),
        "/rule/product/count/tiers/0/base",
        json!("1p2000000000"),
    );
    assert_fails(&huge, "tier 1 asks too much");
    let huge = changed(huge, "/rule/product/count/sizes/0", json!(u32::MAX));
    assert_eq!(read(&huge), Some(CertificateError::TooMuchWork));
    let mut many = changed(count, "/rule/product/count/sizes", json!(vec![1; 100_000]));
    let tiers = &mut many["rule"]["product"]["count"]["tiers"];
    *tiers = json!(vec![&tiers[0]; 10_000]);
    assert_eq!(read(&many), Some(CertificateError::TooMuchWork));
}

#[test]
fn no_grain_rounds_past_the_optimum() {
    let units = ["1/100", "1/2", "1", "2", "3"];
    let mut fitting = 0;
    for (_, outline, optimum) in outlines(instances(120, 3, 3)) {
        for (time, weight) in units
            .into_iter()
            .flat_map(|time| units.map(|weight| (time, weight)))
        {
            let mut certificate = overstating(&outline, &optimum);
            certificate["grain"] = json!({"time": time, "weight": weight, "proved": optimum});
            let cause = verdict(&certificate).unwrap_err();
            assert!(cause.starts_with("grain: "), "{cause}: {certificate}");
            fitting += usize::from(cause.contains("rounded up"));
        }
    }
    assert!(fitting >= 20, "{fitting}");
}

#[test]
fn no_corruption_stretches_past_the_optimum() {
    let mut reached_the_proof = 0;
    for (_, certificate) in corrupted(&examples(), FIELDS, 30) {
        let Some(instance) = named_instance(&certificate) else {
            continue;
        };
        let false_proof = overstating(&with_a_poor_schedule(certificate), &optimum(&instance));
        let cause = verdict(&false_proof).expect_err(&false_proof.to_string());
        reached_the_proof += usize::from(cause.contains("less than the lower bound"));
    }
    assert!(reached_the_proof >= 200, "{reached_the_proof}");
}

#[test]
fn no_corrupted_proof_of_the_solver_stretches_past_the_optimum() {
    let mut reached_the_proof = 0;
    let mut drawn = solvable_instances(40, 6, 3);
    drawn.retain(|instance| !instance.is_paper_problem());
    for instance in drawn {
        let (proof, optimum) = (solved(&stating(&instance), "0"), optimum(&instance));
        assert_eq!(verdict(&proof), Ok(()));
        assert_eq!(proof["lower_bound"], json!(optimum));
        let false_proof = overstating(&with_a_poor_schedule(proof), &optimum);
        let fields = "time weight proved order fluid prices samples backward layers covered";
        for (_, corruption) in corrupted(&[false_proof], fields, 4) {
            let cause = verdict(&corruption).expect_err(&corruption.to_string());
            reached_the_proof += usize::from(cause.contains("less than the lower bound"));
        }
    }
    assert!(reached_the_proof >= 100, "{reached_the_proof}");
}
