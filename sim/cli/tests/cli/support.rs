use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// An empty folder in which commands run.
pub(crate) struct Folder(TempDir);

pub(crate) struct Finished {
    pub(crate) out: String,
    pub(crate) errors: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }

    /// `twindimm` with `arguments`, which are split as a shell would.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_twindimm"));
        command
            .current_dir(self.0.path())
            .args(shlex::split(arguments).unwrap());
        command
    }

    #[track_caller]
    pub(crate) fn expect(&self, status: i32, arguments: &str) -> Finished {
        finished(status, self.command(arguments).output().unwrap())
    }

    #[track_caller]
    pub(crate) fn feed(&self, input: &[u8], arguments: &str) -> Finished {
        let mut command = self.command(arguments);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        finished(0, child.wait_with_output().unwrap())
    }

    #[track_caller]
    pub(crate) fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.expect(0, &format!("{arguments} --json -")).out).unwrap()
    }
}

#[track_caller]
pub(crate) fn finished(status: i32, output: Output) -> Finished {
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{out}{errors}");
    Finished { out, errors }
}

#[track_caller]
pub(crate) fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

/// A public file, quoted for a command line, if `TWINDIMM_SHARED` says where they are.
pub(crate) fn shared(name: &str) -> Option<String> {
    let Some(folder) = std::env::var_os("TWINDIMM_SHARED") else {
        eprintln!("this test needs TWINDIMM_SHARED to name the folder with {name}");
        return None;
    };
    let path = PathBuf::from(folder).join(name).canonicalize().unwrap();
    Some(
        shlex::try_quote(path.to_str().unwrap())
            .unwrap()
            .into_owned(),
    )
}
