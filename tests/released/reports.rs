//! A folder that the release reported into.

use std::collections::BTreeSet;
use std::fs;

use crate::Frozen;

/// Records that give no figure, and only the tables `overview` and `ratios`.
const PLAIN: &str = "run,family,m,n,epsilon,algorithm,status,reference,excess,epsilon_used,\
                     peak_states\n1,int,2,3,,round-robin,no-guarantee,,,,\n";

impl Frozen {
    /// Reports over the old report, and returns the files that a fresh folder would not have.
    fn left_by_a_second_report(&self) -> Vec<String> {
        fs::create_dir(self.path("plain")).unwrap();
        fs::write(self.path("plain/runs.csv"), PLAIN).unwrap();
        let [old, fresh] = ["reported", "fresh"].map(|out| {
            self.run(&format!("report plain --out {out}")).succeeds();
            let folders = ["figures", "tables", "merged"].map(|name| self.path(out).join(name));
            let entries = folders.iter().flat_map(fs::read_dir).flatten();
            let name = |entry: fs::DirEntry| entry.file_name().into_string().unwrap();
            entries.flatten().map(name).collect::<BTreeSet<_>>()
        });
        old.difference(&fresh).cloned().collect()
    }

    fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{name}");
        fs::write(self.path(name), text.replacen(old, new, 1)).unwrap();
    }
}

#[test]
fn its_files_make_way() {
    assert_eq!(Frozen::new().left_by_a_second_report(), [""; 0]);
}

#[test]
fn so_do_those_that_it_left_from_an_earlier_report() {
    let frozen = Frozen::new();
    frozen.edit("reported/report.html", "<h2 id=\"states-vs-n\">", "");
    frozen.edit("reported/report.html", "<code>tables/times.csv", "");
    assert_eq!(frozen.left_by_a_second_report(), [""; 0]);
}

#[test]
fn what_the_user_added_or_edited_stays() {
    let frozen = Frozen::new();
    frozen.edit("reported/figures/states-vs-n.svg", "#0072B2", "#000000");
    frozen.edit("reported/tables/states.csv", "int,2,3", "whole,2,3");
    frozen.edit("reported/tables/times.tex", "paper &", "ours &");
    frozen.edit(
        "reported/tables/claims.tex",
        "\\toprule",
        "\\small\n\\toprule",
    );
    let figure = frozen.read("reported/figures/states-per-layer.svg");
    fs::write(frozen.path("reported/figures/copy.svg"), figure).unwrap();
    fs::write(
        frozen.path("reported/figures/ratio-by-algorithm.svg"),
        "<svg/>",
    )
    .unwrap();
    let kept = [
        "claims.tex",
        "copy.svg",
        "ratio-by-algorithm.svg",
        "states-vs-n.svg",
        "states.csv",
        "times.tex",
    ];
    assert_eq!(frozen.left_by_a_second_report(), kept);
}
