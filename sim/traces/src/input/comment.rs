//! What counts as a comment.

/// A spreadsheet exports these in place of a value, so skipping one would silently lose data.
const SPREADSHEET_ERRORS: [&str; 7] = [
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
];

/// Whether a comment starts at the first byte of `text`.
pub(crate) fn starts_comment(text: &[u8]) -> bool {
    let starts_with = |prefix: &str| text.starts_with(prefix.as_bytes());
    starts_with("#") && !SPREADSHEET_ERRORS.into_iter().any(starts_with)
}
