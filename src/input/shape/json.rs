//! JSON: this program's own instances, told apart from data frames.

use std::borrow::Cow;

use super::frame;
use super::json_value::{Entry, Value};
use super::layout::{Layout, Shape};
use crate::input::candidates::{Candidates, Origin};
use crate::input::choices::Choices;
use crate::input::error::{InputError, excerpt};
use crate::input::heading;
use crate::input::rows::Cursor;
use crate::input::settings::{Setting, Settings};
use crate::input::source::Source;

/// The keys, each with the other spellings that it has.
const KEYS: [&[&str]; 5] = [
    &["rates", "alpha", "alphas"],
    &["names"],
    &["machines", "m"],
    &["t0"],
    &["epsilon"],
];

/// The JSON's values, unless the text is not meant as JSON. Comment lines may stand above it.
pub(super) fn parse(source: &Source) -> Option<Result<Vec<Value<'_>>, InputError>> {
    let mut rest = source.text.trim_start();
    while rest.starts_with('#') || rest.starts_with("//") {
        rest = rest.split_once('\n')?.1.trim_start();
    }
    let start = Cursor::top(&source.text).advanced_to(rest);
    rest.starts_with(['{', '['])
        .then(|| Value::all(source, start))
}

pub(super) fn layout<'a>(
    source: &'a Source,
    values: &[Value<'a>],
    choices: &Choices,
) -> Result<Layout<'a>, InputError> {
    let &[root] = values else {
        return frame::of_records(source, values, choices).map(Layout::from);
    };
    if root.is_list() {
        let items = root.list("rates")?;
        let shape = match items.first() {
            Some(first) if first.is_object() => frame::of_records(source, &items, choices)?,
            Some(first) if first.is_list() => frame::of_lists(source, None, &[], &items, choices)?,
            _ => Shape::Vector(rates(source, &items, "a list")?),
        };
        return Ok(shape.into());
    }
    let entries = root.entries()?;
    let has_own_key = entries.iter().any(|(key, _)| field(key).is_some());
    match frame::of_object(source, root, &entries, has_own_key, choices)? {
        Some(shape) => Ok(shape.into()),
        None => instance(source, &entries),
    }
}

/// The key's position in [`KEYS`].
fn field(key: &str) -> Option<usize> {
    let is_named = |spellings: &&[&str]| spellings.iter().any(|name| heading::same(key, name));
    KEYS.iter().position(is_named)
}

fn instance<'a>(source: &'a Source, entries: &[Entry<'a>]) -> Result<Layout<'a>, InputError> {
    let mut fields = [None; KEYS.len()];
    for (key, value) in entries {
        let Some(field) = field(key) else {
            let (key, known) = (excerpt(key), KEYS.map(|spellings| spellings[0]).join(", "));
            return Err(value.error(format!("unknown key {key}; the keys are {known}")));
        };
        if fields[field].replace((key, *value)).is_some() {
            return Err(value.error(format!("duplicate key `{}`", KEYS[field][0])));
        }
    }
    let [list, names, machines, t0, epsilon] = fields;
    // Scripts write `null` for what they lack. A t0 that went missing would change the total unseen.
    let [names, machines, epsilon] =
        [names, machines, epsilon].map(|field| field.filter(|(_, value)| value.raw != "null"));
    let mut settings = Settings::default();
    for (setting, key, field) in [
        (Setting::Machines, "machines", machines),
        (Setting::Start, "t0", t0),
        (Setting::Epsilon, "epsilon", epsilon),
    ] {
        if let Some((_, value)) = field {
            let text = value.text()?;
            let set = settings.set(setting, &text, value.line);
            set.map_err(|cause| value.error(format!("{key} {}: {cause}", excerpt(&text))))?;
        }
    }
    let (key, list) = list.ok_or_else(|| source.error(None, "the key `rates` is missing"))?;
    let place = format!("the key {}", excerpt(key));
    let mut rates = rates(source, &list.list("rates")?, &place)?;
    if let Some((_, list)) = names {
        let names = list.list("names")?;
        if names.len() != rates.len() {
            let (names, rates) = (names.len(), rates.len());
            return Err(list.error(format!("there are {names} names for {rates} rates")));
        }
        for name in names {
            rates.name(trimmed(name.text()?));
        }
    }
    Ok(Layout {
        settings,
        ..Shape::Vector(rates).into()
    })
}

fn rates<'a>(
    source: &Source,
    items: &[Value<'a>],
    place: &str,
) -> Result<Candidates<'a>, InputError> {
    let mut rates = Candidates::new(Origin::Declared, place);
    for (job, item) in (1..).zip(items) {
        let text = item.text()?;
        // In JSON nothing tells whether `"1,234"` has a decimal comma.
        if text.contains(',') {
            let rate = excerpt(&text);
            return Err(item.error(format!("job {job}: rate {rate}: write it without a comma")));
        }
        rates.push(source, item.line, trimmed(text))?;
    }
    Ok(rates)
}

fn trimmed(text: Cow<'_, str>) -> Cow<'_, str> {
    match text {
        Cow::Borrowed(text) => text.trim().into(),
        Cow::Owned(text) => text.trim().to_owned().into(),
    }
}
