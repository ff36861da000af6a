//! The rooms of `src` import only what docs/layout.md allows.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The rooms that each room may import; `None` if it may import any.
fn allowed_imports(page: &str) -> BTreeMap<&str, Option<Vec<&str>>> {
    let mut rooms = BTreeMap::new();
    for line in page.lines().filter(|line| line.starts_with("| `")) {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        let imports: Vec<&str> = cells[3].split('`').skip(1).step_by(2).collect();
        let stand_above = imports.iter().all(|room| rooms.contains_key(room));
        assert!(stand_above, "{line}");
        let limited = (cells[3] != "any").then_some(imports);
        rooms.insert(cells[1].trim_matches('`'), limited);
    }
    rooms
}

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|e| sources(e.unwrap().path())).collect(),
        Err(_) if path.ends_with("tests.rs") => Vec::new(),
        Err(_) => vec![path],
    }
}

/// The first word after each `crate::`, outside comments and the unit tests at the end.
fn imports(source: &str) -> impl Iterator<Item = &str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim().starts_with("//"));
    let paths = lines.flat_map(|line| line.split("crate::").skip(1));
    paths.filter_map(|path| {
        path.split(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
    })
}

#[test]
fn rooms_import_only_what_the_page_allows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/layout.md")).unwrap();
    let rooms = allowed_imports(&page);
    for entry in fs::read_dir(root.join("src")).unwrap() {
        let path = entry.unwrap().path();
        let room = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "main"].contains(&room) {
            continue;
        }
        let listed = rooms.get(room);
        let Some(allowed) = listed.unwrap_or_else(|| panic!("the page lacks `{room}`")) else {
            continue;
        };
        for file in sources(path.clone()) {
            for import in imports(&fs::read_to_string(&file).unwrap()) {
                let fits = import == room || allowed.contains(&import);
                assert!(fits, "{} imports `crate::{import}`", file.display());
            }
        }
    }
}
