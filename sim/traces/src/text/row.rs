//! Unhurried handling of single lines: for detection, for untidy lines and for messages.

use crate::input::starts_comment;

const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();
const MAX_QUOTED_CHARS: usize = 48;

fn is_separator(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b',' | b';')
}

/// Copies `line` into `tidied` without what editors and spreadsheets add: quotes around a field,
/// no-break spaces, a trailing comment and trailing empty cells. That may leave nothing.
pub(crate) fn tidy(mut line: &[u8], tidied: &mut Vec<u8>) {
    tidied.clear();
    if memchr::memchr3(b'"', b'#', NO_BREAK_SPACE[0], line).is_none() {
        tidied.extend_from_slice(std::mem::take(&mut line));
    }
    while let [byte, rest @ ..] = line {
        let starts_field = tidied.last().is_none_or(is_separator);
        if starts_field && starts_comment(line) {
            break;
        } else if starts_field && let Some((field, rest)) = unquote(line) {
            tidied.extend(field);
            line = rest;
        } else if let Some(rest) = line.strip_prefix(NO_BREAK_SPACE) {
            // Between digits it groups thousands, and must not split the number in two.
            let in_number = tidied.last().is_some_and(u8::is_ascii_digit)
                && rest.first().is_some_and(u8::is_ascii_digit);
            tidied.extend(if in_number { NO_BREAK_SPACE } else { b" " });
            line = rest;
        } else {
            tidied.push(*byte);
            line = rest;
        }
    }
    while tidied.pop_if(|byte| is_separator(byte)).is_some() {}
    tidied.drain(..tidied.len() - tidied.trim_ascii_start().len());
}

/// The quoted field that opens `text`, unless its quotes protect a separator, and what follows it.
fn unquote(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let text = text.strip_prefix(b"\"")?;
    let length = memchr::memchr(b'"', text)?;
    let (field, rest) = (text[..length].trim_ascii(), &text[length + 1..]);
    let is_plain = !field.iter().any(is_separator) && rest.first().is_none_or(is_separator);
    is_plain.then_some((field, rest))
}

/// The words of a line, whatever separates them.
pub(crate) fn words(line: &[u8]) -> Vec<&[u8]> {
    let words = line.split(is_separator);
    words.filter(|word| !word.is_empty()).collect()
}

pub(crate) fn is_decimal(word: &[u8]) -> bool {
    !word.is_empty() && word.iter().all(u8::is_ascii_digit)
}

/// Whether `word` is an unsigned number, even one with a fraction or an exponent.
pub(crate) fn is_real(word: &[u8]) -> bool {
    let is_float = || str::from_utf8(word).is_ok_and(|text| text.parse::<f64>().is_ok());
    word.first().is_some_and(u8::is_ascii_digit) && is_float()
}

/// Whether `word` is one of `names`, in any letter case.
pub(crate) fn is_any(word: &[u8], names: &[&str]) -> bool {
    let is_word = |name: &&str| word.eq_ignore_ascii_case(name.as_bytes());
    names.iter().any(is_word)
}

/// Whether `word` is a hexadecimal number, with or without `0x`.
pub(crate) fn is_hex(word: &[u8]) -> bool {
    let ([b'0', b'x' | b'X', digits @ ..] | digits) = word;
    !digits.is_empty() && digits.iter().all(u8::is_ascii_hexdigit)
}

/// `text` as a message shows it: in backticks, shortened, and safe to print on a terminal.
pub(crate) fn quote(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(text);
    let mut quoted = String::from("`");
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == MAX_QUOTED_CHARS => return quoted + "...`",
            '"' | '\'' | '\\' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    quoted + "`"
}
