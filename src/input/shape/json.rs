//! JSON: this program's own instances, told apart from data frames.

use std::borrow::Cow;
use std::fmt;

use super::frame;
use super::json_value::{Entry, Value};
use super::layout::{Layout, Shape};
use crate::input::candidates::{Candidates, Further, Origin};
use crate::input::choices::{Choices, parse_choice};
use crate::input::error::{InputError, excerpt};
use crate::input::heading;
use crate::input::rows::Cursor;
use crate::input::settings::{Setting, Settings};
use crate::input::source::Source;
use crate::model::{ExtensionList, Instance};

/// The keys, each with the other spellings that it has.
const KEYS: [&[&str]; 8] = [
    &["rates", "alpha", "alphas"],
    &["names"],
    &["machines", "m"],
    &["t0"],
    &["epsilon"],
    &["objective"],
    &["weights"],
    &["base_times"],
];
/// So many of the keys mark an object as an instance. The others may as well head a frame's columns.
const TELLING_KEYS: usize = 5;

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
    let mut fields = entries.iter().filter_map(|(key, _)| field(key));
    let has_own_key = fields.any(|field| field < TELLING_KEYS);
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
    let [
        list,
        names,
        machines,
        t0,
        epsilon,
        objective,
        weights,
        base_times,
    ] = fields;
    // Scripts write `null` for what they lack. A t0 that went missing would change the total unseen.
    let [names, machines, epsilon, objective, weights, base_times] =
        [names, machines, epsilon, objective, weights, base_times]
            .map(|field| field.filter(|(_, value)| value.raw != "null"));
    let starts = t0.filter(|(_, value)| value.is_list());
    let mut settings = Settings::default();
    for (setting, key, field) in [
        (Setting::Machines, "machines", machines),
        (Setting::Start, "t0", t0.filter(|_| starts.is_none())),
        (Setting::Epsilon, "epsilon", epsilon),
    ] {
        if let Some((_, value)) = field {
            scalar(key, value, |text| settings.set(setting, text, value.line))?;
        }
    }
    if let Some((_, value)) = objective {
        settings.objective = Some(scalar("objective", value, |name| {
            parse_choice(name.trim())
        })?);
    }
    let (key, list) = list.ok_or_else(|| {
        let advice = base_times.map_or("", |_| "; a job that does not deteriorate has the rate 0");
        source.error(None, format!("the key `rates` is missing{advice}"))
    })?;
    let mut rates = rates(source, &list.list("rates")?, &place(key))?;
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
    for (list, field) in [
        (ExtensionList::Weights, weights),
        (ExtensionList::BaseTimes, base_times),
        (ExtensionList::StartTimes, starts),
    ] {
        if let Some((key, value)) = field {
            rates.further.push(further(list, key, value, rates.len())?);
        }
    }
    Ok(Layout {
        settings,
        ..Shape::Vector(rates).into()
    })
}

fn place(key: &str) -> String {
    format!("the key {}", excerpt(key))
}

fn scalar<T>(
    key: &str,
    value: Value<'_>,
    read: impl FnOnce(&str) -> Result<T, String>,
) -> Result<T, InputError> {
    let text = value.text()?;
    read(&text).map_err(|cause| value.error(format!("{key} {}: {cause}", excerpt(&text))))
}

fn rates<'a>(
    source: &Source,
    items: &[Value<'a>],
    place: &str,
) -> Result<Candidates<'a>, InputError> {
    let mut rates = Candidates::new(Origin::Declared, place);
    for (job, &item) in (1..).zip(items) {
        let cell = number(item, format_args!("job {job}: rate"))?;
        rates.push(source, item.line, cell)?;
    }
    Ok(rates)
}

fn further<'a>(
    list: ExtensionList,
    key: &str,
    value: Value<'a>,
    jobs: usize,
) -> Result<Further<'a>, InputError> {
    let (items, place) = (value.list(key)?, place(key));
    let mut further = Further::new(list, Some(value.line), place.clone());
    let checked = match further.is_of_jobs() {
        true => list.check_length(items.len(), jobs),
        false => Instance::check_machines(items.len()),
    };
    checked.map_err(|cause| value.error(format!("{place}: {cause}")))?;
    for (position, item) in (1..).zip(items) {
        let owner = list.owner();
        let cell = number(item, format_args!("{place}, {owner} {position}: {list}"))?;
        further.push(item.line, cell);
    }
    Ok(further)
}

/// The text of an item, which an error calls `what`.
fn number<'a>(item: Value<'a>, what: fmt::Arguments<'_>) -> Result<Cow<'a, str>, InputError> {
    let text = item.text()?;
    // In JSON nothing tells whether `"1,234"` has a decimal comma.
    if text.contains(',') {
        let text = excerpt(&text);
        return Err(item.error(format!("{what} {text}: write it without a comma")));
    }
    Ok(trimmed(text))
}

fn trimmed(text: Cow<'_, str>) -> Cow<'_, str> {
    match text {
        Cow::Borrowed(text) => text.trim().into(),
        Cow::Owned(text) => text.trim().to_owned().into(),
    }
}
