//! Finds where a trace's records start, and which format they are in.

mod heading;

use crate::block::BlockFormat;
use crate::input::{InputError, Lines};
use crate::text::{quote, tidy, words};
use crate::{Format, Pacing};

pub(crate) use heading::is_heading;

pub(crate) const MAX_HEADINGS: usize = 8;

/// Reads past any title and header. Returns the format, which is `chosen` if that is given, and the
/// tidied line that told it; or `None` if the trace is empty.
pub(crate) fn detect(
    lines: &mut Lines,
    chosen: Option<Format>,
) -> Result<Option<(Format, Vec<u8>)>, InputError> {
    let mut row = Vec::new();
    let mut headings = 0;
    let mut header_rules_out_bubbles = false;
    while let Some(line) = lines.next_line()? {
        tidy(line, &mut row);
        let words = words(&row);
        if words.is_empty() {
            continue;
        }
        if let Some(format) = BlockFormat::recognise(&words) {
            let kind = format.title();
            return Err(lines.error(format!(
                "this is a block I/O trace ({kind}), not a trace of memory requests; \
                 replay it with `twindimm host`"
            )));
        }
        let recognised = Format::all().find(|format| format.recognises(&words));
        if recognised.is_none() && headings < MAX_HEADINGS && is_heading(&words) {
            headings += 1;
            header_rules_out_bubbles = heading::starts_with_time_or_address(&words);
            continue;
        }
        let format = chosen.or(recognised).ok_or_else(|| {
            let (line, names) = (quote(&row), Format::names());
            lines.error(format!(
                "{line} is not a record in any known trace format ({names}); \
                 if it is a title, put # before it"
            ))
        })?;
        // `cycle,op,address` has the very shape of a USIMM record, with another meaning.
        if chosen.is_none() && header_rules_out_bubbles && format.pacing() == Pacing::Instructions {
            return Err(lines.error(format!(
                "the header starts with a time or an address, but the line looks like the \
                 {format} format ({}); if it is, pass --format {format}",
                format.layout()
            )));
        }
        return Ok(Some((format, row)));
    }
    if headings > 0 {
        let cause = "the file holds text, but no record in any known trace format";
        return Err(InputError::new(lines.name(), None, cause));
    }
    Ok(None)
}
