//! Vectors pasted from Python, R, MATLAB, Julia and the like.

use super::layout::{Layout, Shape};
use crate::input::candidates::{Candidates, Origin};
use crate::input::error::{InputError, excerpt};
use crate::input::heading;
use crate::input::rows::Cursor;
use crate::input::settings::Settings;
use crate::input::source::Source;
use crate::input::spelling::{is_digits, is_number, is_numbers};

/// Functions that return the numbers they are given. Any other, such as `rep`, may change them.
const WRAPPERS: [&str; 11] = [
    "", "c", "array", "asarray", "Series", "tensor", "list", "tuple", "vec!", "Float64", "Int64",
];
const MAX_WRAPPERS: usize = 4;
const PROMPTS: [&str; 4] = [">>> ", ">> ", "> ", "julia> "];
/// Programs wrap a vector at about twice this width, so shorter lines are the rows of a matrix.
const MIN_WRAPPED_BYTES: usize = 40;

/// Lines such as `[1] 3 3 5`, each of which starts with the position of its first number.
pub(super) fn printed_by_r(source: &Source) -> Option<Result<Layout<'_>, InputError>> {
    fn split(line: Cursor<'_>) -> Option<(usize, &str)> {
        let (position, numbers) = line.text().trim().strip_prefix('[')?.split_once("] ")?;
        Some((position.parse().ok()?, numbers))
    }
    let mut lines = statements(source).content().peekable();
    split(*lines.peek()?)?;
    let read = || {
        let mut rates = Candidates::new(Origin::Vector, "a vector");
        for line in lines.filter(|line| line.text().trim() != ">") {
            let next = rates.len() + 1;
            let Some((_, numbers)) = split(line).filter(|&(position, _)| position == next) else {
                let found = excerpt(line.text().trim());
                let cause = format!("expected R's vector to go on at [{next}], not {found}");
                return Err(source.error(Some(line.line), cause));
            };
            for number in numbers.split_whitespace() {
                rates.push(source, line.line, number.trim_matches('"').into())?;
            }
        }
        Ok(Shape::Vector(rates).into())
    };
    Some(read())
}

/// One vector, perhaps assigned to a variable, with assignments such as `m = 2` around it.
pub(super) fn find(source: &Source) -> Option<Result<Layout<'_>, InputError>> {
    let mut assigned = Vec::new();
    let start = pass_settings(statements(source), &mut assigned);
    let (variable, value) = assignment(start.rest).unzip();
    let value = value.unwrap_or(start.rest);
    let (closers, inside) = openers(value);
    let body = start.advanced_to(inside);
    let end = if closers.is_empty() {
        (body.line == start.line && is_bare_vector(variable?, inside)).then_some(inside.len())?
    } else {
        let end = closing(inside);
        let is_named = variable.is_some() || value.starts_with(char::is_alphabetic);
        is_vector(body, end, is_named, value.starts_with('[')).then_some(end)?
    };
    let mut read = || {
        let mut rates = items(source, body, end)?;
        if let Some(variable) = variable.filter(|name| !name.starts_with("Out[")) {
            rates.place = format!("the vector {}", excerpt(variable));
            rates.heading = Some((start.line, variable.to_owned()));
        }
        let after = close(source, start.advanced_to(&inside[end..]), &closers)?;
        let after = pass_settings(after, &mut assigned);
        if !after.rest.is_empty() {
            let cause = format!("{} follows the vector; delete it", excerpt(after.text()));
            return Err(source.error(Some(after.line), cause));
        }
        Ok(Layout {
            settings: settings(source, &assigned)?,
            ..Shape::Vector(rates).into()
        })
    };
    Some(read())
}

/// Without brackets, only the likes of `rates: 3 3 5` are surely a vector.
fn is_bare_vector(variable: &str, text: &str) -> bool {
    let mut words = text
        .split_whitespace()
        .map(|word| word.trim_end_matches([',', ';']));
    heading::match_rate(variable).is_some()
        && words.clone().nth(1).is_some()
        && words.all(|word| is_number(word) && !word.contains(','))
}

