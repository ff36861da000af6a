//! Files that hold more, or something other, than rates: read right if there is no doubt, and read as
//! they stand with a warning if there is.

mod common;

use common::{Run, number, ptct, ptct_with_input};
use ptct::{InstanceFile, ReadOptions};

/// Solves a file whose lines are separated by `|`.
fn solve(lines: &str, flags: &str) -> Run {
    let words = ["solve", "-m", "2", "-a", "enumerate", "--json"].into_iter();
    let args: Vec<_> = words.chain(flags.split_whitespace()).collect();
    ptct_with_input(&args, lines.replace('|', "\n") + "\n")
}

#[track_caller]
fn assert_reads(lines: &str, flags: &str, rates: &str) -> String {
    let run = solve(lines, flags).succeeds();
    let clean = ptct(&[
        "solve",
        "-m",
        "2",
        "-a",
        "enumerate",
        "--json",
        "--rates",
        rates,
    ]);
    assert_eq!(
        run.json()["total"],
        clean.succeeds().json()["total"],
        "{lines} {flags}"
    );
    run.stderr
}

#[test]
fn a_file_that_leaves_no_doubt_is_read_as_it_is_meant() {
    for (lines, note) in [
        ("rate,job|0,3,a|1,3,b|2,5,c", ""),
        ("rate;w|1;3;7|2;3;1|3;5;2", ""),
        ("rate|0 3|1 3|2 5", ""),
        ("rate,job|0,3,a|1,3,b|2,5,c|Total,11,", "line 5: `Total`"),
        (",0|a,3|b,3|c,5", "line 1"),
        (",0|0,3|1,3|2,5", "line 1"),
        ("job,0|a,3|b,3|c,5", "line 1"),
        (",0,1|0,a,3|1,b,3|2,c,5", "line 1"),
        ("p p_cmax 3 2|3 3 5 0", "line 2: `0` marks the end"),
        ("c made up|p p_cmax 3 2|3 3|5 0", "line 4: `0`"),
        (
            "job,rate|a,3|b,3|c,5|Summe,11",
            "line 5: `Summe` with `11` is the sum",
        ),
        ("job,rate|a,3|b,3|c,5|,11", "line 5: `11` is the sum"),
        ("job,rate|合計,11|a,3|b,3|c,5", "line 2"),
        ("job,rate|a,3|Итого:,11|b,3|c,5", "line 3"),
        ("job,rate|a,3|b,3|c,5|Sum of rates,11", "line 5"),
        (
            "Auftrag;Rate|a;3|b;3|c;5|Σ;11|Mittelwert;3,67",
            "line 6: `Mittelwert`",
        ),
        (
            "job,rate|a,3|b,3|Subtotal,6|c,5|Subtotal,5|Total,11",
            "line 6",
        ),
        (",job,rate|0,a,3|1,b,3|2,c,5|Total,abc,11", "line 5"),
        (
            ",rate|a,3|b,3|c,5|count,3|mean,3.67|std,1.15|min,3|75%,4|max,5",
            "line 10",
        ),
        ("machines,2|t0,1|a,3|b,3|c,5", "line 2: `t0`"),
        ("job,rate|a,3|b,3|c,5|Maschinen,2", "line 5"),
        ("n 3|m 2|a 3|b 3|c 5", "line 2"),
        (
            "job,1+alpha|a,4|b,4|c,6",
            "line 1: the numbers under `1+alpha` are read as 1+α",
        ),
        ("job,one_plus_rate|a,4|b,4|c,6", "read as 1+α"),
        ("(α + 1)|4|4|6", "read as 1+α"),
        ("job,rate_pct|a,300|b,300|c,500", "percentages"),
    ] {
        let stderr = assert_reads(lines, "", "3,3,5");
        assert!(
            stderr.contains(note) && !stderr.contains("warning"),
            "{lines}: {stderr}"
        );
    }
}

#[test]
fn parameters_in_a_file_count_unless_a_flag_overrides_them() {
    for (text, flags) in [
        ("machines,3\nt0,2\na,3\nb,3\nc,5\n", ""),
        ("machines,3\nt0,2\njob,rate\na,3\nb,3\nc,5\n", ""),
        ("m = 3;\nt0 = 2;\nalpha = [3 3 5];\n", ""),
        ("3 3 2\n3 3\n5\n", "--counts n,m,t0"),
        ("p p_cmax 3 3\n3 3 5 0\n", "--t0 2"),
        ("machines,9\nt0,9\na,3\nb,3\nc,5\n", "-m 3 --t0 2"),
    ] {
        let args: Vec<_> = ["solve", "--json"]
            .into_iter()
            .chain(flags.split_whitespace())
            .collect();
        assert_eq!(
            ptct_with_input(&args, text).succeeds().json()["total"],
            "28",
            "{text}"
        );
    }
}

