//! What can go wrong, before and during a simulation.

use std::io;
use std::path::{Path, PathBuf};

/// Why sources could not be read, written, linted or built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder could not be read or written.
    #[error("{}: {cause}", path.display())]
    File {
        /// The file or folder.
        path: PathBuf,
        /// What is wrong with it.
        cause: io::Error,
    },
    /// The cache cannot be used.
    #[error("cannot use the cache: {0}\nSet TWINDIMM_CACHE to a folder that you can write to.")]
    Cache(String),
    /// Verilator or the C++ compiler is missing or unusable. The text says what to install.
    #[error("{0}")]
    Toolchain(String),
    /// Verilator refused the Verilog. The text holds its messages.
    #[error("Verilator rejects the design:\n{0}")]
    Verilog(String),
    /// The top module's ports are not those asked for.
    #[error("{0}")]
    Interface(String),
    /// The C++ that Verilator wrote did not compile or load.
    #[error("cannot build the Verilated design:\n{0}")]
    Build(String),
}

impl Error {
    /// For `map_err`: names the file that an I/O error is about.
    pub(crate) fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::File {
            path: path.to_owned(),
            cause,
        }
    }
}

/// The design stopped itself: a failed assertion, `$fatal`, `$stop`, `$finish`, or logic that does
/// not settle. It is displayed as the file and line, then the design's own message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Halt {
    pub(crate) message: String,
}