/// Whether the first `end` bytes of `body`, which brackets enclose, are meant as a vector. A title
/// such as `Plant: (north)` and a job's name such as `c(1)` have brackets too.
fn is_vector(body: Cursor<'_>, end: usize, is_named: bool, is_square: bool) -> bool {
    let (inside, closed) = body.rest.split_at(end);
    let after = body.advanced_to(closed.trim_start_matches([']', ')', '}', ';', '\'']));
    let first = inside
        .split([',', ';', ' ', '\n'])
        .next()
        .unwrap_or_default();
    let beside = after.text().split(['#', '%']).next().unwrap_or_default();
    if first == inside && beside.contains(|c: char| c.is_ascii_digit()) {
        return false;
    }
    if !is_named {
        return is_number(item(first)) && (is_square || after.rest.trim().is_empty());
    }
    let is_word = heading::is_word(first) && !first.contains('(') && !inside.contains('=');
    let heads_numbers = after
        .next_line()
        .content()
        .next()
        .is_some_and(|line| is_numbers(line.text()));
    !first.is_empty() && !is_word && !heads_numbers
}

/// The text after any comments and the prompt, or after a command that only prints.
fn statements(source: &Source) -> Cursor<'_> {
    let start = pass_blanks(Cursor::top(&source.text));
    let Some(command) = PROMPTS
        .iter()
        .find_map(|prompt| start.rest.strip_prefix(prompt))
    else {
        return start;
    };
    match pass_blanks(start.next_line()) {
        output if output.rest.is_empty() => start.advanced_to(command),
        output => output,
    }
}

fn pass_blanks(mut at: Cursor<'_>) -> Cursor<'_> {
    loop {
        at = at.advanced_to(
            at.rest
                .trim_start_matches(|c: char| c.is_whitespace() || c == ';'),
        );
        if !at.rest.starts_with(['#', '%']) && !at.rest.starts_with("//") {
            return at;
        }
        at = at.next_line();
    }
}

/// A variable, the text of its value, and its line.
type Assigned<'a> = (&'a str, &'a str, usize);

/// Passes assignments of one number to m, n, t0 or ε.
fn pass_settings<'a>(mut at: Cursor<'a>, assigned: &mut Vec<Assigned<'a>>) -> Cursor<'a> {
    loop {
        at = pass_blanks(at);
        let Some((variable, rest)) = assignment(at.rest) else {
            return at;
        };
        let end = rest.find([';', '\n', '#']).unwrap_or(rest.len());
        let value = item(rest[..end].trim());
        if heading::setting(variable).is_none() || !is_number(value) {
            return at;
        }
        assigned.push((variable, value, at.line));
        at = at.advanced_to(&rest[end..]);
    }
}

fn settings(source: &Source, assigned: &[Assigned<'_>]) -> Result<Settings, InputError> {
    let mut settings = Settings::default();
    for &(variable, value, line) in assigned {
        let setting = heading::setting(variable).expect("only settings were passed");
        let refuse = |cause| source.error(Some(line), format!("{}: {cause}", excerpt(value)));
        settings.set(setting, value, line).map_err(refuse)?;
    }
    Ok(settings)
}

/// The variable that `text` assigns to, and what follows the sign.
fn assignment(text: &str) -> Option<(&str, &str)> {
    let end = text.find(['=', '<', ':', '\n', ',', ';', '\t', '"'])?;
    let signs = ["<-", ":=", "=", ":"];
    let value = signs
        .iter()
        .find_map(|sign| text[end..].strip_prefix(sign))?;
    let variable = text[..end].trim();
    let is_variable =
        !variable.is_empty() && !variable.contains('(') && !variable.starts_with(['[', '{']);
    is_variable.then_some((variable, value.trim_start()))
}

/// The brackets that must close what `text` opens, outermost first, and the text inside them.
fn openers(mut text: &str) -> (Vec<char>, &str) {
    let mut closers = Vec::new();
    while closers.len() < MAX_WRAPPERS {
        let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || "._!".contains(c));
        let function = text[..text.len() - rest.len()].rsplit('.').next();
        let closer = match rest.chars().next() {
            _ if !function.is_some_and(|name| WRAPPERS.contains(&name)) => break,
            Some('[') => ']',
            Some('(') => ')',
            Some('{') => '}',
            _ => break,
        };
        closers.push(closer);
        text = rest[1..].trim_start();
    }
    (closers, text)
}

/// Where the innermost bracket closes, or else the end.
fn closing(inside: &str) -> usize {
    let mut depth = 0_isize;
    let closes = |byte| {
        depth += isize::from(b"[({".contains(&byte)) - isize::from(b"])}".contains(&byte));
        depth < 0
    };
    inside.bytes().position(closes).unwrap_or(inside.len())
}

/// Passes the closing brackets, with NumPy's `dtype` and MATLAB's transposition.
fn close<'a>(
    source: &Source,
    mut at: Cursor<'a>,
    closers: &[char],
) -> Result<Cursor<'a>, InputError> {
    for &closer in closers.iter().rev() {
        let mut rest = at.rest.trim_start();
        let argument = rest.strip_prefix(',').map(str::trim_start);
        if let Some(dtype) = argument.filter(|argument| argument.starts_with("dtype=")) {
            rest = dtype.trim_start_matches(|c| ![closer, ','].contains(&c));
        }
        let Some(after) = rest.strip_prefix(closer) else {
            let cause = match rest {
                "" => format!("the closing `{closer}` is missing; is the file truncated?"),
                _ => format!(
                    "expected one vector and its `{closer}`, not {}",
                    excerpt(rest)
                ),
            };
            return Err(source.error(Some(at.line), cause));
        };
        at = at.advanced_to(after);
    }
    Ok(at.advanced_to(at.rest.trim_start_matches('\'')))
}

