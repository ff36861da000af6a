//! The LaTeX tables. Where pdflatex is installed, these tests also typeset them.

use std::io::ErrorKind;
use std::process::Command;

use crate::Desk;

/// Every table in `out` must compile and stay on the page, at each size of an `article`.
fn typeset(desk: &Desk) {
    let tables = desk.path("out/tables").read_dir().unwrap().flatten();
    let names = tables.map(|table| table.file_name().into_string().unwrap());
    let names = names.filter(|name| name.ends_with(".tex"));
    let inputs: String = names
        .map(|name| format!("\\input{{out/tables/{name}}}\\clearpage\n"))
        .collect();
    for size in [10, 11, 12] {
        let class =
            format!("\\documentclass[{size}pt]{{article}}\\usepackage{{booktabs,longtable}}");
        desk.write(
            "paper.tex",
            format!("{class}\\begin{{document}}\n{inputs}\\end{{document}}\n"),
        );
        // A longtable has its final widths only in the second pass.
        for _ in 0..2 {
            let mut pdflatex = Command::new("pdflatex");
            pdflatex.args(["-interaction=nonstopmode", "-draftmode", "paper"]);
            let run = match pdflatex.current_dir(desk.path("")).output() {
                Err(error) if error.kind() == ErrorKind::NotFound => return,
                run => run.unwrap(),
            };
            let log = String::from_utf8_lossy(&run.stdout);
            if log.contains("`booktabs.sty' not found") {
                return;
            }
            assert!(run.status.success() && !log.contains("Overfull"), "{log}");
        }
        std::fs::remove_file(desk.path("paper.aux")).unwrap();
    }
}

#[test]
fn the_recorded_studies_fit_the_page() {
    let desk = Desk::new("");
    let mut report = desk.command("report --out out");
    report.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/experiments/studies"));
    assert!(report.output().unwrap().status.success());
    let ratios = desk.read("out/tables/ratios.tex");
    assert!(
        ratios.contains("{as-printed, bad} \\\\*\n2 & 0.01 & "),
        "{ratios}"
    );
    typeset(&desk);
}

#[test]
fn long_claims_wrap_and_break_across_pages() {
    let desk = Desk::studied("family = 'int'\nm = 2\nn = 3");
    desk.write(
        "out/claims.csv",
        include_str!("../../experiments/reproduce/full-claims.csv"),
    );
    desk.run("report out").succeeds();
    let claims = desk.read("out/tables/claims.tex");
    assert!(claims.contains("\\begin{longtable}{@{}lllr@{}}") && claims.contains("\\parbox"));
    typeset(&desk);
}

#[test]
fn any_name_can_be_typeset() {
    let every: String = (' '..'\u{500}').chain('\u{2000}'..'\u{2200}').collect();
    let every: Vec<char> = every.chars().collect();
    let known = [
        ("βΩ Α", r"$\beta$$\Omega$ A"),
        ("中😀", "{[U+4E2D]}{[U+1F600]}"),
        ("Łódź ą", "Łódź {[U+0105]}"),
        ("a--b!`", "a-{}-b!{`}"),
        (r"[\{%#$^~_&}", r"{[}$\backslash$\{\%\#\$\^{}$\sim$\_\&\}"),
    ];
    let mut runs = csv::Writer::from_writer(Vec::new());
    let header =
        "run,family,m,n,epsilon,algorithm,status,reference,excess,epsilon_used,peak_states";
    runs.write_record(header.split(',')).unwrap();
    let names = known.iter().map(|(name, _)| (*name).to_owned());
    let names = names.chain(every.chunks(40).map(String::from_iter));
    for (run, name) in (1..).zip(names.chain(["W".repeat(255)])) {
        let cells = [run.to_string(), name];
        let rest = "2,3,1e-30,paper,within-epsilon,enumeration,1.234e-99,1.234e-69,6".split(',');
        runs.write_record(cells.iter().map(String::as_str).chain(rest))
            .unwrap();
    }
    let desk = Desk::new("");
    desk.write("out/runs.csv", runs.into_inner().unwrap());
    desk.run("report out").succeeds();
    let table = desk.read("out/tables/ratios.tex");
    for (_, written) in known {
        assert!(table.contains(written), "{written}");
    }
    typeset(&desk);
}

#[test]
fn the_tables_of_the_example_with_variants_fit_the_page() {
    let plan = include_str!("../../experiments/studies/variants.toml");
    let desk = Desk::studied(plan.replace("[6, 9, 12, 15]", "[3, 5]"));
    desk.run("report out").succeeds();
    let overview = desk.read("out/tables/overview.tex");
    let group = "{total-load, base\\_times=int, t0=0} \\\\*\ngreedy-ascending & 10 & ";
    assert!(overview.contains(group), "{overview}");
    typeset(&desk);
}
