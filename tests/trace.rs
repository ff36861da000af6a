//! `ptct solve --trace`.

mod common;

use common::{Run, ptct};

fn trace(arguments: &str) -> Run {
    let arguments = ["solve", "--trace"].into_iter().chain(arguments.split(' '));
    ptct(&arguments.collect::<Vec<_>>())
}

#[test]
fn a_small_run_shows_every_vector_with_its_box_and_fate() {
    let text = trace("--rates 5,3,3 -m 2 --epsilon 0.1 --algorithm paper")
        .succeeds()
        .stdout;
    let second = "\
Layer 2 (job 3, rate 3): 4 generated, 3 kept; parts by f: 3, 3; by h: 2
      x  f1  f2   h      box
  (1,1)  16   1  20  (3,1,2)  kept
  (1,2)   4   4   8  (2,2,1)  kept
  (2,1)   4   4   8  (2,2,1)  dropped for (1,2)
  (2,2)   1  16  20  (1,3,2)  kept
";
    assert!(text.contains(second), "{text}");
    assert!(text.contains("δ = ε/(2(n+1)) = 1/80"));
    assert!(text.contains("  (1,1,2)  16   6   26  chosen\n"), "{text}");
    assert_eq!(text.matches("chosen").count(), 1);
}

#[test]
fn the_printed_recursion_shows_its_own_h() {
    let text = trace("--rates 1,2,3 -m 2 --algorithm as-printed")
        .succeeds()
        .stdout;
    assert!(text.contains("  (1,2,1)   8   3  19  chosen\n"), "{text}");
}

#[test]
fn a_variant_shows_its_own_numbers_and_objective() {
    let variant = "--rates 2,1,0 --base-times 1,5,2 --t0 0,3 --objective makespan -m 2";
    let text = trace(&format!("{variant} --algorithm paper"))
        .succeeds()
        .stdout;
    let first = "\
Layer 1 (job 1, rate 2, base time 1): 2 generated, 2 kept; parts by f: 2, 2; by h: 2
    x  f1  f2   h      box
  (1)   1   3   1  (2,1,1)  kept
  (2)   0  10  10  (1,2,2)  kept
";
    assert!(text.contains(first), "{text}");
    assert!(text.contains("in the job order") && text.contains("the objective makespan"));
    assert!(text.contains("  (1,1,2)   7   5   7  chosen\n"), "{text}");
    trace(&format!("{variant} --algorithm as-printed")).fails(2, "the paper's own problem only");
}

#[test]
fn a_large_run_shows_its_later_layers_by_size() {
    let run = trace("--rates 1,2,3,4,5,6,7,8,9,10,11,12,13,14 -m 2 --algorithm paper").succeeds();
    assert!(run.stdout.contains("Layer 1 (job 1, rate 1)"));
    assert!(run.stdout.contains("\nLayer 14: "));
    assert!(run.stdout.lines().count() < 2000);
}

#[test]
fn json_stays_alone_on_standard_output() {
    let run = trace("--rates 3,3,5 -m 2 --algorithm paper --json").succeeds();
    assert_eq!(run.json()["total"], "26");
    assert!(run.stderr.contains("Layer 3"));
}

#[test]
fn an_algorithm_without_layers_is_refused() {
    trace("--rates 3,3,5 -m 2 --algorithm enumerate").fails(2, "--trace needs --algorithm paper");
}
