//! From a file or standard input to text, whatever its encoding and line ends.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::InputError;

const MAX_FILE_BYTES: u64 = 256 << 20;
/// Each takes up to three bytes once decoded, so without a limit the text could triple.
const MAX_LEGACY_CHARACTERS: usize = 10_000_000;
const NOT_TEXT: &str = "this is not a text file: it holds a zero byte";

/// The first bytes of files that people take for tables, and what to do with each.
const BINARY_FORMATS: [(&[u8], &str); 3] = [
    (
        b"PK\x03\x04",
        "this is a workbook or a zip archive; save the sheet as CSV",
    ),
    (
        b"\xD0\xCF\x11\xE0",
        "this is an Excel workbook; save the sheet as CSV",
    ),
    (b"\x1F\x8B", "the file is compressed; unpack it with gunzip"),
];

/// The text of a file, with `\n` for every line end and no byte-order mark.
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    /// Whether the bytes were no Unicode, and were taken for Windows-1252.
    pub(super) encoding_guessed: bool,
}

impl Source {
    /// Reads the file at `path`, or standard input if it is `-`.
    pub(crate) fn read(path: &Path) -> Result<Self, InputError> {
        Self::read_at_most(path, MAX_FILE_BYTES)
    }

    pub(crate) fn read_at_most(path: &Path, limit: u64) -> Result<Self, InputError> {
        let (name, bytes) = if path == Path::new("-") {
            ("standard input".to_owned(), read_stream(io::stdin(), limit))
        } else {
            (path.display().to_string(), read_file(path, limit))
        };
        match bytes {
            Ok(bytes) => Self::decode(&name, bytes),
            Err(error) => Err(file_error(&name, format!("cannot be read: {error}"))),
        }
    }

    pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, InputError> {
        let (text, encoding_guessed) = to_text(bytes).map_err(|cause| file_error(name, cause))?;
        Ok(Self {
            name: name.to_owned(),
            text: unfence(tidy(text)),
            encoding_guessed,
        })
    }

    /// An error in this file, at a line counted from 1.
    pub(crate) fn error(&self, line: Option<usize>, cause: impl ToString) -> InputError {
        InputError {
            line,
            ..file_error(&self.name, cause)
        }
    }

    /// The line, counted from 1, that holds the byte at `offset`.
    pub(crate) fn line_at(&self, offset: usize) -> usize {
        let before = &self.text.as_bytes()[..offset.min(self.text.len())];
        1 + before.iter().filter(|&&byte| byte == b'\n').count()
    }
}

fn file_error(name: &str, cause: impl ToString) -> InputError {
    InputError {
        file: name.to_owned(),
        line: None,
        cause: cause.to_string(),
    }
}

fn read_file(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    if file.metadata()?.len() > limit {
        return Err(too_large(limit));
    }
    read_stream(file, limit)
}

fn read_stream(mut stream: impl Read, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.by_ref().take(limit).read_to_end(&mut bytes)?;
    if bytes.len() as u64 == limit && stream.read(&mut [0])? > 0 {
        return Err(too_large(limit));
    }
    bytes.shrink_to_fit();
    Ok(bytes)
}

fn too_large(limit: u64) -> io::Error {
    io::Error::other(format!("it is past the limit of {} MiB", limit >> 20))
}

/// The text, and whether its encoding is a guess.
fn to_text(bytes: Vec<u8>) -> Result<(String, bool), &'static str> {
    let mut formats = BINARY_FORMATS.iter();
    if let Some((_, advice)) = formats.find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(advice);
    }
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("the file is in UTF-32; save it as UTF-8");
    }
    let declared = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let decoded = match declared.or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) => {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
            let text = text.ok_or("the file is truncated or damaged: it is not valid Unicode")?;
            if text.contains('\0') {
                return Err(NOT_TEXT);
            }
            (text.into_owned(), false)
        }
        None if bytes.contains(&0) => return Err(NOT_TEXT),
        None if bytes.utf8_chunks().nth(MAX_LEGACY_CHARACTERS).is_some() => {
            return Err("too much of the file is not UTF-8; save it as UTF-8");
        }
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => (decode_legacy(error.as_bytes()), true),
        },
    };
    Ok(decoded)
}

/// Windows-1252, but for any parts in UTF-8, as in a file that two programs have edited.
fn decode_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes.chunks_exact(2).take(512);
    let mostly_zero = |side: usize| {
        let zeros = pairs.clone().filter(|pair| pair[side] == 0);
        2 * zeros.count() > pairs.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ => None,
    }
}

/// Drops byte-order marks and the end-of-file mark of DOS, and unifies line ends.
fn tidy(mut text: String) -> String {
    text.truncate(text.trim_end_matches('\x1A').len());
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    if !text.contains('\r') {
        return text;
    }
    let (mut bytes, mut after_return) = (text.into_bytes(), false);
    bytes.retain_mut(|byte| {
        let second_half = after_return && *byte == b'\n';
        after_return = *byte == b'\r';
        if after_return {
            *byte = b'\n';
        }
        !second_half
    });
    String::from_utf8(bytes).expect("only ASCII bytes were changed")
}

/// Drops the Markdown fence around pasted text, and keeps the line numbers.
fn unfence(mut text: String) -> String {
    let fenced = text
        .strip_prefix("```")
        .and_then(|rest| rest.trim_end().strip_suffix("\n```"));
    if let Some(fenced) = fenced {
        let end = "```".len() + fenced.len() + 1;
        text.truncate(end);
        text.drain(..text.find('\n').unwrap_or(0));
    }
    text
}
