//! `solve --gantt`.

use crate::Desk;

fn chart(jobs: &str, flags: &str) -> String {
    let desk = Desk::new("");
    desk.write("jobs.csv", jobs);
    desk.run(&format!(
        "solve jobs.csv -a round-robin --gantt chart.svg {flags}"
    ))
    .succeeds();
    let chart = desk.read("chart.svg");
    assert!(!chart.contains("NaN") && !chart.contains("inf"), "{chart}");
    chart
}

fn bar_widths(chart: &str) -> Vec<f64> {
    let bars = chart.lines().filter(|line| line.contains("<title>"));
    let width = |bar: &str| bar.split('"').nth(5).unwrap().parse().unwrap();
    bars.map(width).collect()
}

#[test]
fn bars_are_to_scale_on_either_axis() {
    let linear = chart("rate\n1\n1\n", "-m 1");
    assert!(!linear.contains("logarithmic"));
    assert_eq!(bar_widths(&linear), [260.0, 520.0]);
    let logarithmic = chart("rate\n1e1000\n1e3000\n", "-m 1");
    assert!(logarithmic.contains("logarithmic"));
    assert_eq!(bar_widths(&logarithmic), [195.0, 585.0]);
}

#[test]
fn variants_are_to_scale_from_zero() {
    let flags = "--base-times 10,20 --objective makespan";
    let linear = chart("rate\n0\n0\n", &format!("{flags} --t0 0,10"));
    assert!(linear.contains(">Makespan = 30<") && !linear.contains("logarithmic"));
    assert!(linear.contains("2: rate 0, base time 20"));
    assert_eq!(bar_widths(&linear), [260.0, 520.0]);
    // The clock reads 0, 1, 100 and 10,000.
    let flags = "--base-times 1,1,100 --objective makespan --t0 0 -m 1";
    let logarithmic = chart("rate\n1000\n98\n98\n", flags);
    assert!(logarithmic.contains("logarithmic from 1 on"));
    assert_eq!(bar_widths(&logarithmic), [48.0, 366.0, 366.0]);
}

#[test]
fn extreme_schedules_give_small_charts() {
    for (jobs, flags) in [
        ("rate\n0\n0\n".to_owned(), "-m 3"),
        ("rate\n1e-30\n1e-900\n".to_owned(), "-m 1 --t0 1e900"),
        (
            "rate\n0\n1e900\n".to_owned(),
            "-m 1 --t0 0 --base-times 1e-900,1e900",
        ),
        (
            "rate\n0\n".to_owned(),
            "--t0 0,1e900 --base-times 1e-900 --objective total-load",
        ),
        ("rate\n1\n".to_owned(), "--t0 1,1e900 --weights 0"),
        ("rate\n2\n".to_owned(), "-m 5000 --t0 1e-20"),
        ("rate\n".to_owned() + &"1\n".repeat(5000), "-m 2"),
    ] {
        assert!(chart(&jobs, flags).len() < 20_000, "{flags}");
    }
}

#[test]
fn job_names_stay_text() {
    let chart = chart("job,rate\n<b>,1\na_b & c,1\n", "-m 2");
    assert!(chart.contains(">&lt;b&gt;</text>") && chart.contains(">a_b &amp; c</text>"));
}
