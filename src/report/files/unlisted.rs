//! Knows the files of release 0.1.0, which kept no list of them.
//!
//! A file is that release's if it has its name and form, and says what the page beside it says. One
//! that the page does not show was left by a still earlier report, and has only its form to go by.

const FIGURES: [&str; 7] = [
    "ratio-vs-epsilon",
    "corrected-vs-as-printed",
    "states-vs-n",
    "states-vs-epsilon",
    "states-per-layer",
    "ratio-by-algorithm",
    "time-by-algorithm",
];
const FIGURE_STYLE: &str = "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" \
                            fill=\"#222\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n";
/// The name, title and CSV header of each table that a report may lack.
const TABLES: [[&str; 3]; 5] = [
    [
        "claims",
        "The paper's claims",
        "claim,statement,verdict,cases",
    ],
    [
        "ratios",
        "Ratios",
        "algorithm,family,m,epsilon,runs,stopped,against_bound,optimal,above_guarantee,\
         mean_excess,max_excess,max_epsilon_used",
    ],
    [
        "states",
        "States",
        "family,m,n,epsilon,runs,stopped,mean_peak_states,max_peak_states,sharp_state_bound,\
         state_bound",
    ],
    [
        "exponents",
        "Fitted exponents",
        "family,m,against,fixed,from,to,points,exponent",
    ],
    [
        "times",
        "Times",
        "algorithm,m,n,epsilon,runs,stopped,median_seconds,max_seconds",
    ],
];

/// Whether `page` is from that release, and `name` is one of its names.
pub(super) fn may_have_written(page: &str, name: &str) -> bool {
    (figure(name).is_some() || table(name).is_some()) && page.contains(" reported by ptct 0.1.0. ")
}

/// Whether `text` is the file `name` as that release wrote it.
pub(super) fn wrote(page: &str, name: &str, text: &str) -> bool {
    if !may_have_written(page, name) {
        return false;
    }
    let Some([stem, title, header]) = table(name) else {
        return match between(
            page,
            &format!("<h2 id=\"{}\">", figure(name).unwrap_or("")),
            "<figcaption>",
        ) {
            Some(shown) => shown
                .split_once("<figure>\n")
                .is_some_and(|(_, svg)| svg == text),
            None => {
                text.starts_with("<svg ")
                    && text.contains(FIGURE_STYLE)
                    && text.ends_with("</svg>\n")
            }
        };
    };
    let rows = match name.ends_with(".csv") {
        true => csv_rows(text, header),
        false => latex_rows(text, title),
    };
    rows.is_some_and(|rows| {
        shown_rows(page, stem).is_none_or(|shown| {
            // The page has more columns of claims than the files do.
            let agree = |(shown, row): (&String, &String)| {
                shown == row || (stem == "claims" && shown.starts_with(row))
            };
            shown.len() == rows.len() && shown.iter().zip(&rows).all(agree)
        })
    })
}

fn figure(name: &str) -> Option<&str> {
    let stem = name.strip_prefix("figures/")?.strip_suffix(".svg")?;
    FIGURES.contains(&stem).then_some(stem)
}

fn table(name: &str) -> Option<[&'static str; 3]> {
    let name = name.strip_prefix("tables/")?;
    let stem = name.strip_suffix(".csv").or(name.strip_suffix(".tex"))?;
    TABLES.into_iter().find(|table| table[0] == stem)
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

fn shown_rows(page: &str, stem: &str) -> Option<Vec<String>> {
    let start = match stem {
        "claims" => "<table class=\"claims\">".to_owned(),
        _ => format!("<code>tables/{stem}.csv</code>"),
    };
    let body = between(page.split_once(&start)?.1, "<tbody>\n", "</tbody>")?;
    let plain = |row: &str| {
        let text: String = row.split(['<', '>']).step_by(2).collect();
        let entities = ["&lt;", "&gt;", "&quot;", "&amp;"].iter();
        gist(&entities.fold(text, |text, entity| text.replace(entity, "")))
    };
    Some(body.lines().map(plain).collect())
}

fn csv_rows(text: &str, header: &str) -> Option<Vec<String>> {
    let body = text.strip_prefix(header)?.strip_prefix('\n')?;
    Some(body.lines().map(gist).collect())
}

fn latex_rows(text: &str, title: &str) -> Option<Vec<String>> {
    let text = text.strip_prefix(&format!("% {title}. Needs \\usepackage{{booktabs"))?;
    let (head, text) = text.split_once("\\midrule\n")?;
    let (body, end) = text.split_once("\\bottomrule\n")?;
    let plain = |row: &str| {
        let row = row.replace(" \\cdot 10^{", "e");
        let mut pieces = row.split('\\');
        let first = pieces.next().unwrap_or_default().to_owned();
        gist(&pieces.fold(first, |row, piece| {
            row + piece.trim_start_matches(char::is_alphabetic)
        }))
    };
    let is_bare = head.lines().count() == 4 && end.lines().count() == 1;
    let rows = body.trim_start_matches("\\endhead\n").lines();
    is_bare.then(|| rows.map(plain).collect())
}

/// The letters and digits of a row, which are the same in HTML, CSV and LaTeX.
fn gist(row: &str) -> String {
    let row = row.replace(['²', '₂'], "2").replace('₀', "0");
    row.chars().filter(char::is_ascii_alphanumeric).collect()
}
