//! What a plan may say, and how a wrong one is refused.

use crate::{Desk, PLAN};

#[test]
fn a_wrong_plan_names_its_fault_and_writes_nothing() {
    for (old, new, message) in [
        ("seeds", "seedz", "line 6: unknown key `seedz`"),
        (
            "seeds = 2",
            "[[grid]]\nepsilonn = 1",
            "line 7: unknown key `epsilonn`",
        ),
        ("seeds = 2", "m = 3", "`machines` is given twice"),
        (
            "seeds = 2",
            "seeds = 1_000_000_000_000",
            "at least 21000000000000 runs",
        ),
        (
            "seeds = 2",
            "seeds = \"0..18446744073709551615\"",
            "past the limit",
        ),
        ("seeds = 2", "seeds = [4294967296]", "the largest seed"),
        ("seeds = 2", "seeds = [\"1..3\", 2]", "2 is listed twice"),
        ("seeds = 2", "seeds = 0", "write [0] for seed 0"),
        ("seeds = 2", "seeds = []", "the list is empty"),
        ("seeds = 2", "time_limit = -1", "a number of seconds"),
        ("seeds = 2", "reference = [\"best\", \"none\"]", "one value"),
        (
            "seeds = 2",
            "files = \"absent.json\"",
            "absent.json: cannot be read",
        ),
        ("seeds = 2", "grid = 3", "[[grid]]"),
        ("machines = 2", "machines = 0", "at least one machine"),
        ("machines = 2", "machines = 2.5", "a whole number"),
        ("machines = 2", "machines = 4000000000", "past the limit"),
        ("machines = 2", "machines = true", "takes no boolean"),
        ("machines = 2", "", "`machines`: missing"),
        ("0.25", "0", "`paper` needs ε above 0"),
        ("0.25", "-1", "line 5: `-1` in `epsilons`"),
        ("0.25", "nan", "not a number"),
        ("0.25", "1e999999999", "line 5"),
        ("\"1/30\"", "1/30", "go in quotes"),
        ("\"unit\"", "\"units\"", "`units` in `families`"),
        ("\"paper\"", "\"papr\"", "expected one of"),
        ("\"greedy-ascending\"]", "\"gree", "line 7"),
        (PLAN, "", "needs families or files"),
    ] {
        let desk = Desk::new(PLAN.replace(old, new));
        desk.run("study plan.toml --out out").fails(2, message);
        assert!(!desk.path("out").exists(), "{new}");
    }
}

#[test]
fn a_plan_from_notepad_means_the_same() {
    let desk = Desk::studied(PLAN);
    let plan = PLAN.replace("machines", "M").replace("epsilons", "Epsilon");
    let plan = format!("\u{feff}# ε\n{plan}")
        .replace('\n', "\r\n")
        .replace("0.25", "25e-2");
    let bytes: Vec<u8> = plan.encode_utf16().flat_map(u16::to_le_bytes).collect();
    desk.write("other.toml", bytes);
    let run = desk.run("study other.toml --out out").succeeds();
    assert!(
        run.stderr.contains("111 of 111 runs are already saved"),
        "{run:?}"
    );
}

#[test]
fn an_unquoted_decimal_is_read_exactly() {
    let desk = Desk::studied("family = 'int'\nm = 2\nn = 2\nepsilon = 0.10000000000000000001");
    let exact = &desk.rows("out/runs.csv")[0]["epsilon_exact"];
    assert_eq!(exact, "10000000000000000001/100000000000000000000");
}

#[test]
fn grids_inherit_and_files_lie_beside_the_plan() {
    let desk = Desk::new("");
    desk.write(
        "own/a.json",
        r#"{"machines": 2, "t0": 3, "epsilon": 0.5, "rates": [3, 3, 5]}"#,
    );
    desk.write("own/b.csv", "job;rate\nx;0,5\n");
    let plan =
        "algorithms = 'as-printed'\n[[grid]]\nfiles = 'a.json'\n[[grid]]\nfiles = 'b.csv'\nm = 4";
    desk.write("own/plan.toml", plan);
    desk.run("study own/plan.toml --out out").succeeds();
    let rows = desk.rows("out/runs.csv");
    let columns = ["family", "m", "epsilon", "algorithm", "total", "instance"];
    let cells = |at: usize| columns.map(|column| rows[at][column].as_str()).join(" ");
    assert_eq!(cells(0), "file:a.json 2 0.5 as-printed 96 rates=3,3,5 t0=3");
    assert_eq!(cells(1), "file:b.csv 4 0.01 as-printed 1.5 rates=0.5");

    desk.write("own/b.csv", "job;rate\nx;0,6\n");
    desk.run("study own/plan.toml --out out")
        .fails(2, "a different plan");
}

#[test]
fn files_take_the_options_of_solve() {
    let desk = Desk::new("");
    desk.write("wear.csv", "job;wear\na;4\nb;4\nc;6\nsome;14\n");
    desk.write("counted.txt", "3 2\n3 3 5\n");
    let study = |keys: &str, out: &str| {
        desk.write("plan.toml", format!("algorithms = 'enumerate'\n{keys}"));
        desk.run(&format!("study plan.toml --out {out}"))
    };
    let refused = study("files = 'wear.csv'\nm = 2", "refused").fails(2, "`rate_column = N`");
    assert!(!refused.stderr.contains("--"), "{refused:?}");
    study("files = 'counted.txt'", "refused").fails(2, "`counts = \"n,m\"`");
    study("files = [{ path = 'wear.csv', m = 2 }]", "refused").fails(2, "in a [[grid]]");
    study("files = [{ list = true }]", "refused").fails(2, "the key `path`");
    study(
        "files = 'wear.csv'\nlist = true\nrate_column = 2",
        "refused",
    )
    .fails(2, "`list`");

    let warned = study("files = 'wear.csv'\nm = 2\nrate_column = 2", "warned").succeeds();
    let advice = "line 5: `some` with `14` is the sum of the other rates; \
                  give `leave_out = 4` to drop it, or `keep_all = true` if it is a job";
    assert!(warned.stderr.contains(advice), "{warned:?}");

    let keys = "counts = 'n,m'\n[[grid]]\nfiles = 'counted.txt'\n[[grid]]\nm = 2\n\
                files = [{ path = 'wear.csv', counts = [], rate_column = 'wear', \
                values = 'factors', leave_out = 'last' }]";
    study(keys, "out").succeeds();
    let rows = desk.rows("out/runs.csv");
    assert_eq!([&rows[0]["total"], &rows[1]["total"]], ["26", "26"]);
}
