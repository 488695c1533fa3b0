//! Runs a format's grammar over the lines of a file.
//!
//! Nearly every line is parsed where it lies in the input buffer, in one pass that also finds its
//! end. A line that fails there (a comment, an untidy or wrong line, or one that the buffer cuts
//! short) is fetched whole, tidied, and given to the same grammar again. Only that verdict counts.

use crate::input::{InputError, Lines};
use crate::text::{Fault, Fields, Separator, tidy};
use crate::{Batch, Format};

/// The syntax and the running state of one format.
pub(crate) trait Grammar: Send + 'static {
    /// The records that fill a batch: enough to make hand-offs between threads rare, and few
    /// enough to stay in the processor's cache.
    const BATCH_RECORDS: usize = 8192;

    /// Parses one line and adds its requests to `batch`. A line may be tried twice, so this must
    /// change nothing unless it succeeds, and must call [`Fields::end`] before it does.
    fn parse(&mut self, fields: &mut Fields, batch: &mut Batch) -> Result<(), Fault>;

    /// Takes a line that belongs to the format but is not a record; false for any other.
    fn directive(&mut self, _line: &[u8]) -> Result<bool, Fault> {
        Ok(false)
    }

    /// Judges the trace as a whole, at its end.
    fn finish(&self) -> Result<(), &'static str> {
        Ok(())
    }
}

/// Whether a trace goes on after a batch.
#[derive(Debug)]
pub(crate) enum Flow {
    More,
    End,
}

/// A [`Grammar`] with its type erased, a batch at a time.
pub(crate) trait Parser: Send {
    /// Adds records to `batch` until it is full. On an error, it holds the records before that.
    fn fill(&mut self, rows: &mut Rows, batch: &mut Batch) -> Result<Flow, InputError>;
}

impl<G: Grammar> Parser for G {
    fn fill(&mut self, rows: &mut Rows, batch: &mut Batch) -> Result<Flow, InputError> {
        batch.records.reserve(G::BATCH_RECORDS);
        loop {
            rows.parse_buffered(self, batch);
            if batch.records.len() >= G::BATCH_RECORDS {
                return Ok(Flow::More);
            }
            if let Flow::End = rows.parse_next(self, batch)? {
                self.finish().map_err(|cause| rows.lines.error(cause))?;
                return Ok(Flow::End);
            }
        }
    }
}

/// The lines of a trace whose format is known.
pub(crate) struct Rows {
    lines: Lines,
    format: Format,
    /// Set by the first record.
    separator: Option<Separator>,
    /// A tidied line that is still to be parsed, or nothing.
    pending: Vec<u8>,
}

impl Rows {
    /// `first` is the tidied line that detection took from `lines`.
    pub(crate) fn new(lines: Lines, format: Format, first: Vec<u8>) -> Self {
        Self {
            lines,
            format,
            separator: None,
            pending: first,
        }
    }

    /// Parses lines in place, up to the first that needs [`Self::parse_next`].
    #[inline(never)]
    fn parse_buffered<G: Grammar>(&mut self, grammar: &mut G, batch: &mut Batch) {
        let Some(separator) = self.separator else {
            return;
        };
        let text = self.lines.buffered();
        let (mut rest, mut parsed_lines) = (text, 0);
        while batch.records.len() < G::BATCH_RECORDS {
            let mut fields = Fields::new(rest, separator);
            if grammar.parse(&mut fields, batch).is_err() {
                break;
            }
            rest = fields.rest();
            parsed_lines += 1;
        }
        self.lines.consume(text.len() - rest.len(), parsed_lines);
    }

    fn parse_next(
        &mut self,
        grammar: &mut impl Grammar,
        batch: &mut Batch,
    ) -> Result<Flow, InputError> {
        while self.pending.is_empty() {
            match self.lines.next_line()? {
                Some(line) => tidy(line, &mut self.pending),
                None => return Ok(Flow::End),
            }
        }
        self.parse_pending(grammar, batch).map_err(|cause| {
            let (name, layout) = (self.format.name(), self.format.layout());
            self.lines
                .error(format!("{cause} ({name} format: {layout})"))
        })?;
        self.pending.clear();
        Ok(Flow::More)
    }

    fn parse_pending(
        &mut self,
        grammar: &mut impl Grammar,
        batch: &mut Batch,
    ) -> Result<(), String> {
        let is_directive = grammar.directive(&self.pending);
        let separator = self.separator.unwrap_or(Separator::of(&self.pending));
        self.pending.push(b'\n');
        let mut fields = Fields::new(&self.pending, separator);
        let parsed = match is_directive {
            Ok(false) => {
                self.separator = Some(separator);
                grammar.parse(&mut fields, batch)
            }
            other => other.map(drop),
        };
        parsed.map_err(|fault| fault.describe(&fields))
    }
}
