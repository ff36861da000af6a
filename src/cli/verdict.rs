//! What `ptct reproduce` prints: one screen of conclusions, and the evidence on request.

use indicatif::HumanCount;

use crate::claims::{
    CITATION, Conclusion, Counterexample, ERROR, GROUPS, Kind, LESSER_REMARKS, ONLY_PROVED, Proved,
    RECURSIONS, Row, Verdict,
};

const COLUMNS: usize = 100;
/// Where the text beside a label starts.
const MARGIN: usize = 14;

/// The verdict, the error and the claims in their groups.
pub(super) fn summary(conclusion: &Conclusion, rows: &[Row]) -> String {
    let mut text = flow("", &format!("{CITATION} (manuscript)"), " ", 0) + "\n";
    for (label, sentence) in ["VERDICT", "", ""].iter().zip(&conclusion.sentences) {
        text += &flow(label, sentence, " ", MARGIN);
    }
    if let Some(example) = &conclusion.example {
        text += &error(example);
    }
    text += "\n";
    for group in GROUPS {
        text += &(group.to_uppercase() + "\n");
        let entries = entries(group, rows);
        for same in entries.chunk_by(|one, next| one.0 == next.0) {
            let items: Vec<&str> = same.iter().map(|(_, item)| item.as_str()).collect();
            text += &flow(&format!("  {}", same[0].0), &items.join("; "), "; ", MARGIN);
        }
    }
    text + "\n* Has a Coq theorem under proofs/. proofs/check checks those; this command only tests.\n\
            † Found by reading, not by a test. Slips and ambiguities leave the result as it is.\n"
}

fn error(example: &Counterexample) -> String {
    let mut text = format!("\n{:MARGIN$}{}\n", "THE ERROR", ERROR.place);
    for [label, formula, meaning] in RECURSIONS {
        text += &format!("  {label:<12}{formula:<28}{meaning}\n");
    }
    text += &format!("  {}. Completion times:\n", example.setting());
    for ([label, ..], run) in RECURSIONS.iter().zip(&example.runs) {
        let (sum, standing) = (example.sum(run), example.standing(run));
        text += &format!("  {label:<12}{sum:<28}{standing}\n");
    }
    text + &format!("  $ {}\n", example.command)
}

/// The labels and items of a group, with equal labels together.
fn entries<'a>(group: &str, rows: &'a [Row]) -> Vec<(&'a str, String)> {
    let mut entries = Vec::new();
    for row in rows.iter().filter(|row| row.group() == group) {
        let Some(claim) = row.claim().filter(|_| !row.is_surprise()) else {
            entries.push((row.verdict.as_str(), row.name.clone()));
            continue;
        };
        let name = format!("{}{}", short_name(claim.name), coq_mark(claim.theorems));
        entries.push(match (claim.kind, claim.expected()) {
            // These are listed below, by what is to be said of them.
            (Kind::Slip | Kind::Ambiguity, _) => continue,
            (_, Verdict::HoldsOnceCorrected) => ("repaired", name),
            (_, Verdict::FalseAsPrinted) => (claim.kind.name(), name),
            (_, Verdict::Holds) => ("holds", name),
            (_, verdict) => ("limit", format!("{name} is {}", verdict.name())),
        });
    }
    let proved = ONLY_PROVED.iter().filter(|one| one.kind.group() == group);
    entries.extend(proved.map(|one| ("Coq only", format!("{}*", short_name(one.name)))));
    for remark in LESSER_REMARKS {
        if remark.kind.group() == group && remark.stands(rows) {
            let row = rows.iter().find(|row| Some(&*row.name) == remark.shown_by);
            let mark = row
                .and_then(Row::claim)
                .map_or("†", |claim| coq_mark(claim.theorems));
            entries.push((remark.kind.name(), format!("{}{mark}", remark.title)));
        }
    }
    let order = [
        "error",
        "repaired",
        "slip",
        "ambiguity",
        "holds",
        "limit",
        "Coq only",
    ];
    entries.sort_by_key(|(label, _)| (order.iter().position(|known| known == label), *label));
    entries
}

/// Without the prefix, which the group's heading makes needless.
fn short_name(name: &str) -> &str {
    name.split_once(": ").map_or(name, |(_, rest)| rest)
}

fn coq_mark(theorems: &str) -> &'static str {
    if theorems.is_empty() { "" } else { "*" }
}

/// `text` beside `label`, from column `margin` on, broken into lines only after a `separator`.
fn flow(label: &str, text: &str, separator: &str, margin: usize) -> String {
    let (mut lines, mut line) = (String::new(), format!("{label:margin$}"));
    for piece in text.split_inclusive(separator) {
        let used = line.chars().count();
        if used > margin && used + piece.trim_end().chars().count() > COLUMNS {
            lines += &format!("{}\n", line.trim_end());
            line = " ".repeat(margin);
        }
        line += piece;
    }
    lines + &line + "\n"
}

/// All that is known of one claim.
pub(super) fn evidence(row: &Row) -> String {
    let verdict = format!("{} ({} cases)", row.verdict, HumanCount(row.cases));
    let claim = row.claim();
    let fields = [
        ("verdict", verdict.as_str()),
        ("kind", claim.map_or("", |claim| claim.kind.name())),
        ("place", claim.map_or("", |claim| claim.place)),
        ("statement", &row.statement),
        ("evidence", &row.detail),
        ("theorem", claim.map_or("", |claim| claim.theorems)),
    ];
    block(&row.name, &fields, &row.replay)
}

/// The same for the claims that have a theorem and no test.
pub(super) fn only_proved() -> String {
    let describe = |claim: &Proved| {
        let fields = [
            ("verdict", "not tested here"),
            ("kind", claim.kind.name()),
            ("place", claim.place),
            ("statement", claim.statement),
            ("theorem", claim.theorems),
        ];
        format!("\n{}", block(claim.name, &fields, "proofs/check"))
    };
    ONLY_PROVED.iter().map(describe).collect()
}

/// The command stays on one line, so that it can be copied.
fn block(name: &str, fields: &[(&str, &str)], command: &str) -> String {
    let given = fields.iter().filter(|(_, value)| !value.is_empty());
    let lines = given.map(|(label, value)| flow(&format!("  {label}"), value, " ", MARGIN));
    format!("{name}\n{}  $ {command}\n", lines.collect::<String>())
}
