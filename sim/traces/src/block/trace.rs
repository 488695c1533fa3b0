//! Several files as one trace.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;
use std::path::{Path, PathBuf};

use super::devices::Devices;
use super::file::{File, Request};
use super::{Alignment, BlockOptions, BlockRequest, BlockTimeUnit, Device, FileNotes, MAX_TIME_NS};
use crate::input::{InputError, Lines, Progress};

/// A clock that reads 20 years or more counts from a date, not from the start of a machine.
const EARLIEST_DATE_PS: u128 = 20 * 365 * 86_400 * BlockTimeUnit::S.picoseconds as u128;

/// The requests of block I/O traces, merged by time and streamed in bounded memory.
///
/// Requests of the same time come in the order of their files, and then of their rows. After an
/// error the iterator ends.
pub struct BlockTrace {
    sources: Vec<Source>,
    /// The time and the index of each source that has a request waiting.
    waiting: BinaryHeap<Reverse<(u64, usize)>>,
    /// The source of the latest request. It reads on only when another is asked for, so that a bad
    /// row does not hold back the request before it.
    spent: Option<usize>,
    devices: Devices,
}

struct Source {
    file: File,
    next: Option<Request>,
    /// The reading of the file's clock at the merged trace's time 0.
    origin_ps: u128,
}

impl BlockTrace {
    /// Opens trace files, reading each as far as its first request; `-` is standard input.
    pub fn open(paths: &[PathBuf], options: &BlockOptions) -> Result<Self, InputError> {
        if paths.iter().filter(|path| *path == Path::new("-")).count() > 1 {
            let cause = "standard input can be given only once";
            return Err(InputError::new("<stdin>", None, cause));
        }
        let files: Result<Vec<_>, _> = paths.iter().map(|path| Lines::open(path)).collect();
        Self::from_lines(files?, options)
    }

    /// Reads traces from lines of any origin.
    pub fn from_lines(
        files: impl IntoIterator<Item = Lines>,
        options: &BlockOptions,
    ) -> Result<Self, InputError> {
        let files = files.into_iter().map(|lines| File::open(lines, options));
        let mut files = files.collect::<Result<Vec<_>, _>>()?;
        if let Some(unit) = options.time_unit {
            apply_time_unit(&mut files, unit);
        }
        let sources = files.into_iter().map(Source::start);
        let mut sources = sources.collect::<Result<Vec<_>, _>>()?;
        if options.alignment == Alignment::Clock {
            share_clocks(&mut sources);
        }
        let mut waiting = BinaryHeap::new();
        for (index, source) in sources.iter_mut().enumerate() {
            if let Some(time_ns) = source.next_time_ns()? {
                source.file.notes.start_ns = time_ns;
                waiting.push(Reverse((time_ns, index)));
            }
        }
        Ok(Self {
            devices: Devices::new(sources.len()),
            sources,
            waiting,
            spent: None,
        })
    }

    /// What was detected, assumed and skipped so far in each file.
    pub fn notes(&self) -> Vec<FileNotes> {
        self.files().map(|file| file.notes.clone()).collect()
    }

    /// Whether any of the files says that it was generated, not recorded.
    pub fn is_synthetic(&self) -> bool {
        self.files().any(|file| file.notes.is_synthetic())
    }

    /// The devices of the requests so far, indexed by [`BlockRequest::device`].
    pub fn devices(&self) -> &[Device] {
        &self.devices.list
    }

    /// How much of all the files has been read.
    pub fn progress(&self) -> Progress {
        let parts = || self.files().map(File::progress);
        Progress {
            done_bytes: parts().map(|part| part.done_bytes).sum(),
            total_bytes: parts().map(|part| part.total_bytes).sum(),
        }
    }

    fn files(&self) -> impl Iterator<Item = &File> {
        self.sources.iter().map(|source| &source.file)
    }

    fn next_request(&mut self) -> Result<Option<BlockRequest>, InputError> {
        if let Some(index) = self.spent.take() {
            let source = &mut self.sources[index];
            source.next = source.file.next_request()?;
            let time_ns = source.next_time_ns()?;
            self.waiting
                .extend(time_ns.map(|time_ns| Reverse((time_ns, index))));
        }
        let Some(Reverse((time_ns, index))) = self.waiting.pop() else {
            return Ok(None);
        };
        let Source { file, next, .. } = &mut self.sources[index];
        let device = self.devices.number(index, &file.notes.name, &file.label);
        let device = device.map_err(|cause| file.error(cause))?;
        self.spent = Some(index);
        Ok(next.take().map(|request| BlockRequest {
            time_ns,
            device,
            offset: request.offset,
            size: request.size,
            is_write: request.is_write,
        }))
    }
}

impl Iterator for BlockTrace {
    type Item = Result<BlockRequest, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        let request = self.next_request();
        request.inspect_err(|_| self.waiting.clear()).transpose()
    }
}

impl fmt::Debug for BlockTrace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BlockTrace")
            .field("notes", &self.notes())
            .finish_non_exhaustive()
    }
}

impl Source {
    fn start(mut file: File) -> Result<Self, InputError> {
        let next = file.next_request()?;
        let origin_ps = next.map_or(0, |first| first.time_ps);
        Ok(Self {
            file,
            next,
            origin_ps,
        })
    }

    fn next_time_ns(&self) -> Result<Option<u64>, InputError> {
        let Some(next) = self.next else {
            return Ok(None);
        };
        let time_ns = (next.time_ps - self.origin_ps) / u128::from(BlockTimeUnit::NS.picoseconds);
        if time_ns > MAX_TIME_NS.into() {
            return Err(self.file.error(
                "the time is beyond the limit of 2^60 ns (36 years) after the first request; \
                 check --time-unit",
            ));
        }
        Ok(Some(time_ns as u64))
    }
}

/// A unit meant for a file that does not tell its own must not spoil one beside it that does.
fn apply_time_unit(files: &mut [File], unit: BlockTimeUnit) {
    let any_needs_it = files.iter().any(|file| file.notes.is_time_unit_assumed);
    for file in files {
        if file.notes.is_time_unit_assumed || !any_needs_it {
            file.set_time_unit(unit);
        }
    }
}

/// Gives the files of one format whose timestamps are dates the earliest of their origins.
fn share_clocks(sources: &mut [Source]) {
    let is_dated = |source: &&mut Source| source.origin_ps >= EARLIEST_DATE_PS;
    let mut dated: Vec<_> = sources.iter_mut().filter(is_dated).collect();
    dated.sort_by_key(|source| source.origin_ps);
    for index in 0..dated.len() {
        let format = dated[index].file.notes.format;
        if let Some(first) = dated.iter().find(|other| other.file.notes.format == format) {
            dated[index].origin_ps = first.origin_ps;
        }
    }
}
