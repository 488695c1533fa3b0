//! Finding and running outside programs.

use std::env;
use std::ffi::{OsStr, OsString};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

/// A tool's messages are cut here, as the first error is the one that matters.
const MOST_LINES: usize = 60;

/// An environment variable, unless it is unset or empty.
pub(crate) fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

/// The absolute path of the program that a shell would run for `name`.
pub(crate) fn find(name: impl AsRef<OsStr>) -> Option<PathBuf> {
    let name = name.as_ref();
    if name.as_encoded_bytes().contains(&b'/') {
        return executable(name.into());
    }
    env::split_paths(&variable("PATH")?).find_map(|folder| executable(folder.join(name)))
}

fn executable(path: PathBuf) -> Option<PathBuf> {
    let metadata = path.metadata().ok()?;
    let can_run = metadata.is_file() && metadata.permissions().mode() & 0o111 != 0;
    can_run.then(|| path::absolute(path).ok())?
}

/// Text that changes when a program is upgraded, even if its version number does not.
pub(crate) fn identity(program: &Path, version: &str) -> String {
    let stamp = program.metadata().map(|file| (file.len(), file.mtime()));
    format!("{program:?} {:?} {version}", stamp.ok())
}

/// Runs a command to its end. Gives its standard output, or else what it said of its failure.
pub(crate) fn run(command: &mut Command) -> Result<String, String> {
    let program = command.get_program().display().to_string();
    let output = command.stdin(Stdio::null()).output();
    let output = output.map_err(|cause| format!("cannot run {program}: {cause}"))?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned());
    }
    let messages = String::from_utf8_lossy(&output.stderr);
    let mut lines: Vec<_> = messages.lines().collect();
    let ending = match lines.len().saturating_sub(MOST_LINES) {
        0 => format!("({program} ended with {})", output.status),
        cut => format!("({cut} more lines)"),
    };
    lines.truncate(MOST_LINES);
    lines.push(&ending);
    Err(lines.join("\n"))
}
