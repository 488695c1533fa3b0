//! Why a command did not succeed, and the exit status that says so.

use std::error::Error;
use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use crate::output::note;

#[derive(Debug)]
pub(crate) enum Failure {
    /// A mismatch, a timing violation, wrong data or a hang.
    Check(String),
    /// Bad input or usage, or an output that cannot be written.
    Input(String),
    /// Whoever read the output has seen enough, as `head` does.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    pub(crate) fn writing(name: impl Display, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Input(format!("cannot write {name}: {error}")),
        }
    }

    pub(crate) fn report(self) -> ExitCode {
        match self {
            Self::Check(message) => {
                note(format_args!("FAILED: {message}"));
                ExitCode::from(1)
            }
            Self::Input(message) => {
                note(format_args!("error: {message}"));
                ExitCode::from(2)
            }
            // What a shell shows for a process that SIGPIPE ended: no check has passed.
            Self::ClosedPipe => ExitCode::from(141),
        }
    }
}

impl<E: Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::input(error)
    }
}
