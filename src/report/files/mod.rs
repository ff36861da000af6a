//! The figures and tables in a report's folder: writes the new ones, and removes the outdated.

mod unlisted;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::output::{self, OutputError};

const FOLDERS: [&str; 2] = ["figures", "tables"];
/// The checksum of each file that the last report wrote, by its path in the folder.
const LIST: &str = ".ptct-report.json";

/// Writes `files`, and removes those of the report before, whose page was `old_page`, unless they
/// were edited. Returns a note for each outdated file that stays.
pub(super) fn replace(
    folder: &Path,
    files: &BTreeMap<String, String>,
    old_page: &str,
) -> Result<Vec<String>, OutputError> {
    let old_list = fs::read(folder.join(LIST)).unwrap_or_default();
    let old_list: BTreeMap<String, u32> = serde_json::from_slice(&old_list).unwrap_or_default();
    for name in FOLDERS {
        output::create_directory(&folder.join(name))?;
    }
    for (name, contents) in files {
        output::write_file(&folder.join(name), contents)?;
    }

    let mut notes = Vec::new();
    for name in present(folder).filter(|name| !files.contains_key(name)) {
        let (path, listed) = (folder.join(&name), old_list.get(&name));
        if listed.is_none() && !unlisted::may_have_written(old_page, &name) {
            continue;
        }
        let is_ours = fs::read_to_string(&path).is_ok_and(|text| {
            listed == Some(&checksum(&text)) || unlisted::wrote(old_page, &name, &text)
        });
        let cause = match is_ours.then(|| fs::remove_file(&path)) {
            Some(Ok(())) => continue,
            Some(Err(error)) => format!("cannot be removed: {error}"),
            None => "stays, as it is not what a report wrote".to_owned(),
        };
        let path = path.display();
        notes.push(format!("{path} is no part of this report, but {cause}"));
    }

    let list = files.iter().map(|(name, text)| (name, checksum(text)));
    let list = serde_json::to_string_pretty(&list.collect::<BTreeMap<_, _>>());
    output::write_file(&folder.join(LIST), list.expect("the keys are text") + "\n")?;
    Ok(notes)
}

fn checksum(text: &str) -> u32 {
    crc32fast::hash(text.as_bytes())
}

/// The regular files among the figures and tables. A link is always the user's.
fn present(folder: &Path) -> impl Iterator<Item = String> {
    let mut names = Vec::new();
    for inner in FOLDERS {
        let entries = folder
            .join(inner)
            .read_dir()
            .into_iter()
            .flatten()
            .flatten();
        let files = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()));
        names.extend(files.map(|file| format!("{inner}/{}", file.file_name().display())));
    }
    names.sort();
    names.into_iter()
}
