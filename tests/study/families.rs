//! Instance families, and `ptct generate`.

use crate::common::{number, ptct, ptct_with_input};
use ptct::{ExtensionRules, Family, Instance, Rational};
use serde_json::json;

fn rates(family: &str, jobs: usize, seed: u64) -> Vec<Rational> {
    let family: Family = family.parse().unwrap();
    let instance = family.instance(jobs, 2, seed, &number("1/2")).unwrap();
    instance.rates().to_vec()
}

fn generate(arguments: &str) -> crate::common::Run {
    ptct(
        &["generate"]
            .into_iter()
            .chain(arguments.split(' '))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn seed_zero_follows_the_published_chacha8_key_stream() {
    // The first two blocks of eight bytes under the zero key.
    let words = [0x3e00_ef2f_895f_40d6_u64, 0x7f5b_b8e8_1f09_a5a1].map(u64::swap_bytes);
    assert_eq!(
        rates("int", 2, 0),
        words.map(|word| (1 + word % 100).into())
    );
}

#[test]
fn seeds_keep_their_instances() {
    for (family, expected) in [
        ("int", "100 18 11 45"),
        ("unit", "0.1 0.118 0.311 0.145"),
        ("small", "0.01 0.0118 0.0311 0.0145"),
        ("uniform:0.5:2", "0.7195205 0.735062 0.9837275 1.3566005"),
        (
            "log-uniform:0.001:1000",
            "3.15397 0.221384 3.90574 0.0479173",
        ),
        ("bell:0:4", "1.196607 2.068846 1.748963 2.432582"),
        ("choice:9:99:0", "9 9 0 9"),
        (
            "clusters:0.1:1:1000",
            "1014.6347 1.0322485 1.054208 1.0170498",
        ),
        ("ladder:1.5:4", "4.0625 1.25 2.375 0.5"),
        ("heavy-tail:2", "2.01186 3.98312 3.76426 4.11398"),
        ("equal:1/3", "1/3 1/3 1/3 1/3"),
        ("bad", "0.05 0.05 0.05 1000000"),
    ] {
        let expected: Vec<Rational> = expected.split(' ').map(number).collect();
        assert_eq!(rates(family, expected.len(), 7), expected, "{family}");
    }
}

#[test]
fn ranges_are_filled_evenly() {
    for (family, quartiles) in [
        ("int", "1 25 50 75 100"),
        ("small", "0.0001 0.025 0.05 0.075 0.1"),
        ("uniform:2:4", "2 2.5 3 3.5 4"),
        ("clusters:1:2", "2 2.5 3 3.5 4"),
        ("choice:1:2:3:4", "1 1 2 3 4"),
        ("ladder:2:4", "1 1 3 7 15"),
        ("log-uniform:1:81", "1 3 9 27 81"),
        ("log-uniform:1e-9:1e3", "1e-9 1e-6 1e-3 1 1e3"),
        ("log-uniform:1:1.4641", "1 1.1 1.21 1.331 1.4641"),
    ] {
        let rates = rates(family, 4000, 1);
        let quartiles: Vec<Rational> = quartiles.split(' ').map(number).collect();
        assert!(
            rates
                .iter()
                .all(|rate| (&quartiles[0]..=&quartiles[4]).contains(&rate))
        );
        for (quarter, quartile) in quartiles.iter().enumerate().skip(1) {
            let below = rates.iter().filter(|rate| *rate <= quartile).count();
            assert!(
                below.abs_diff(1000 * quarter) < 100,
                "{family}: {below} up to {quartile}"
            );
        }
    }
}

fn ratio_of_paper(arguments: &str) -> Rational {
    let instance = generate(arguments).succeeds().stdout;
    let total = |algorithm| {
        let run = ptct_with_input(&["solve", "-", "-a", algorithm, "--json"], &instance);
        number(run.succeeds().json()["total"].as_str().unwrap())
    };
    total("paper") / total("enumerate")
}

#[test]
fn the_adversarial_families_reach_their_known_ratios() {
    let bad = ratio_of_paper("--family bad -n 3 -m 2 --epsilon 1");
    assert_eq!(bad.to_decimal(5), "1.125");
    // The limit is (1+δ)^(n−3).
    let staircase = ratio_of_paper("--family staircase -n 9 -m 2 --epsilon 1");
    assert_eq!(staircase.to_decimal(3), number("1.05").pow(6).to_decimal(3));
    assert_eq!(
        ratio_of_paper("--family staircase -n 1 -m 2"),
        Rational::one()
    );
}

#[test]
fn impossible_requests_are_refused() {
    for (arguments, message) in [
        ("-f integer -n 3 -m 2", "the families are int"),
        ("-f uniform:2:1 -n 3 -m 2", "LOW is above HIGH"),
        ("-f log-uniform:0:1 -n 3 -m 2", "must start above 0"),
        ("-f equal:-1 -n 3 -m 2", "negative"),
        ("-f equal:1e9999 -n 3 -m 2", "300 digits"),
        ("-f staircase -n 100000 -m 2", "past the limit"),
        ("-f int -n 0 -m 2", "no jobs"),
        ("-f int -n 3 -m 2 --weights 1,2", "so 3 and not 2"),
        ("-f int -n 3 -m 2 --t0 1,2,3", "so 2 and not 3"),
        ("-f int -n 3 -m 2 --t0 0", "t0 must be above 0"),
        ("-f int -n 3 -m 2 --t0 proportional:2", "4,1,2 or a family"),
        ("-f int -n 3 -m 2 --base-times bad", "make only rates"),
        ("-f int -n 3 -m 2 --base-times -1,2,3", "negative"),
        ("-f int -n 3 -m 2 --weights uniform:2:1", "LOW is above"),
        (
            "-f int -n 3 -m 2 --weights int --objective makespan",
            "weights fit only",
        ),
        ("-f int -n 4000000000 -m 2", "past the limit"),
    ] {
        generate(arguments).fails(2, message);
    }
}

fn extended(rules: &str, jobs: usize, machines: usize) -> Instance {
    let plain = Family::INT.instance(jobs, machines, 7, &Rational::one());
    let rules: ExtensionRules = rules.parse().unwrap();
    rules.apply(&plain.unwrap(), 7).unwrap()
}

#[test]
fn each_list_has_a_stream_of_its_own_that_more_jobs_only_extend() {
    let lists = |instance: &Instance| {
        let added = [
            instance.weights(),
            instance.base_times(),
            instance.start_times(),
        ];
        let [weights, base_times, starts] = added.map(Option::unwrap);
        [instance.rates(), weights, base_times, starts].map(|list| list[..4].to_vec())
    };
    let expected = ["100 18 11 45", "6 14 71 28", "92 88 55 87", "57 36 42 100"];
    let expected = expected.map(|list| list.split(' ').map(number).collect::<Vec<_>>());
    let all = "weights=int base_times=int t0=int";
    assert_eq!(lists(&extended(all, 4, 4)), expected);
    assert_eq!(lists(&extended(all, 30, 9)), expected);
    let alone = extended("base_times=int", 4, 2);
    assert_eq!(alone.base_times().unwrap(), expected[2]);
}

#[test]
fn rules_print_as_they_parse() {
    let text = "objective=weighted-completion weights=4,0.5,1/3 base_times=proportional:2 t0=int";
    assert_eq!(text.parse::<ExtensionRules>().unwrap().to_string(), text);
    for mistaken in ["weights", "rates=int", "t0=1 t0=2", "objective=lateness"] {
        assert!(mistaken.parse::<ExtensionRules>().is_err(), "{mistaken}");
    }
}

#[test]
fn generate_writes_variants() {
    let run =
        generate("-f int -n 3 -m 2 -s 7 --weights 3,1,2 --base-times proportional:1/2 --t0 0,4");
    let expected = json!({
        "machines": 2,
        "t0": ["0", "4"],
        "objective": "weighted-completion",
        "rates": ["100", "18", "11"],
        "base_times": ["50", "9", "5.5"],
        "weights": ["3", "1", "2"],
    });
    let run = run.succeeds();
    assert_eq!((run.json(), run.stderr.as_str()), (expected, ""));
    let common_start = generate("-f int -n 1 -m 2 -s 7 --t0 2.5").succeeds().json();
    assert_eq!(
        common_start,
        json!({"machines": 2, "t0": "5/2", "rates": ["100"]})
    );
}

#[test]
fn generate_warns_of_jobs_that_conflict() {
    let warning = |flags| generate(flags).succeeds().stderr;
    assert!(warning("-f int -n 9 -m 2 --base-times int").starts_with("warning: jobs "));
    assert_eq!(
        warning("-f int -n 9 -m 2 --base-times int --objective makespan"),
        ""
    );
    assert_eq!(
        warning("-f equal:0 -n 9 -m 2 --base-times int --weights int"),
        ""
    );
}
