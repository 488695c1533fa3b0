//! Finds the C++ compiler.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Error, tool};

const USUAL_NAMES: [&str; 3] = ["c++", "g++", "clang++"];
const HOW_TO_INSTALL: &str = "\
Co-simulation needs a C++17 compiler. Install one (`sudo apt install g++` or
`sudo dnf install gcc-c++`), or set CXX to the one that you have.";

/// A compiler that runs, and takes GCC's options.
pub(crate) struct Compiler {
    program: PathBuf,
    /// The rest of a `CXX` such as `ccache g++`.
    leading_arguments: Vec<String>,
    version: String,
}

impl Compiler {
    /// Takes `CXX` if it is set, or else the first of the usual names on the `PATH`.
    pub(crate) fn find() -> Result<Self, Error> {
        Self::search().map_err(|cause| Error::Toolchain(format!("{cause}\n{HOW_TO_INSTALL}")))
    }

    fn search() -> Result<Self, String> {
        let (program, leading_arguments) = match tool::variable("CXX") {
            Some(chosen) => split_command(&chosen)
                .ok_or_else(|| format!("CXX is {chosen:?}, which is not a program."))?,
            None => {
                let program = USUAL_NAMES.into_iter().find_map(tool::find);
                (program.ok_or("No C++ compiler was found.")?, Vec::new())
            }
        };
        let mut ask = Command::new(&program);
        let version = tool::run(ask.args(&leading_arguments).arg("--version"))?;
        Ok(Self {
            program,
            leading_arguments,
            version,
        })
    }

    pub(crate) fn identity(&self) -> String {
        let program = tool::identity(&self.program, &self.version);
        format!("{program} {:?}", self.leading_arguments)
    }

    /// The start of a command that runs in `folder`.
    pub(crate) fn command(&self, folder: &Path) -> Command {
        let mut command = Command::new(&self.program);
        command.current_dir(folder).args(&self.leading_arguments);
        command
    }
}

/// Reads `CXX` as one path, which may hold spaces, or failing that as a program and its arguments.
fn split_command(command: &OsStr) -> Option<(PathBuf, Vec<String>)> {
    if let Some(program) = tool::find(command) {
        return Some((program, Vec::new()));
    }
    let mut words = command.to_str()?.split_whitespace();
    let program = tool::find(words.next()?)?;
    Some((program, words.map(str::to_owned).collect()))
}
