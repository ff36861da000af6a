//! JSON values kept as their text, so that no number passes through a float.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::input::error::{InputError, excerpt};
use crate::input::rows::Cursor;
use crate::input::source::Source;
use crate::model::{InstanceError, MAX_JOBS};

/// A part of the source that is well-formed JSON.
#[derive(Clone, Copy)]
pub(in crate::input) struct Value<'a> {
    source: &'a Source,
    pub(in crate::input) raw: &'a str,
    pub(in crate::input) line: usize,
}

/// A key of an object, with its value.
pub(in crate::input) type Entry<'a> = (Cow<'a, str>, Value<'a>);

impl<'a> Value<'a> {
    /// The values from `start` on: one, or one after another as in JSON Lines.
    pub(in crate::input) fn all(
        source: &'a Source,
        start: Cursor<'a>,
    ) -> Result<Vec<Self>, InputError> {
        let values = serde_json::Deserializer::from_str(start.rest).into_iter();
        let values: Result<Vec<&RawValue>, _> = values.take(MAX_JOBS + 1).collect();
        let values = values.map_err(|error| syntax_error(source, start, &error))?;
        Ok(Self::located(source, start, values))
    }

    /// Gives the parts of `whole` their lines, in one pass over it.
    fn located(source: &'a Source, whole: Cursor<'a>, parts: Vec<&'a RawValue>) -> Vec<Self> {
        let mut cursor = whole;
        let locate = |part: &'a RawValue| {
            let raw = part.get();
            let offset = raw.as_ptr().addr() - whole.rest.as_ptr().addr();
            cursor = cursor.advanced_to(&whole.rest[offset..]);
            let line = cursor.line;
            Self { source, raw, line }
        };
        parts.into_iter().map(locate).collect()
    }

    pub(in crate::input) fn error(self, cause: impl ToString) -> InputError {
        self.source.error(Some(self.line), cause)
    }

    pub(in crate::input) fn is_list(&self) -> bool {
        self.raw.starts_with('[')
    }

    pub(in crate::input) fn is_object(&self) -> bool {
        self.raw.starts_with('{')
    }

    /// The items of a list, or the keys and values of an object in turn.
    fn children(self) -> Result<Vec<Self>, InputError> {
        let children = serde_json::Deserializer::from_str(self.raw).deserialize_any(Children);
        let children = children.map_err(|_| self.error(InstanceError::TooManyJobs))?;
        let whole = Cursor {
            rest: self.raw,
            line: self.line,
        };
        Ok(Self::located(self.source, whole, children))
    }

    /// The items of the list that `key` holds.
    pub(in crate::input) fn list(self, key: &str) -> Result<Vec<Self>, InputError> {
        if !self.is_list() {
            let (key, found) = (excerpt(key), excerpt(self.raw));
            return Err(self.error(format!("{key} must be a list in [ ], not {found}")));
        }
        self.children()
    }

    pub(in crate::input) fn entries(self) -> Result<Vec<Entry<'a>>, InputError> {
        if !self.is_object() {
            return Err(self.error(format!("expected an object, not {}", excerpt(self.raw))));
        }
        let children = self.children()?;
        let entries = children.chunks_exact(2);
        entries
            .map(|entry| Ok((entry[0].text()?, entry[1])))
            .collect()
    }

    /// A string's content, or a number or a word as it is written.
    pub(in crate::input) fn text(self) -> Result<Cow<'a, str>, InputError> {
        let raw = self.raw;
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
        while let Some((key, value)) = entries.next_entry::<&RawValue, &RawValue>()? {
            children.extend([key, value]);
            if children.len() > 2 * MAX_JOBS {
                return Err(serde::de::Error::custom("too many"));
            }
        }
        Ok(children)
    }
}

/// serde_json's complaint about the JSON from `start` on, with the text at which it stopped.
fn syntax_error(source: &Source, start: Cursor<'_>, error: &serde_json::Error) -> InputError {
    let line = error
        .line()
        .checked_sub(1)
        .map(|passed| start.line + passed);
    if error.is_eof() {
        return source.error(line, "the JSON ends too early; is the file truncated?");
    }
    let message = error.to_string();
    let cause = message
        .rsplit_once(" at line ")
        .map_or(&*message, |(cause, _)| cause);
    let text = start
        .rest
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
    source.error(line, format!("invalid JSON at {near}: {cause}"))
}
