//! Tells a title or a header row from a damaged first record, which must not be skipped.

use crate::text::is_hex;

/// A record has one word of letters, its command, and damage may make a second.
const MAX_NAMES_IN_A_RECORD: usize = 2;

pub(crate) fn is_heading(words: &[&[u8]]) -> bool {
    let names = words.iter().filter(|word| is_name(word)).count();
    let starts_with_digit = matches!(words, [[b'0'..=b'9', ..], ..]);
    !starts_with_digit && (names == words.len() || names > MAX_NAMES_IN_A_RECORD)
}

/// Whether a header calls its first column a time or an address, and so not a count of instructions.
pub(super) fn starts_with_time_or_address(words: &[&[u8]]) -> bool {
    let first = words.first().map(|word| word.to_ascii_lowercase());
    let names = [
        "time", "cycle", "tick", "clock", "arrival", "addr", "read", "write",
    ];
    first.is_some_and(|first| names.iter().any(|name| first.starts_with(name.as_bytes())))
}

/// Whether `word` reads as language, like `address`, `R/W` or `Column2`, and not as a number.
fn is_name(word: &[u8]) -> bool {
    let suffix = word.iter().rev().take_while(|byte| byte.is_ascii_digit());
    let stem = &word[..word.len() - suffix.count()];
    let is_spreadsheet_error = word.starts_with(b"#");
    stem.len() > 1 && !is_spreadsheet_error && !stem.iter().any(u8::is_ascii_digit) && !is_hex(stem)
}
