//! Text input as people really have it: compressed or not, in UTF-8 or UTF-16, with any line ending.
//!
//! [`Lines`] streams a file of any length in bounded memory; [`read_text`] loads a small one whole.

mod comment;
mod decode;
mod error;
mod lines;
mod source;

use std::path::Path;

pub(crate) use comment::starts_comment;
pub use error::InputError;
pub use lines::Lines;
pub(crate) use source::Meter;
pub use source::Progress;

/// The most text that [`read_text`] loads, counted after decompression.
const MAX_TEXT_BYTES: usize = 4 << 20;

/// Reads a small file, such as a configuration, whole; `-` is standard input.
///
/// The file is decoded as [`Lines`] decodes it, but every line is kept, untrimmed and ended by
/// `\n`, so that positions in the result are positions in the file.
pub fn read_text(path: &Path) -> Result<String, InputError> {
    let mut lines = Lines::open(path)?;
    let mut text = String::new();
    while let Some(line) = lines.next_raw_line()? {
        let Ok(line) = str::from_utf8(line) else {
            return Err(lines.error("the text is not UTF-8; save the file as UTF-8"));
        };
        text.push_str(line);
        text.push('\n');
        if text.len() > MAX_TEXT_BYTES {
            let limit = MAX_TEXT_BYTES >> 20;
            let cause = format!("the file is larger than the limit of {limit} MiB");
            return Err(InputError::new(lines.name(), None, cause));
        }
    }
    Ok(text)
}