#[test]
fn a_suspicion_keeps_the_result_and_names_a_flag_for_each_reading() {
    // The file and the flags it needs, the line, then the flag and the rates for each reading.
    let keep = "--keep-all";
    for ((lines, given), line, [as_written, other]) in [
        (
            ("2|3|3|3|5", ""),
            2,
            [(keep, "2,3,3,3,5"), ("--counts m,n", "3,3,5")],
        ),
        (
            ("3 3 3 5", ""),
            1,
            [(keep, "3,3,3,5"), ("--counts n", "3,3,5")],
        ),
        (
            ("3 2|3 3 5", "--list"),
            1,
            [(keep, "3,2,3,3,5"), ("--counts n,m", "3,3,5")],
        ),
        (
            ("3 2|7 3|8 3|9 5", "--rate-column 2"),
            1,
            [(keep, "2,3,3,5"), ("--counts n,m", "3,3,5")],
        ),
        (
            ("2|0.5|0.25|0.1", ""),
            1,
            [(keep, "2,.5,.25,.1"), ("--counts m", ".5,.25,.1")],
        ),
        (
            ("Set of 3 jobs|3 3 5 0", ""),
            2,
            [(keep, "3,3,5,0"), ("--leave-out 4", "3,3,5")],
        ),
        (
            ("job,rate|a,3|b,3|c,5|d,11", ""),
            5,
            [(keep, "3,3,5,11"), ("--leave-out 4", "3,3,5")],
        ),
        (
            ("job,rate|roof,3|Kokku,11|kiln,3|lift,5", ""),
            3,
            [(keep, "3,11,3,5"), ("--leave-out 2", "3,3,5")],
        ),
        (
            ("rate|3|3|5|11|3.67", ""),
            5,
            [(keep, "3,3,5,11,3.67"), ("--leave-out 4,5", "3,3,5")],
        ),
        (
            ("rate|2|4|9|5", ""),
            5,
            [(keep, "2,4,9,5"), ("--leave-out 4", "2,4,9")],
        ),
        (
            ("rate|3|4|7|5|8|13", ""),
            4,
            [(keep, "3,4,7,5,8,13"), ("--leave-out 3,6", "3,4,5,8")],
        ),
        (
            ("job,rate|a,3|b,5|Summe,12", ""),
            4,
            [(keep, "3,5,12"), ("--leave-out 3", "3,5")],
        ),
        (
            ("Kerne,2|J1,3|J2,3|J3,5", ""),
            1,
            [(keep, "2,3,3,5"), ("--leave-out 1", "3,3,5")],
        ),
        (
            ("job,rate|m,2|roof,3|kiln,7", ""),
            2,
            [(keep, "2,3,7"), ("--leave-out 1", "3,7")],
        ),
        (
            ("t0,2|roof,3|kiln,7", ""),
            1,
            [(keep, "2,3,7"), ("--leave-out 1", "3,7")],
        ),
        (
            ("0|3|3|5", ""),
            1,
            [(keep, "0,3,3,5"), ("--leave-out 1", "3,3,5")],
        ),
        (
            ("rate|1 350|2 120|3 500", ""),
            2,
            [
                ("--decimal-mark point", "1350,2120,3500"),
                ("--rate-column 2", "350,120,500"),
            ],
        ),
        (
            ("rate|0,3|1,3|2,5", ""),
            2,
            [
                ("--decimal-mark comma", ".3,1.3,2.5"),
                ("--rate-column 2", "3,3,5"),
            ],
        ),
        (
            ("rate,w|7,3,x|2,5,y", ""),
            2,
            [("--row-names no", "7,2"), ("--row-names yes", "3,5")],
        ),
        (
            ("# 1+alpha|4|4|6", ""),
            1,
            [("--values rates", "4,4,6"), ("--values factors", "3,3,5")],
        ),
        (
            ("job,rate multiplier|a,4|b,6", ""),
            1,
            [("--values rates", "4,6"), ("--values factors", "3,5")],
        ),
    ] {
        let stderr = assert_reads(lines, given, as_written.1);
        assert!(
            stderr.contains(&format!("warning: standard input, line {line}: ")),
            "{lines}: {stderr}"
        );
        for (flag, rates) in [as_written, other] {
            assert!(stderr.contains(flag), "{lines}: {stderr}");
            let settled = assert_reads(lines, &format!("{given} {flag}"), rates);
            assert!(!settled.contains("warning"), "{lines} {flag}: {settled}");
        }
    }
}

