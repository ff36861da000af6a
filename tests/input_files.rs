//! Ordinary files give the clean file's jobs, and ambiguous ones name the flag that settles them.

mod common;

use common::{number, ptct, ptct_with_input};
use ptct::{InstanceFile, ReadOptions};

#[track_caller]
fn read(bytes: impl Into<Vec<u8>>) -> InstanceFile {
    let read = InstanceFile::parse("jobs.csv", bytes.into(), &ReadOptions::default());
    read.unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_rates(text: &str, rates: &str) {
    let read = InstanceFile::parse("jobs.csv", text.into(), &ReadOptions::default());
    let expected = rates.split(' ').map(number).collect();
    assert_eq!(read.map(|file| file.rates), Ok(expected), "{text:?}");
}

#[test]
fn every_encoding_and_line_end_gives_the_same_jobs() {
    let clean = read("job,rate\nMühle,0.5\nCafé €,3\n");
    assert_eq!(clean.names.as_deref().unwrap(), ["Mühle", "Café €"]);
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        for mark in ["", "\u{FEFF}"] {
            let text = format!("{mark}job,rate{end}Mühle,0.5{end}Café €,3{end}");
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.into_bytes(), little, big] {
                assert_eq!(read(bytes), clean);
            }
        }
    }
    let legacy = read(b"job,rate\r\nM\xFChle,0.5\r\nCaf\xE9 \x80,3\r\n\x1A");
    assert_eq!((legacy.rates, legacy.names), (clean.rates, clean.names));
    assert!(legacy.notes[0].contains("Windows-1252"));
    let mixed = read(b"job,\xCE\xB1\nM\xC3\xBChle,1\nCaf\xE9,2\n");
    assert_eq!(mixed.names.unwrap(), ["Mühle", "Café"]);
}

#[test]
fn tables_in_any_layout_give_the_same_jobs() {
    for text in [
        "job,rate\nA,0.5\nB,3",
        "job\trate\nA\t0.5\nB\t3\n",
        "job\trate\nA\t0,5\nB\t3\n",
        "job;rate\nA;0,5\nB;3\n",
        "job;rate\nA;0.5\nB;3\n",
        "job,rate\nA,\"0,5\"\nB,3\n",
        "job   rate\nA     0.5\nB     3\n",
        "| job | rate |\n|---|---:|\n| A | 0.5 |\n| B | 3 |\n",
        "sep=;\njob;rate\nA;0,5\nB;3\n",
        "\"sep=:\"\njob:rate\nA:0.5\nB:3\n",
        "Deterioration rates\njob,rate\nA,0.5\nB,3\n",
        "Rates, as of March;;\n;;\njob;rate;\nA;0,5;\nB;3;\n",
        "# a 5\" pipe, rate\n#\njob,rate\nA,0.5\n# the big one, \"B\nB,3\n",
        "\n\njob,rate\n\nA,0.5\n,\n \n\"\",\"\"\nB,3\n,,,\n",
        ",job,rate\n0,A,0.5\n1,B,3\n",
        "#,name,alpha\n1,A,0.5\n2,B,3\n",
        "id,name,Hourly rate,α,note\n7,A,9,0.5,\"x,\ny\"\n8,B,9,3,\n",
        " JOB , Deterioration Rate \n \"A\" , 0.5 \nB\u{A0},\u{200B}3\n",
        "\"Job\",\"Deterioration\nrate\"\n\"A\",\"0.5\"\n\"B\",\"3\"\n",
        "DeteriorationRate,job_name\n0.5,A\n3,B\n",
        "job,Rate (%)\nA,50\nB,300%\n",
        "job,rate\nA,0.5,check this one\nB,3\n",
        "job,rate\nA,0.5\njob,rate\nB,3\n",
        "```csv\njob,rate\nA,０．５\nB,3\n```\n",
        "// by hand\n# twice\n{\"rates\": [0.5, 3], \"names\": [\"A\", \" B\"], \"m\": null}",
        "A,0.5\nB,3\n",
        "A;0,5\nB;3\n",
        "A 0.5\nB 3\n",
    ] {
        assert_rates(text, "1/2 3");
        assert_eq!(read(text).names.unwrap(), ["A", "B"], "{text:?}");
    }
}

#[test]
fn lists_need_no_header() {
    for text in [
        "0.5\n3\n2\n",
        "0.5 3\t2",
        "0.5,3,2\n",
        "0.5, 3, 2,\n",
        "0.5,\n3,\n2\n",
        "0,5;3;2\n",
        "# 3 jobs\n0.5\n\n3\n#7\n2\n",
        "Jobs of week 12\n0.5\n3\n2\n",
        "Alpha\n0,5\n3\n2\n",
        "rates\n0.5 3 2\n",
        "rate\n\"0,5\"\n3\n2\n",
        "rate,\n0.5,\n3,\n2,\n",
        "50 %\n6 / 2\n2\n",
        "[0.5, \"3\", 2]",
    ] {
        assert_rates(text, "1/2 3 2");
        assert_eq!(read(text).names, None, "{text:?}");
    }
    assert_rates("0,5\n0,25\n1,125\n", "0.5 0.25 1.125");
}

