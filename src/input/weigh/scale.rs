//! Headings that say that the numbers below them are not the rates themselves.

use super::remarks::Remarks;
use crate::input::candidates::Candidates;
use crate::input::choices::{RateColumn, Values};
use crate::input::error::{InputError, excerpt};
use crate::input::heading::{self, Match, is_rate_word};
use crate::input::rows::Cursor;

const PERCENT_WORDS: &str =
    "percent percentage percentages pct prozent pourcent pourcentage porcentaje procent";
/// Words for a function or a unit that changes the number.
const FORMULA_WORDS: &str = "log ln log2 log10 log1p lg exp sqrt squared inverse inv reciprocal permille promille bp bps ppm";
/// Words for another quantity that is named after the rates.
const OTHER_WORDS: &str = "cumulative cum cumsum rank id index count std sd error variance \
                           normalised normalized scaled multiplier factor factors";

const READINGS: [(&str, &str, &str); 3] = [
    ("values", "rates", "if the numbers are α"),
    ("values", "factors", "if they are 1+α"),
    ("values", "percentages", "if they are 100·α"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Says {
    Nothing,
    Surely(Values),
    /// Some other function of the rates.
    Formula,
    /// Perhaps some other quantity.
    Other,
}

/// What the candidates' numbers are.
pub(super) fn of(
    candidates: &Candidates<'_>,
    above: &[Cursor<'_>],
    remarks: &mut Remarks<'_>,
) -> Result<Values, InputError> {
    if let Some(values) = remarks.choices.values {
        return Ok(values);
    }
    let Some((line, heading)) = &candidates.heading else {
        warn_of_comment(above, remarks);
        return Ok(Values::Rates);
    };
    let quoted = excerpt(heading);
    let is_chosen = remarks.choices.rate_column != RateColumn::Detect;
    // `Deterioration factor` is also a name for α, and 1+α is never below 1.
    let is_alpha = || {
        heading.to_lowercase().contains("factor")
            && candidates
                .cells
                .iter()
                .any(|cell| cell.starts_with(['0', '.']))
    };
    match says(heading) {
        Says::Surely(values) => {
            let note = match values {
                Values::Factors => {
                    format!("the numbers under {quoted} are read as 1+α, so the rates are 1 less")
                }
                _ => format!("the rates under {quoted} are read as percentages"),
            };
            remarks.note(*line, note);
            return Ok(values);
        }
        Says::Formula => {
            let cause = format!(
                "{quoted} is a function of the rates, and not the rates; convert the numbers"
            );
            let option = remarks.choices.wording.set("values", "rates");
            return Err(remarks.error(
                *line,
                format!("{cause}, or give {option} to take them as they are"),
            ));
        }
        Says::Other if !is_chosen && !is_alpha() => {
            remarks.warn(
                *line,
                format!("{quoted} may head something other than the rates"),
                &READINGS[..2],
            );
        }
        Says::Other | Says::Nothing => {}
    }
    Ok(Values::Rates)
}

/// Whether [`of`] has a note on this heading.
pub(super) fn speaks(heading: &str) -> bool {
    matches!(says(heading), Says::Surely(_))
}

/// `numpy.savetxt` writes a heading as a comment, but a comment may be about anything.
fn warn_of_comment(above: &[Cursor<'_>], remarks: &mut Remarks<'_>) {
    let Some(line) = above.last().filter(|line| line.is_comment()) else {
        return;
    };
    let text = line.text().trim_start_matches(['#', ' ']);
    let is_heading =
        heading::match_rate(text) >= Some(Match::Loose) && heading::words(text).len() <= 4;
    if is_heading && matches!(says(text), Says::Surely(_) | Says::Formula) {
        let cause = format!(
            "the comment {} may say that the numbers are not the rates",
            excerpt(text)
        );
        remarks.warn(line.line, cause, &READINGS);
    }
}

fn says(heading: &str) -> Says {
    let words = heading::words(heading);
    let has = |list: &str| {
        list.split(' ')
            .any(|known| words.iter().any(|word| word == known))
    };
    let formula = formula(heading);
    let bare = formula.replace(['(', ')'], "");
    let is_factor = (bare.contains("1+α") || bare.contains("α+1") || bare.starts_with("1+"))
        && !is_computed(&bare.replacen("1+", "", 1).replacen("α+1", "α", 1))
        && bare.matches(|c: char| c.is_ascii_digit()).count() == 1;
    let is_percent = heading.contains('%') || has(PERCENT_WORDS) || (has("per") && has("cent"));
    let is_hundredfold = ["100*α", "α*100"].contains(&bare.as_str());
    let is_function =
        has(FORMULA_WORDS) || heading.contains(['‰', '√']) || (has("per") && has("mille"));
    match () {
        () if is_function && formula.contains('α') => Says::Formula,
        () if is_factor && is_percent => Says::Formula,
        () if is_factor => Says::Surely(Values::Factors),
        () if is_percent || is_hundredfold => Says::Surely(Values::Percentages),
        () if is_computed(&bare) => Says::Formula,
        () if has(OTHER_WORDS) || bare.ends_with("α-1") => Says::Other,
        () => Says::Nothing,
    }
}

/// The heading without spaces, with α for the rate and signs for the words that name them.
fn formula(heading: &str) -> String {
    let lower = heading
        .to_lowercase()
        .replace(['×', '·'], "*")
        .replace('−', "-");
    let mut formula = String::new();
    for piece in lower.split_inclusive(|c: char| !c.is_alphabetic()) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphabetic());
        formula += match word {
            "one" => "1",
            "plus" => "+",
            "minus" => "-",
            "x" | "times" => "*",
            "deterioration" | "growth" | "j" | "i"
                if formula.contains('α') || lower.contains("rate") =>
            {
                ""
            }
            _ if is_rate_word(word) => "α",
            _ => word,
        };
        formula += piece[word.len()..].trim_matches([' ', '_', '\\', '$', '{', '}', '[', ']']);
    }
    formula
}

/// Whether a sign joins α to a number. In `rate (1/h)` and `rate-2024` none does.
fn is_computed(formula: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    formula.split_once('α').is_some_and(|(before, after)| {
        let is_left = before
            .strip_suffix(['+', '*', '/', '^'])
            .is_some_and(|rest| rest.ends_with(is_digit));
        let is_right = after.starts_with(['+', '*', '/', '^'])
            && after
                .trim_start_matches(['+', '*', '/', '^'])
                .starts_with(is_digit);
        is_left || is_right || before == "1-" || after.starts_with("1e") || after.starts_with("10^")
    })
}