#[test]
fn a_refusal_names_the_cause_and_a_flag_that_settles_it() {
    for (lines, cause, flag, rates) in [
        (
            "3 2|3 3 5",
            "line 1: `3` may be a count",
            "--counts n,m",
            "3,3,5",
        ),
        (
            "3|a 3|b 3|c 5",
            "line 1: `3` may be a count",
            "--counts n",
            "3,3,5",
        ),
        (
            "Job 1|Job 2|Job 3",
            "only count the jobs",
            "--keep-all",
            "1,2,3",
        ),
        (
            "rate,job|7,3,a|2,5,b",
            "line 2: the row has 3 cells",
            "--row-names yes",
            "3,5",
        ),
        (
            "job,rate|a,3|b,5|Total,9",
            "line 4: `Total`",
            "--leave-out 3",
            "3,5",
        ),
        (
            "job,log(alpha)|a,3|b,5",
            "a function of the rates",
            "--values rates",
            "3,5",
        ),
        (
            "job,rate x 1000|a,3|b,5",
            "a function of the rates",
            "--values rates",
            "3,5",
        ),
        (
            "job,1+alpha|a,0.5|b,5",
            "line 2: `0.5` is below 1",
            "--values rates",
            ".5,5",
        ),
    ] {
        solve(lines, "").fails(2, cause).fails(2, flag);
        assert_reads(lines, flag, rates);
    }
    solve("4 2|3 3 5", "--counts n,m --list").fails(2, "announces 4 jobs, but the file has 3");
    solve("3 3 5", "--leave-out 4").fails(2, "there are 3");
    assert_reads("job,rate|a,3|b,3|Summe,6", "--keep-all", "3,3,6");
    assert_reads("job,rate|a,3|b,5|end,of file", "--leave-out last", "3,5");
}

#[test]
fn jobs_that_only_resemble_other_rows_get_no_remark() {
    for (lines, rates) in [
        ("1|2|3", "1,2,3"),
        ("2|3|4|5|6", "2,3,4,5,6"),
        ("0|1|2|3", "0,1,2,3"),
        ("3|3|3|3", "3,3,3,3"),
        ("2|3|5", "2,3,5"),
        ("rate|3|3|3|5", "3,3,3,5"),
        ("[3, 3, 5, 11]", "3,3,5,11"),
        ("1e20|1e20|1|2", "1e20,1e20,1,2"),
        ("a 1|b 2|c 3", "1,2,3"),
        ("job,rate|t0,3|t1,3|t2,5", "3,3,5"),
        ("job,rate|k,7|l,1|m,2|n,3", "7,1,2,3"),
        ("job,rate|gamma,3|delta,1|epsilon,0.5", "3,1,.5"),
        ("job,rate|Anna,3|Tom,7|Max,2", "3,7,2"),
        ("job,rate|roof,3|Total overhaul,7|machines,0.5", "3,7,.5"),
        (
            "job,rate,priority|a,3,average|b,7,high|c,2,average",
            "3,7,2",
        ),
        ("job,rate|J1,3|J2,3|J3,5|cleanup,7", "3,3,5,7"),
        ("rate,priority|3,high|7,low|2,average", "3,7,2"),
        ("c(1),3|c(2),5", "3,5"),
        ("# job rates|0,03|0,90", ".03,.9"),
        ("# job rates|7 4", "7,4"),
        ("id  rates|1  0.5", ".5"),
        ("# rates of jobs|3 3 5", "3,3,5"),
        ("# rates, in order|0,5|0,25", ".5,.25"),
    ] {
        assert_eq!(assert_reads(lines, "", rates), "", "{lines}");
    }
}

#[test]
fn the_library_gets_warnings_among_the_notes() {
    let file =
        InstanceFile::parse("f", "rate\n3\n3\n5\n11\n".into(), &ReadOptions::default()).unwrap();
    assert_eq!(file.rates, ["3", "3", "5", "11"].map(number));
    assert!(file.notes[0].starts_with("f, line 5: `11` is the sum"));
}

/// docs/input.md gives these shares, which `--nocapture` prints.
#[test]
fn clean_files_seldom_get_a_remark() {
    use rand_chacha::rand_core::{Rng, SeedableRng};
    const FILES: usize = 2000;
    type Rate = fn(u32) -> String;
    type Line = fn(usize, String) -> String;
    // Each with the most remarks allowed in a hundred bare lists, and in a hundred tables.
    let kinds: [(&str, Rate, [usize; 2]); 3] = [
        ("1 to 9", |draw| (1 + draw % 9).to_string(), [13, 3]),
        ("1 to 100", |draw| (1 + draw % 100).to_string(), [2, 1]),
        (
            "0.001 to 0.999",
            |draw| format!("0.{:03}", 1 + draw % 999),
            [1, 1],
        ),
    ];
    let layouts: [(&str, Line); 2] = [
        ("", |_, rate| format!("{rate}\n")),
        ("job,rate\n", |job, rate| format!("J{job},{rate}\n")),
    ];
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for (kind, rate, allowed) in kinds {
        for ((header, line), allowed) in layouts.into_iter().zip(allowed) {
            let mut remarked = 0;
            for jobs in (2..=21).cycle().take(FILES) {
                let lines: String = (1..=jobs)
                    .map(|job| line(job, rate(random.next_u32())))
                    .collect();
                let text = format!("{header}{lines}");
                let file = InstanceFile::parse("f", text.into(), &ReadOptions::default()).unwrap();
                assert_eq!(file.rates.len(), jobs);
                remarked += usize::from(!file.notes.is_empty());
            }
            println!("{kind}, header {header:?}: {remarked} of {FILES}");
            assert!(100 * remarked <= allowed * FILES, "{kind}: {remarked}");
        }
    }
}
