//! Instances in JSON. Values are kept as their text, so that no number passes through a float.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::jobs::Jobs;
use super::spelling::{Convention, DecimalMark};
use super::{InputError, InstanceFile, Source, excerpt, header};
use crate::model::{Instance, InstanceError, MAX_JOBS, Rational};

/// The keys, each with the other spellings that it has.
const KEYS: [&[&str]; 5] = [
    &["rates", "alpha", "alphas"],
    &["names"],
    &["machines", "m"],
    &["t0"],
    &["epsilon"],
];

/// Where the JSON starts, if the text is JSON. Comment lines may stand above it.
pub(super) fn start(text: &str) -> Option<usize> {
    let mut rest = text.trim_start();
    while rest.starts_with('#') || rest.starts_with("//") {
        rest = rest.split_once('\n')?.1.trim_start();
    }
    rest.starts_with(['{', '['])
        .then_some(text.len() - rest.len())
}

/// Reads an object, or a list of rates.
pub(super) fn read(source: &Source) -> Result<InstanceFile, InputError> {
    let root = Value::root(source)?;
    let [rates, names, machines, t0, epsilon] = if root.raw.get().starts_with('[') {
        [Some(root), None, None, None, None]
    } else {
        root.fields()?
    };
    // Scripts write `null` for what they lack. A t0 that went missing would change the total unseen.
    let [names, machines, epsilon] =
        [names, machines, epsilon].map(|field| field.filter(|value| value.raw.get() != "null"));
    let machines = machines.map(Value::machines).transpose()?;
    let t0 = t0.map(Value::start).transpose()?;
    let epsilon = epsilon.map(Value::epsilon).transpose()?;
    let rates = rates.ok_or_else(|| source.error(None, "the key `rates` is missing"))?;
    Ok(InstanceFile {
        machines,
        t0,
        epsilon,
        ..read_jobs(rates, names)?.finish(source)?
    })
}

fn read_jobs(rates: Value<'_>, names: Option<Value<'_>>) -> Result<Jobs, InputError> {
    let mut jobs = Jobs::default();
    let rates = rates.list("rates")?;
    for (job, rate) in rates.iter().enumerate() {
        let text = rate.text()?;
        let pushed = refuse_comma(&text)
            .and_then(|()| jobs.push(text.trim(), Convention::Known(DecimalMark::Point)));
        pushed.map_err(|cause| rate.error(format!("job {}: {cause}", job + 1)))?;
    }
    if let Some(list) = names {
        let names = list.list("names")?;
        if names.len() != rates.len() {
            let (names, rates) = (names.len(), rates.len());
            return Err(list.error(format!("there are {names} names for {rates} rates")));
        }
        for name in names {
            jobs.name(name.text()?.trim());
        }
    }
    Ok(jobs)
}

/// In JSON nothing tells whether `"1,234"` has a decimal comma.
fn refuse_comma(rate: &str) -> Result<(), String> {
    if rate.contains(',') {
        return Err(format!("rate {}: write it without a comma", excerpt(rate)));
    }
    Ok(())
}

/// A part of the source that is well-formed JSON.
#[derive(Clone, Copy)]
struct Value<'a> {
    source: &'a Source,
    raw: &'a RawValue,
}

impl<'a> Value<'a> {
    fn root(source: &'a Source) -> Result<Self, InputError> {
        let raw = serde_json::from_str(&source.text).map_err(|error| source.json_error(&error))?;
        Ok(Self { source, raw })
    }

    fn error(self, cause: impl ToString) -> InputError {
        let offset = self.raw.get().as_ptr().addr() - self.source.text.as_ptr().addr();
        self.source.error(Some(self.source.line_at(offset)), cause)
    }

    /// The items of a list, or the keys and values of an object in turn.
    fn children(self) -> Result<Vec<Self>, InputError> {
        let mut reader = serde_json::Deserializer::from_str(self.raw.get());
        let children = reader.deserialize_any(Children);
        let children = children.map_err(|_| self.error(InstanceError::TooManyJobs))?;
        Ok(children
            .into_iter()
            .map(|raw| Self { raw, ..self })
            .collect())
    }

    fn list(self, key: &str) -> Result<Vec<Self>, InputError> {
        if !self.raw.get().starts_with('[') {
            let found = excerpt(self.raw.get());
            return Err(self.error(format!("`{key}` must be a list in [ ], not {found}")));
        }
        self.children()
    }

