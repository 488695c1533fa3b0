//! The raw bytes of an input, counted as they are read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::InputError;

/// How much of an input has been read, in bytes as stored (so before decompression).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Bytes read so far.
    pub done_bytes: u64,
    /// The size of the file; unknown for a pipe.
    pub total_bytes: Option<u64>,
}

/// A view of a [`Source`]'s progress that outlives wrapping the source in decoders.
#[derive(Debug, Clone)]
pub(crate) struct Meter {
    done_bytes: Arc<AtomicU64>,
    total_bytes: Option<u64>,
}

impl Meter {
    pub(crate) fn progress(&self) -> Progress {
        Progress {
            done_bytes: self.done_bytes.load(Ordering::Relaxed),
            total_bytes: self.total_bytes,
        }
    }
}

pub(super) struct Source {
    pub(super) name: String,
    pub(super) meter: Meter,
    reader: Box<dyn Read + Send>,
}

impl Source {
    pub(super) fn new(
        name: &str,
        reader: impl Read + Send + 'static,
        total_bytes: Option<u64>,
    ) -> Self {
        Self {
            name: name.to_owned(),
            meter: Meter {
                done_bytes: Arc::default(),
                total_bytes,
            },
            reader: Box::new(reader),
        }
    }

    pub(super) fn open(path: &Path) -> Result<Self, InputError> {
        if path == Path::new("-") {
            return Ok(Self::new("<stdin>", io::stdin(), None));
        }
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(InputError::new(&name, None, "this is a folder, not a file"));
        }
        let file = File::open(path)
            .map_err(|error| InputError::new(&name, None, format!("cannot open: {error}")))?;
        let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
        Ok(Self::new(&name, file, metadata.map(|file| file.len())))
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Retried here, below the decoders, so that none of them has to resume.
        let count = loop {
            match self.reader.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.meter
            .done_bytes
            .fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
