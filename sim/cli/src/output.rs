//! Output files that are either replaced whole or left as they were.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

use crate::Failure;

/// Prints a line on standard error. If that is closed, there is nobody left to tell.
pub(crate) fn note(line: impl Display) {
    writeln!(io::stderr(), "{line}").ok();
}

/// Prints `text` on standard output.
pub(crate) fn print(text: impl Display) -> Result<(), Failure> {
    write!(io::stdout(), "{text}").map_err(|error| Failure::writing("standard output", &error))
}

/// Prints a command's summary, on standard error if one of its `outputs` has standard output.
pub(crate) fn summarise<'a>(
    text: &str,
    mut outputs: impl Iterator<Item = &'a Path>,
) -> Result<(), Failure> {
    if outputs.any(is_standard_stream) {
        note(text.trim_end());
        return Ok(());
    }
    print(text)
}

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1"]
        .map(Path::new)
        .contains(&path)
}

/// Whether `path` is a pipe, a device or a file that the shell has opened: one not to be replaced.
pub(crate) fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["/dev/stderr", "/dev/fd", "/proc/self/fd"]
        .iter()
        .any(|name| path.starts_with(name));
    is_descriptor
        || is_standard_stream(path)
        || fs::metadata(path).is_ok_and(|found| !found.is_file())
}

/// The file that `path` names, through any links, whether or not it exists yet.
fn resolve(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.with_file_name(fs::read_link(link).ok()?));
    let chain = std::iter::successors(std::path::absolute(path).ok(), follow);
    let file = chain
        .take(MOST_LINKS)
        .last()
        .unwrap_or_else(|| path.to_owned());
    let in_real_folder = || Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?));
    in_real_folder().unwrap_or(file)
}

/// Refuses two readers of standard input.
pub(crate) fn refuse_shared_input<'a>(
    inputs: impl Iterator<Item = &'a Path>,
) -> Result<(), Failure> {
    if inputs.filter(|path| is_standard_stream(path)).count() > 1 {
        return Err(Failure::input(
            "only one of the traces and --config can be standard input",
        ));
    }
    Ok(())
}

/// Refuses outputs that would replace an input or each other.
pub(crate) fn refuse_clashes<'a>(
    inputs: impl IntoIterator<Item = &'a Path>,
    outputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let or_standard = |path: &Path, device| {
        resolve(if is_standard_stream(path) {
            Path::new(device)
        } else {
            path
        })
    };
    let inputs = inputs
        .into_iter()
        .map(|path| or_standard(path, "/dev/stdin"));
    let inputs: Vec<_> = inputs.filter(|file| file.is_file()).collect();
    let mut earlier = Vec::new();
    for path in outputs
        .into_iter()
        .filter(|path| is_standard_stream(path) || !is_stream(path))
    {
        let (file, name) = (or_standard(path, "/dev/stdout"), path.display());
        if inputs.contains(&file) {
            return Err(Failure::input(format!(
                "{name} is an input, and would be overwritten"
            )));
        }
        if earlier.contains(&file) {
            return Err(Failure::input(format!("two outputs go to {name}")));
        }
        earlier.push(file);
    }
    Ok(())
}

#[derive(Debug)]
enum Destination {
    Replacement(AtomicWriteFile),
    Stream(File),
    StandardOutput(io::Stdout),
}

impl Destination {
    fn open(path: &Path) -> io::Result<Self> {
        if is_standard_stream(path) {
            return Ok(Self::StandardOutput(io::stdout()));
        }
        if path.as_os_str().as_encoded_bytes().ends_with(b"/") {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        match is_stream(path) {
            true => File::options().append(true).open(path).map(Self::Stream),
            false => AtomicWriteFile::open(resolve(path)).map(Self::Replacement),
        }
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Replacement(file) => file,
            Self::Stream(file) => file,
            Self::StandardOutput(stream) => stream,
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

/// A buffered output. Its file changes only at [`Self::commit`]; `-` is standard output.
#[derive(Debug)]
pub(crate) struct OutputFile {
    name: String,
    writer: BufWriter<Destination>,
}

impl OutputFile {
    pub(crate) fn create(path: &Path) -> Result<Self, Failure> {
        let name = if is_standard_stream(path) {
            "standard output".to_owned()
        } else {
            path.display().to_string()
        };
        let destination =
            Destination::open(path).map_err(|error| Failure::writing(&name, &error))?;
        Ok(Self {
            name,
            writer: BufWriter::with_capacity(1 << 16, destination),
        })
    }

    /// Has `write` fill the file, which is then ready to commit.
    pub(crate) fn filled(
        mut self,
        write: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> Result<Self, Failure> {
        let written = write(&mut self).and_then(|()| self.flush());
        written.map_err(|error| Failure::writing(&self.name, &error))?;
        Ok(self)
    }

    /// Has `write` fill the file, and commits it.
    pub(crate) fn fill(
        self,
        write: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.filled(write)?.commit()
    }

    pub(crate) fn fill_with_json(self, value: &serde_json::Value) -> Result<(), Failure> {
        self.fill(|file| writeln!(file, "{value:#}"))
    }

    pub(crate) fn commit(self) -> Result<(), Failure> {
        let result = match self
            .writer
            .into_inner()
            .map_err(io::IntoInnerError::into_error)
        {
            Ok(Destination::Replacement(file)) => file.commit(),
            Ok(mut stream) => stream.flush(),
            Err(error) => Err(error),
        };
        result.map_err(|error| Failure::writing(&self.name, &error))
    }
}

impl Write for OutputFile {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