    /// The object's values in the order of [`KEYS`].
    fn fields(self) -> Result<[Option<Self>; KEYS.len()], InputError> {
        let mut fields = [None; KEYS.len()];
        for entry in self.children()?.chunks_exact(2) {
            let (key, name) = (entry[0], entry[0].text()?);
            let is_named =
                |spellings: &&[&str]| spellings.iter().any(|key| header::same(&name, key));
            let Some(field) = KEYS.iter().position(is_named) else {
                let (name, known) = (
                    excerpt(&name),
                    KEYS.map(|spellings| spellings[0]).join(", "),
                );
                return Err(key.error(format!("unknown key {name}; the keys are {known}")));
            };
            if fields[field].replace(entry[1]).is_some() {
                return Err(key.error(format!("duplicate key `{}`", KEYS[field][0])));
            }
        }
        Ok(fields)
    }

    /// A string's content, or a number or a word as it is written.
    fn text(self) -> Result<Cow<'a, str>, InputError> {
        let raw = self.raw.get();
        if raw.starts_with(['[', '{']) {
            return Err(self.error(format!(
                "expected a number or a string, not {}",
                excerpt(raw)
            )));
        }
        if !raw.contains('\\') {
            return Ok(raw.trim_matches('"').into());
        }
        let text = serde_json::from_str::<String>(raw).map(Cow::Owned);
        text.map_err(|_| self.error(format!("{} is not valid Unicode", excerpt(raw))))
    }

    /// A number that `convert` accepts.
    fn number<T, E: ToString>(
        self,
        key: &str,
        convert: impl FnOnce(Rational) -> Result<T, E>,
    ) -> Result<T, InputError> {
        let text = self.text()?;
        let refuse = |cause: String| self.error(format!("{key} {}: {cause}", excerpt(&text)));
        let number = Rational::parse_input(&text).map_err(|error| refuse(error.to_string()))?;
        convert(number).map_err(|cause| refuse(cause.to_string()))
    }

    fn machines(self) -> Result<usize, InputError> {
        self.number("machines", |number| super::machine_count(&number))
    }

    fn start(self) -> Result<Rational, InputError> {
        self.number("t0", |t0| Instance::check_start(&t0).map(|()| t0))
    }

    fn epsilon(self) -> Result<Rational, InputError> {
        self.number("epsilon", super::check_epsilon)
    }
}

/// Collects the parts of a list or an object, and fails on more than an instance may have.
struct Children;

impl Children {
    fn collect<'a, E: serde::de::Error>(
        children: impl Iterator<Item = Result<&'a RawValue, E>>,
    ) -> Result<Vec<&'a RawValue>, E> {
        let children: Vec<_> = children.take(MAX_JOBS + 1).collect::<Result<_, E>>()?;
        if children.len() > MAX_JOBS {
            return Err(E::custom("too many"));
        }
        Ok(children)
    }
}

impl<'a> Visitor<'a> for Children {
    type Value = Vec<&'a RawValue>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        Self::collect(std::iter::from_fn(|| items.next_element().transpose()))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut children = Vec::new();
        while children.len() <= MAX_JOBS
            && let Some((key, value)) = entries.next_entry::<&RawValue, &RawValue>()?
        {
            children.extend([key, value]);
        }
        Ok(children)
    }
}

impl Source {
    /// serde_json's complaint about this file, with the text at which it stopped.
    pub(crate) fn json_error(&self, error: &serde_json::Error) -> InputError {
        let line = Some(error.line()).filter(|&line| line > 0);
        if error.is_eof() {
            return self.error(line, "the JSON ends too early; is the file truncated?");
        }
        let message = error.to_string();
        let cause = message
            .rsplit_once(" at line ")
            .map_or(&*message, |(cause, _)| cause);
        let text = self
            .text
            .lines()
            .nth(error.line().saturating_sub(1))
            .unwrap_or_default();
        let before = &text.as_bytes()[..error.column().saturating_sub(1).min(text.len())];
        let start = before.iter().rposition(|byte| b",:[{ ".contains(byte));
        let near = excerpt(&text[start.map_or(0, |start| start + 1)..]);
        let is_trailing_comma = near.starts_with("`}") && cause == "key must be a string"
            || near.starts_with("`]") && cause == "expected value";
        let cause = if is_trailing_comma {
            "a comma must not end a list or an object"
        } else {
            cause
        };
        self.error(line, format!("invalid JSON at {near}: {cause}"))
    }
}
