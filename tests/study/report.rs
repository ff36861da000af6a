//! The page, the figures and the tables.

use crate::{Desk, PLAN, PLANNED_RUNS};

const FIGURES: [&str; 7] = [
    "ratio-vs-epsilon",
    "corrected-vs-as-printed",
    "states-vs-n",
    "states-vs-epsilon",
    "states-per-layer",
    "ratio-by-algorithm",
    "time-by-algorithm",
];

#[test]
fn the_page_holds_every_figure_and_counts_each_run_once() {
    let desk = Desk::studied(PLAN);
    desk.run("report out out").succeeds();
    let page = desk.read("report/report.html");
    for name in FIGURES {
        let figure = desk.read(&format!("report/figures/{name}.svg"));
        assert!(page.contains(&figure) && !figure.contains("NaN"), "{name}");
    }
    assert!(!page.contains("src=") && !page.contains("href="));
    let overview = desk.rows("report/tables/overview.csv");
    let runs = overview
        .iter()
        .map(|row| row["runs"].parse::<usize>().unwrap());
    assert_eq!(runs.sum::<usize>(), PLANNED_RUNS);
}

#[test]
fn summaries_and_exponents_match_known_data() {
    let desk = Desk::new("");
    let mut runs =
        "run,family,m,n,epsilon,algorithm,status,reference,excess,epsilon_used,peak_states\n"
            .to_owned();
    for n in 1..=4 {
        let (excess, states) = (f64::from(n - 1) / 4.0, 5 * n * n * n);
        let used = 2.0 * excess;
        runs += &format!(
            "{n},int,2,{n},0.5,paper,within-epsilon,enumeration,{excess},{used},{states}\n"
        );
    }
    desk.write(
        "out/runs.csv",
        runs + "5,int,2,5,0.5,paper,stopped,enumeration,9,18,7\n",
    );
    desk.run("report out").succeeds();
    assert!(
        desk.read("out/tables/overview.csv")
            .ends_with("paper,5,1,0,1,1,0.375,0.75,1.5\n")
    );
    assert!(
        desk.read("out/tables/exponents.csv")
            .ends_with("int,2,n,ε = 0.5,2,4,3,3.00\n")
    );
}

#[test]
fn records_that_went_through_a_spreadsheet_give_the_same_tables() {
    let desk = Desk::studied(PLAN);
    for name in ["runs.csv", "layers.csv", "times.csv"] {
        let mut rows = desk.rows(&format!("out/{name}"));
        rows.reverse();
        let line = |cells: Vec<String>| cells.join(";") + ";\r\n";
        let heading = |name: &String| name.to_uppercase().replace('_', " ");
        let header = line(rows[0].keys().map(heading).collect());
        let respell = |cell: &String| match cell.parse::<f64>() {
            Ok(_) if cell.len() > 3 && cell.bytes().all(|byte| byte.is_ascii_digit()) => {
                let groups = cell
                    .as_bytes()
                    .rchunks(3)
                    .rev()
                    .map(String::from_utf8_lossy);
                groups.collect::<Vec<_>>().join(".")
            }
            Ok(_) => cell.replace('.', ",").to_uppercase(),
            Err(_) => cell.clone(),
        };
        let body: String = rows
            .iter()
            .map(|row| line(row.values().map(respell).collect()))
            .collect();
        desk.write(
            &format!("saved/{name}"),
            format!("\u{feff}sep=;\r\n{header}{body};;\r\n"),
        );
    }
    desk.run("report out").succeeds();
    desk.run("report saved").succeeds();
    for file in [
        "tables/ratios.csv",
        "tables/states.tex",
        "tables/times.csv",
        "figures/states-per-layer.svg",
    ] {
        assert_eq!(
            desk.read(&format!("out/{file}")),
            desk.read(&format!("saved/{file}"))
        );
    }
}

#[test]
fn damaged_records_are_refused_with_their_line() {
    let desk = Desk::studied(PLAN);
    let runs = desk.read("out/runs.csv");
    for (old, new, message) in [
        ("\n2,int,1,2,", "\n2,int,1,two,", "line 3: column `m`"),
        ("\n2,int,1,2,", "\n2,int,1,-2,", "negative"),
        ("\n2,int,1,2,", "\n2,int,1,inf,", "`inf`: not a number"),
        ("\n2,", "\n1,", "run 1 is listed twice"),
        ("within-epsilon", "fine", "line 2: the status `fine`"),
        ("excess", "surplus", "no column named `excess`"),
    ] {
        desk.write("out/runs.csv", runs.replacen(old, new, 1));
        desk.run("report out").fails(2, message);
    }
    desk.run("report nowhere")
        .fails(2, "runs.csv: cannot be read");
}

#[test]
fn users_text_stays_text() {
    let desk = Desk::studied(PLAN);
    let runs = desk.read("out/runs.csv");
    desk.write(
        "out/runs.csv",
        runs.replace(",int,", ",=1+1,")
            .replace(",unit,", ",<b>a_b & c,"),
    );
    desk.run("report out").succeeds();
    let page = desk.read("out/report.html");
    assert!(page.contains("&lt;b&gt;a_b &amp; c") && !page.contains("<b>a_b"));
    assert!(desk.read("out/tables/ratios.csv").contains(",'=1+1,"));
    assert!(
        desk.read("out/tables/ratios.tex")
            .contains(r"$<$b$>$a\_b \& c")
    );
}