#[test]
fn numbers_are_read_as_spreadsheets_spell_them() {
    assert_rates(
        "rate\n.5\n1e-3\n1E+02\n3/4\n5%\n+2.\n'7\n-0\n",
        "1/2 1/1000 100 3/4 1/20 2 7 0",
    );
    assert_rates(
        "id;rate\n1;1,5E-03\n2;2,5 %\n3;1.234,5\n4;1\u{202F}000\n5;1.000\n6;1,000\n",
        "0.0015 0.025 1234.5 1000 1000 1",
    );
    assert_rates("id;rate\n1;1,234\n", "1.234");
    assert_rates("id,rate\n1,1.234\n", "1.234");
    assert_rates(
        "id,rate\n1,\"1,234\"\n2,0.5\n3,=\"0.10\"\n4,1'000.5\n",
        "1234 0.5 0.1 1000.5",
    );
}

#[test]
fn names_are_never_taken_for_comments_or_headers() {
    assert_rates("job,rate\n#1,2\n#2,3\n", "2 3");
    assert_rates("job,rate\nA,2\n\"#2\",3\n", "2 3");
    assert_rates("alpha,2\nbeta,3\n", "2 3");
    assert_rates("Job 1,0.2\nJob 2,3\n", "0.2 3");
    let file = read("job,rate\n\"say \"\"hi\"\", twice\",1\n,2\n5\" pipe,3\n");
    assert_eq!(file.names.unwrap(), ["say \"hi\", twice", "2", "5\" pipe"]);
}

#[test]
fn whatever_is_skipped_or_assumed_gets_a_note() {
    let file = read("Plant 7\njob;corrosion rate;t0\nA;1.500;5\nB;0,5;5\n");
    assert_eq!(
        file.notes,
        [
            "jobs.csv, line 2: the rates are taken from under `corrosion rate`",
            "jobs.csv, line 1: skipped `Plant 7` above the header",
            "jobs.csv, line 2: the column `t0` is ignored; --t0 sets it",
            "jobs.csv, line 3: the mark in `1.500` is taken to group thousands",
        ]
    );
}

#[test]
fn unquoted_json_numbers_are_exact_at_any_length() {
    let long = format!("0.{}1", "123456789".repeat(1200));
    let file = read(format!(
        r#"{{"machines": 2.0, "t0": 0.1, "epsilon": "1/7", "names": ["a\"b", 2, "c"],
            "rates": [{long}, 18446744073709551617, 1e400]}}"#
    ));
    assert_eq!(
        file.rates,
        [&long, "18446744073709551617", "1e400"].map(number)
    );
    assert_eq!(file.names.unwrap(), ["a\"b", "2", "c"]);
    assert_eq!(file.machines, Some(2));
    assert_eq!(file.t0, Some(number("1/10")));
    assert_eq!(file.epsilon, Some(number("1/7")));
}

/// With one machine the total tells how the file was read.
#[test]
fn each_ambiguity_names_a_flag_that_settles_it() {
    for (text, flag, value, rates) in [
        ("1,234\n", "--decimal-mark", "comma", "1.234"),
        ("1,234\n", "--decimal-mark", "point", "1234"),
        ("1,234\n", "--list", "", "1,234"),
        ("rate\n1,234\n7\n", "--decimal-mark", "comma", "1.234,7"),
        ("rate\n1,234\n7\n", "--decimal-mark", "point", "1234,7"),
        ("id;rate\n1;1.234\n", "--decimal-mark", "point", "1.234"),
        ("id\trate\n1\t1,234\n", "--decimal-mark", "comma", "1.234"),
        ("1,5\n2,7\n", "--decimal-mark", "comma", "1.5,2.7"),
        ("1,5\n2,7\n", "--rate-column", "2", "5,7"),
        ("1,0.5\n2,7\n", "--rate-column", "2", "0.5,7"),
        ("1 2 3\n4 5\n", "--list", "", "1,2,3,4,5"),
        ("rate,alpha\n1,2\n", "--rate-column", "Alpha", "2"),
        ("rate,rate\n1,2\n", "--rate-column", "2", "2"),
        ("job,wear\nA,2\n", "--rate-column", "wear", "2"),
        ("job,wear\nA,2\n", "--rate-column", "2", "2"),
        ("x\n2\n3\n", "--rate-column", "x", "2,3"),
        ("x\n2\n3\n", "--rate-column", "1", "2,3"),
    ] {
        let solve = ["solve", "-", "-m", "1", "--json"];
        ptct_with_input(&solve, text).fails(2, flag);
        let flags = [flag, value].into_iter().filter(|word| !word.is_empty());
        let settled: Vec<_> = solve.into_iter().chain(flags).collect();
        let run = ptct_with_input(&settled, text);
        let clean = ptct(&["solve", "--rates", rates, "-m", "1", "--json"]).succeeds();
        assert_eq!(
            run.succeeds().json()["total"],
            clean.json()["total"],
            "{text:?}"
        );
    }
}
