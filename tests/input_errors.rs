//! Bad input is refused with its file, line, value and cause.

mod common;

use common::{ptct, ptct_with_input};
use ptct::{InstanceFile, ReadOptions};

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, start_of_message: &str) {
    let read = InstanceFile::parse("f", bytes.as_ref().into(), &ReadOptions::default());
    let message = read.map_or_else(|error| error.to_string(), |file| format!("{file:?}"));
    let text = String::from_utf8_lossy(bytes.as_ref());
    assert!(
        message.starts_with(start_of_message),
        "{text:.200?} gave {message:.300}"
    );
}

#[test]
fn a_bad_rate_is_named_in_tables_and_lists() {
    for (rate, message) in [
        ("-0.5", "rate `-0.5`: a rate must not be negative"),
        ("−2", "rate `−2`: a rate must not be negative"),
        ("1/-2", "rate `1/-2`: a rate must not be negative"),
        ("NaN", "rate `NaN`: not a number"),
        ("inf", "rate `inf`: not a number"),
        ("1_0", "rate `1_0`: not a number"),
        ("0x10", "rate `0x10`: not a number"),
        ("03-Apr", "rate `03-Apr`: not a number"),
        ("#N/A", "rate `#N/A`: not a number"),
        ("#DIV/0!", "rate `#DIV/0!`: not a number"),
        ("\x1B[2J", "rate `\\u{1b}[2J`: not a number"),
        ("\"\"", "the rate is empty"),
        ("1/0", "rate `1/0`: the denominator is zero"),
        (
            "1e999999999",
            "rate `1e999999999`: the exponent is past the limit",
        ),
    ] {
        let message = format!("f, line 3: {message}");
        assert_refused(format!("job,rate\r\nA,1\r\nB,{rate}\r\nC,1\r\n"), &message);
        assert_refused(format!("rate,job\n1,A\n{rate},B\n"), &message);
        assert_refused(format!("job,rate\n\nB,{rate}\nC,1\n"), &message);
        assert_refused(format!("rate\n1\n{rate}\n"), &message);
        assert_refused(format!("1\n2\n{rate}\n"), &message);
        assert_refused(format!("# first\n\n{rate}\n1\n2\n"), &message);
    }
}

#[test]
fn no_row_is_dropped_or_misread() {
    for (text, message) in [
        ("job,rate\nA,1\nB,\n", "f, line 3: the rate is empty"),
        ("job,rate\nA,1\nB\n", "f, line 3: the rate is empty"),
        ("1,,2\n", "f, line 1: the rate is empty"),
        ("job,rate\n\"A\nB\",1\nC,x\n", "f, line 4: rate `x`"),
        (
            "job,rate\nA,0,5\n",
            "f, line 2: `5` is beyond the header's 2 columns",
        ),
        ("job,rate\n1,2,0.5\n", "f, line 2: `0.5` is beyond"),
        ("job rate\nA 1\nJob 2 3\n", "f, line 3: `3` is beyond"),
        (
            "rate,job\n1,\"A\n2,B\n",
            "f, line 2: a quote is never closed",
        ),
        (
            "rate,job\n1,\"A\n2,\"B\"\n",
            "f, line 2: text follows the closing quote",
        ),
        (
            "job,rate,note\nA,0.25,x\nB,0.2",
            "f, line 3: the last row has 2 of 3 cells",
        ),
        (
            "job,rate\nA,1\n#B,2\n",
            "f, line 3: this may be a comment or a job",
        ),
        (
            "job,rate\n#A,1\nB,2\n",
            "f, line 2: this may be a comment or a job",
        ),
        (
            "job,rate\nA,1\nB,2\nTotal:,4\n",
            "f, line 4: `Total:` with `4` looks like a summary",
        ),
        ("A,1\njob,rate\nB,2\n", "f, line 1: `A,1` looks like a job"),
        ("1\nrate\n2\n", "f, line 1: `1` looks like a job"),
        (
            "job;rate\nA;0.5\nB;0,5\n",
            "f, line 3: rate `0,5`: the column has both",
        ),
        (
            ",7\n0,0.5\n",
            "f, line 2: there are numbers in several columns",
        ),
        (
            "abc\n1\n2\n",
            "f, line 1: found neither a number nor a heading",
        ),
        ("A,1\nB,2,x\n", "f, line 2: the row has 3 cells"),
        (
            "1 2;3\n4 5;6\n",
            "f, line 1: there are numbers in several columns",
        ),
        ("NaN,3\n", "f, line 1: rate `NaN`"),
    ] {
        assert_refused(text, message);
    }
}

#[test]
fn a_file_without_jobs_is_refused() {
    for text in [
        "",
        "\n \n",
        "# nothing\n",
        "rate\n",
        "job,rate\n,\n",
        "[]",
        "{\"rates\":[]}",
    ] {
        assert_refused(text, "f: there are no jobs");
    }
}

