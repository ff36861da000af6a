//! The flag `--external NAME=COMMAND`.

use crate::external::{External, Program};

pub(super) fn parse(text: &str) -> Result<External, String> {
    let parts = text.split_once('=');
    let (name, command) = parts.ok_or("expected NAME=COMMAND, such as mine='python3 mine.py'")?;
    External::new(name.trim(), Program::new(command)?)
}

/// The flag again, quoted for a shell.
pub(super) fn flag(external: &External) -> String {
    let command = external.description();
    let quoted = shlex::try_quote(&command).expect("a command holds no zero byte");
    format!("--external {}={quoted}", external.name())
}
