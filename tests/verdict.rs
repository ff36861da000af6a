//! The opening of the report, which rests on claims.csv alone, and the citation file.

mod common;

use std::fs;
use std::path::Path;

use common::{arg, ptct};

fn read(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

/// The table that `reproduce` wrote in release 0.1.0.
fn released_claims() -> String {
    read("tests/data/0.1.0/claims.csv")
}

/// The page for a folder with this claims.csv, up to where it turns to the runs.
fn opening(claims: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("claims.csv", claims);
    write("runs.csv", &read("tests/data/0.1.0/finished/runs.csv"));
    ptct(&["report", arg(folder.path())]).succeeds();
    let page = fs::read_to_string(folder.path().join("report.html")).unwrap();
    page[..page.find("<h2>Runs by algorithm").unwrap()].to_owned()
}

fn edited(old: &str, new: &str) -> String {
    let claims = released_claims();
    assert!(claims.contains(old), "{old}");
    opening(&claims.replace(old, new))
}

#[test]
fn a_table_of_the_first_release_is_reported_whole_and_sorted_as_today() {
    let claims = released_claims();
    let page = opening(&claims);
    for row in csv::Reader::from_reader(claims.as_bytes()).records() {
        let row = row.unwrap();
        for cell in [0, 1, 2, 5, 6].map(|column| &row[column]) {
            let cell = cell.replace('&', "&amp;").replace('<', "&lt;");
            assert!(page.contains(&cell), "{cell}");
        }
    }
    assert!(page.contains("result holds up"));
    let row = |name| page.lines().find(|line| line.contains(name)).unwrap();
    assert!(
        row("<b>Property 3 with ln</b>").contains(">false on this reading</span><br>ambiguity")
    );
    assert!(row("<b>Property 3 with fractions below 1</b>").contains(">false, but not claimed<"));
    assert!(!page.contains("<b>Theorem 1 as printed"));
}

#[test]
fn the_page_opens_with_the_paper_the_verdict_and_two_charts_to_one_scale() {
    let page = opening(&released_claims());
    let landmarks = [
        "Parallel-machine scheduling with simple linear deterioration",
        "returns 13 where the optimum is 12",
        "2 + 3 + 8 = 13",
        "2 + 6 + 4 = 12",
        "<h2>The paper's claims",
    ];
    assert!(landmarks.map(|text| page.find(text).unwrap()).is_sorted());
    // The jobs run for 1, 6 and 2, then for 1, 4 and 3, on an axis 7 long.
    let bars = page.lines().filter(|line| line.contains("<title>α"));
    let length = |bar: &str| bar.split('"').nth(5).unwrap().parse::<f64>().unwrap() * 7.0 / 340.0;
    let lengths: Vec<f64> = bars.map(|bar| length(bar).round()).collect();
    assert_eq!(lengths, [1.0, 6.0, 2.0, 1.0, 4.0, 3.0]);
}

#[test]
fn a_failed_or_missing_claim_withholds_the_verdict() {
    let failed = edited("smaller,holds,", "smaller,FAILS,");
    let claims = released_claims();
    let rest = claims
        .lines()
        .filter(|line| !line.starts_with("Property 2"));
    let missing = opening(&rest.collect::<Vec<_>>().join("\n"));
    for page in [failed, missing] {
        assert!(page.contains("No verdict: for 1 of 30") && !page.contains("holds up"));
    }
    let unrefuted = edited("optimum,false as printed,", "optimum,NOT REFUTED,");
    assert!(unrefuted.contains("does not show that the printed algorithm is wrong"));
    assert!(!unrefuted.contains("<h2>The error"));
}

#[test]
fn our_claims_on_variants_stand_apart_and_leave_the_verdict_alone() {
    let heading = "<h2>Our extension to variants, which is not in the paper</h2>";
    assert!(!opening(&released_claims()).contains(heading));
    let page = opening(&(released_claims() + "Our variants: ratio,,FAILS,holds,1,,,\n"));
    let (paper, ours) = page.split_once(heading).unwrap();
    assert!(paper.contains("result holds up") && !paper.contains("FAILS"));
    assert!(ours.contains("FAILS"));
}

#[test]
fn the_example_is_run_again_and_drawn_only_if_it_is_one() {
    let other = edited("--rates 1,2,3 ", "--rates 3,3,5 ");
    assert!(other.contains("returns 32 where the optimum is 26"));
    for rates in ["1,1,1", "1,2,x", "1,2,1e9999", &["2"; 99].join(",")] {
        let page = edited("--rates 1,2,3 ", &format!("--rates {rates} "));
        assert!(!page.contains("<svg"), "{rates}");
    }
}

#[test]
fn stored_text_stays_text() {
    let stored = released_claims() + "<i>name,<i>statement,<i>verdict,,1,<i>detail,<i>replay,\n";
    let page = opening(&stored.replace(" -m 2 ", " -m 2 <i> "));
    assert!(page.contains("<svg") && page.contains("&lt;i&gt;verdict") && !page.contains("<i>"));
}

#[test]
fn no_exponent_is_fitted_to_a_curve_that_still_follows_all_vectors() {
    let folder = tempfile::tempdir().unwrap();
    let mut runs =
        "run,family,m,n,epsilon,algorithm,status,reference,excess,peak_states\n".to_owned();
    for n in 15..=24u64 {
        let curves = [
            ("all", 1 << n),
            ("a-fixed-share", 1 << (n - 8)),
            ("cubic", n.pow(3)),
        ];
        for (at, (family, peak)) in (0..).zip(curves) {
            runs += &format!(
                "{},{family},2,{n},1,paper,within-epsilon,,,{peak}\n",
                3 * n + at
            );
        }
    }
    fs::write(folder.path().join("runs.csv"), runs).unwrap();
    ptct(&["report", arg(folder.path())]).succeeds();
    let output = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let table = output("tables/exponents.csv");
    let rows: Vec<&str> = table.lines().skip(1).collect();
    assert_eq!(rows, ["cubic,2,n,ε = 1,20,24,5,3.00"]);
    assert_eq!(
        output("figures/states-vs-n.svg").matches("fit n").count(),
        1
    );
}

#[test]
fn the_citation_file_names_this_version() {
    let line = format!("\nversion: {}\n", env!("CARGO_PKG_VERSION"));
    assert!(read("CITATION.cff").contains(&line));
}
