//! The opening of a report on `reproduce`: the paper, the verdict, the error and each claim.

use indicatif::HumanCount;

use super::draw::escape;
use super::gantt::side_by_side;
use crate::claims::{
    CITATION, Conclusion, Counterexample, ERROR, GROUPS, Kind, LESSER_REMARKS, ONLY_PROVED, Proved,
    RECURSIONS, Remark, Row,
};

pub(super) const TITLE: &str = "A check of Ji and Cheng's FPTAS";

pub(super) fn html(rows: &[Row]) -> String {
    let conclusion = Conclusion::from_rows(rows);
    let [overall, printed, repaired] = conclusion.sentences.each_ref().map(|text| escape(text));
    let class = if conclusion.is_documented {
        "verdict"
    } else {
        "warning"
    };
    let mut html = format!(
        "<p class=\"citation\">{CITATION}. We checked the authors' manuscript, and have not seen \
         the journal version.</p>\n\
         <p class=\"{class}\"><b>{overall}</b> {printed} {repaired}</p>\n"
    );
    if ERROR.stands(rows) {
        html += &error(conclusion.example.as_ref());
    }
    html += &remarks(rows);
    html.extend(GROUPS.map(|group| claims(group, rows)));
    html
}

fn error(example: Option<&Counterexample>) -> String {
    let mut html = format!(
        "<h2>The error</h2>\n<p><b>{}</b> ({}). {}</p>\n",
        ERROR.title,
        ERROR.place,
        math(ERROR.explanation)
    );
    let mut sides = RECURSIONS.map(|[label, formula, meaning]| {
        let formula = math(formula);
        format!("<h3>{label}</h3>\n<p><span class=\"formula\">{formula}</span><br>{meaning}</p>\n")
    });
    let mut caption = String::new();
    if let Some(example) = example {
        let charts = example.runs.each_ref().map(|run| {
            let title = format!("{} ({})", example.sum(run), example.standing(run));
            (title, &run.schedule)
        });
        for (side, chart) in sides
            .iter_mut()
            .zip(side_by_side(&example.instance, charts))
        {
            *side += &chart;
        }
        caption = format!(
            "<figcaption>{}. A job of rate α that starts at s ends at s·(1+α). Each heading adds \
             up the completion times.<br><kbd>{}</kbd></figcaption>\n",
            escape(&example.setting()),
            escape(&example.command)
        );
    }
    let [left, right] = sides;
    html += &format!(
        "<figure>\n<div class=\"pair\"><div>{left}</div><div>{right}</div></div>\n{caption}</figure>\n"
    );
    html
}

fn remarks(rows: &[Row]) -> String {
    let line = |remark: &Remark| {
        let source = remark
            .shown_by
            .map_or("Found by reading.".to_owned(), |claim| {
                format!("Tested below as “{claim}”.")
            });
        format!(
            "<tr><td>{}</td><td><b>{}</b><br><small>{}</small></td><td>{} <small>{source}</small></td></tr>\n",
            remark.kind.name(),
            math(remark.title),
            remark.place,
            math(remark.explanation),
        )
    };
    let standing = LESSER_REMARKS.iter().filter(|remark| remark.stands(rows));
    format!(
        "<h2>Slips and ambiguities</h2>\n<p>A slip is a wrong or missing step that the result does \
         not depend on. An ambiguity is something left unsaid.</p>\n\
         <table class=\"remarks\">\n<tbody>\n{}</tbody></table>\n",
        standing.map(line).collect::<String>()
    )
}

fn claims(group: &str, rows: &[Row]) -> String {
    let own = rows.iter().filter(|row| row.group() == group);
    let proved = ONLY_PROVED.iter().filter(|one| one.kind.group() == group);
    let lines: String = own.map(tested).chain(proved.map(only_proved)).collect();
    if lines.is_empty() {
        return lines;
    }
    let note = if group == GROUPS[0] {
        "<p>The tests use exact arithmetic. The theorems are in <code>proofs/Results.v</code>; \
         <code>proofs/check</code> checks them, and <code>ptct reproduce</code> does not.</p>\n"
    } else if group == Kind::Extension.group() {
        "<p>These statements are ours, and have no bearing on the verdict. A job started at s takes \
         b + α·s, machines may start at different times, and the objective is the total or weighted \
         completion time, the makespan or the total load. The theorems are in \
         <code>proofs/variants/Results.v</code>. The runs further down are all of the paper's problem.</p>\n"
    } else {
        ""
    };
    format!(
        "<h2>{group}</h2>\n{note}<table class=\"claims\">\n<thead><tr><th>claim and place</th>\
         <th>verdict</th><th>evidence, replay and theorem</th></tr></thead>\n\
         <tbody>\n{lines}</tbody></table>\n"
    )
}

fn tested(row: &Row) -> String {
    let claim = row.claim();
    let kind = claim.map(|claim| claim.kind);
    let class = match (row.is_surprise(), row.verdict.as_str(), kind) {
        (_, "holds", _) => "holds",
        (_, "holds once corrected", _) => "corrected",
        (true, ..) | (_, _, Some(Kind::Error | Kind::Slip)) => "false",
        _ => "aside",
    };
    let mut verdict = format!("<span class=\"{class}\">{}</span>", escape(&row.verdict));
    if let Some(kind @ (Kind::Error | Kind::Slip | Kind::Ambiguity)) = kind {
        let role = if class == "corrected" {
            "repairs the "
        } else {
            ""
        };
        verdict += &format!("<br>{role}{}", kind.name());
    }
    verdict += &format!("<br><small>{} cases</small>", HumanCount(row.cases));
    let mut evidence = format!(
        "{}<br><kbd>{}</kbd>",
        escape(&row.detail),
        escape(&row.replay)
    );
    evidence += &format!("<br>{}", theorems(claim.map_or("", |claim| claim.theorems)));
    if let Some(words) = &row.recorded_as {
        evidence += &format!("<br><small>Recorded as “{}”.</small>", escape(words));
    }
    let place = claim.map_or("", |claim| claim.place);
    line([&row.name, &row.statement, place], &verdict, &evidence)
}

fn only_proved(claim: &Proved) -> String {
    let evidence = format!("<kbd>proofs/check</kbd><br>{}", theorems(claim.theorems));
    let verdict = "<span class=\"aside\">not tested here</span>";
    line(
        [claim.name, claim.statement, claim.place],
        verdict,
        &evidence,
    )
}

fn line(words: [&str; 3], verdict: &str, evidence: &str) -> String {
    let [name, statement, place] = words.map(escape);
    format!(
        "<tr><td><b>{name}</b><br>{statement}<br><small>{place}</small></td><td>{verdict}</td>\
         <td>{evidence}</td></tr>\n"
    )
}

fn theorems(names: &str) -> String {
    match names {
        "" => "<small>No theorem; tested only.</small>".to_owned(),
        _ => format!(
            "<small>Coq:</small> <code>{}</code>",
            names.replace(' ', ", ")
        ),
    }
}

/// Our own text with `_x`, `^x` and `_(…)` set as subscripts and superscripts.
fn math(text: &str) -> String {
    let (mut html, text) = (String::new(), escape(text));
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let tag = match character {
            '_' => "sub",
            '^' => "sup",
            _ => {
                html.push(character);
                continue;
            }
        };
        let index: String = match characters.next() {
            Some('(') => characters.by_ref().take_while(|&c| c != ')').collect(),
            single => single.into_iter().collect(),
        };
        html += &format!("<{tag}>{index}</{tag}>");
    }
    html
}