#[test]
fn bad_json_is_named() {
    for (fields, message) in [
        (
            r#""rates": [1, -2]}"#,
            "job 2: rate `-2`: a rate must not be negative",
        ),
        (r#""rates": [1, null]}"#, "job 2: rate `null`: not a number"),
        (r#""rates": [""]}"#, "job 1: the rate is empty"),
        (
            r#""rates": ["1,234"]}"#,
            "job 1: rate `1,234`: write it without a comma",
        ),
        (r#""rates": [1, NaN]}"#, "invalid JSON at `NaN]}`"),
        (
            r#""rates": [1, 2,]}"#,
            "invalid JSON at `]}`: a comma must not end",
        ),
        (
            r#""rates": [[1]]}"#,
            "expected a number or a string, not `[1]`",
        ),
        (r#""rates": 3}"#, "`rates` must be a list"),
        (r#""rates": [1, 2"#, "the JSON ends too early"),
        (r#""rates": [1], "t0": null}"#, "t0 `null`: not a number"),
        (r#""rates": [1], "t0": 0}"#, "t0 `0`: t0 must be above 0"),
        (
            r#""rates": [1], "t0": "-1"}"#,
            "t0 `-1`: t0 must be above 0",
        ),
        (
            r#""rates": [1], "machines": 0}"#,
            "machines `0`: there must be at least one",
        ),
        (
            r#""rates": [1], "machines": 2.5}"#,
            "machines `2.5`: the number of machines must",
        ),
        (
            r#""rates": [1], "machines": 4e9}"#,
            "machines `4e9`: the number of machines is past",
        ),
        (
            r#""rates": [1], "epsilon": -1}"#,
            "epsilon `-1`: ε must not be negative",
        ),
        (r#""rates": [1], "rates": [2]}"#, "duplicate key `rates`"),
        (
            r#""rates": [1], "m": 1, "machines": 2}"#,
            "duplicate key `machines`",
        ),
        (r#""rates": [1], "mashines": 2}"#, "unknown key `mashines`"),
        (
            r#""rates": [1], "names": ["a", "b"]}"#,
            "there are 2 names for 1 rates",
        ),
    ] {
        assert_refused(format!("{{\n{fields}"), &format!("f, line 2: {message}"));
    }
    assert_refused(r#"{"machines": 2}"#, "f: the key `rates` is missing");
    let deep = "[".repeat(1_000_000) + &"]".repeat(1_000_000);
    assert_refused(deep, "f, line 1: expected a number or a string");
}

#[test]
fn what_is_not_text_is_named() {
    assert_refused(b"PK\x03\x04\x14\0", "f: this is a workbook");
    assert_refused(b"\x1F\x8B\x08", "f: the file is compressed");
    assert_refused(
        b"\x7FELF\x02\x01\x01\0\0\0\0\0",
        "f: this is not a text file",
    );
    assert_refused(b"\xFF\xFE1\0\n\x002", "f: the file is truncated");
}

#[test]
fn bad_flags_and_files_give_status_2() {
    for (args, message) in [
        (
            "--rates 1,-2 -m 2",
            "--rates: rate `-2`: a rate must not be negative",
        ),
        ("--rates -2 -m 2", "--rates: rate `-2`"),
        ("--rates 1,,2 -m 2", "--rates: the rate is empty"),
        ("--rates= -m 2", "--rates: there are no jobs"),
        ("--rates 1 -m 0", "at least one machine"),
        ("--rates 1 -m -1", "at least one machine"),
        ("--rates 1", "give it with -m"),
        ("--rates 1 -m 1 --t0 0", "t0 must be above 0"),
        ("--rates 1 -m 1 --t0 -1/2", "t0 must be above 0"),
        ("--rates 1 -m 1 --epsilon -0.1", "ε must not be negative"),
        ("--rates 1 -m 1 --epsilon 0 -a paper", "needs ε above 0"),
        ("--rates 1 -m 1 --time-limit -1", "a number of seconds"),
        ("--rates 1 -m 1 --time-limit nan", "a number of seconds"),
        ("--rates 1 -m 1 --memory-limit 500", "such as 500M"),
        ("--rates 1 -m 1 --threads 0", "--threads"),
        ("--rates 1 -m 1 jobs.csv", "cannot be used with"),
        ("no-such-file.csv -m 1", "no-such-file.csv: cannot be read"),
        ("src -m 1", "src: cannot be read"),
    ] {
        let args: Vec<_> = ["solve"].into_iter().chain(args.split(' ')).collect();
        assert_eq!(ptct(&args).fails(2, message).stdout, "");
    }
    ptct_with_input(&["solve", "-m", "1"], "1\nx\n").fails(2, "standard input, line 2: rate `x`");
}