/// The number in `3L`, `'3'` or `np.float64(3.0)`.
fn item(text: &str) -> &str {
    let scalar = text
        .strip_prefix("np.")
        .and_then(|text| text.split_once('('));
    let scalar = scalar.filter(|(kind, _)| kind.starts_with("float") || kind.starts_with("int"));
    let text = scalar.map_or(text, |(_, value)| value.trim_end_matches(')'));
    let text = text.trim_matches(['\'', '"']);
    text.strip_suffix('L')
        .filter(|text| is_digits(text))
        .unwrap_or(text)
}

/// The items in the first `length` bytes. One kind of separator must serve throughout, as two
/// kinds make a matrix or decimal commas.
fn items<'a>(source: &Source, at: Cursor<'a>, length: usize) -> Result<Candidates<'a>, InputError> {
    let text = &at.rest[..length];
    let lines = text
        .split('\n')
        .map(|line| line.split('#').next().unwrap_or(line).trim());
    let in_use = |separator: &char| lines.clone().any(|line| line.contains(*separator));
    let separator = [';', ','].into_iter().find(in_use);
    let separates = |c: char| separator.map_or(c.is_whitespace(), |separator| c == separator);
    let mut rates = Candidates::new(Origin::Vector, "a vector");
    for (line, text) in (at.line..)
        .zip(lines.clone())
        .filter(|(_, text)| !text.is_empty())
    {
        let refuse = |cause: String| Err(source.error(Some(line), cause));
        let words = text
            .strip_suffix(separates)
            .unwrap_or(text)
            .split(separates);
        for word in words
            .map(str::trim)
            .filter(|word| separator.is_some() || !word.is_empty())
        {
            let (name, number) = word.split_once('=').unzip();
            let number = item(number.unwrap_or(word).trim());
            if ["...", "…"].contains(&number) {
                return refuse("the vector was printed with numbers left out".to_owned());
            }
            let is_group = is_digits(number) && number.len() > 1 && number.starts_with('0');
            if is_group || number.contains([' ', '\t', ',']) {
                let advice = "a vector has one kind of separator, and no commas in its numbers";
                return refuse(format!("{} is not one number; {advice}", excerpt(word)));
            }
            rates.push(source, line, number.into())?;
            if let Some(name) = name {
                rates.name(item(name.trim()).into());
            }
        }
    }
    if !rates.names.is_empty() && rates.names.len() < rates.len() {
        return Err(source.error(
            Some(at.line),
            "only some of the vector's numbers have names",
        ));
    }
    let mut rows = lines.filter(|line| !line.is_empty());
    if let (Some(first), Some(_)) = (rows.next(), rows.next())
        && first.len() < MIN_WRAPPED_BYTES
        && first.contains(separates)
        && !first.ends_with(separates)
    {
        let cause = "this is a matrix and not a vector; paste the rates alone, or as a table";
        return Err(source.error(Some(at.line), cause));
    }
    Ok(rates)
}
