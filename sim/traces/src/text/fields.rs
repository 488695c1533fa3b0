//! A cursor over the fields of a line.

use super::{Fault, Keyword, digits, is_decimal};

/// What divides the fields of a file. A file keeps to one, so that `1,024 4096` is an error rather
/// than three fields. Blanks may surround a comma or a semicolon.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(crate) enum Separator {
    Blank = b' ',
    Comma = b',',
    Semicolon = b';',
    /// In a table whose cells may be empty or hold spaces. Elsewhere a tab is a blank.
    Tab = b'\t',
}

impl Separator {
    /// The first separator in `line`.
    pub(crate) fn of(line: &[u8]) -> Self {
        let first_field = line.iter().take_while(|byte| !b" \t,;".contains(byte));
        match skip_blanks(&line[first_field.count()..]) {
            [b',', ..] => Self::Comma,
            [b';', ..] => Self::Semicolon,
            _ => Self::Blank,
        }
    }
}

#[inline(always)]
fn skip_blanks(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\t', rest @ ..] = text {
        text = rest;
    }
    text
}

fn skip_spaces(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| **byte == b' ').count()..]
}

/// Reads fields from text that starts with a line and may run on beyond it, or stop short.
///
/// Each method takes one field and the separator after it. On a fault it leaves the cursor at that
/// field, where [`Fault::describe`] finds it. A line is whole only once [`Self::end`] succeeds.
pub(crate) struct Fields<'t> {
    rest: &'t [u8],
    separator: Separator,
}

impl<'t> Fields<'t> {
    #[inline(always)]
    pub(crate) fn new(text: &'t [u8], separator: Separator) -> Self {
        Self {
            rest: text,
            separator,
        }
    }

    /// The text not yet taken.
    #[inline(always)]
    pub(crate) fn rest(&self) -> &'t [u8] {
        self.rest
    }

    pub(super) fn separator(&self) -> Separator {
        self.separator
    }

    /// Passes over the indentation of a format that has some.
    #[inline(always)]
    pub(crate) fn skip_indent(&mut self) {
        self.rest = skip_blanks(self.rest);
    }

    /// Expects commas in place of blanks for the rest of the line, in a format that has both.
    #[inline(always)]
    pub(crate) fn switch_to_commas(&mut self) {
        if self.separator == Separator::Blank {
            self.separator = Separator::Comma;
        }
    }

    #[inline(always)]
    pub(crate) fn decimal(&mut self, name: &'static str) -> Result<u64, Fault> {
        self.take(digits::number::<10>(self.rest))
            .ok_or(Fault::NotDecimal(name))
    }

    /// A decimal number with an optional fraction, times `scale`.
    #[inline(always)]
    pub(crate) fn scaled(&mut self, name: &'static str, scale: u64) -> Result<u128, Fault> {
        self.take(digits::scaled(self.rest, scale))
            .ok_or(Fault::NotFraction(name))
    }

    /// A hexadecimal number after `0x`. Without the prefix it might have been meant as decimal.
    #[inline(always)]
    pub(crate) fn hex(&mut self, name: &'static str) -> Result<u64, Fault> {
        let Some(digits) = self.after_hex_prefix() else {
            return Err(Fault::NotPrefixedHex(name));
        };
        self.take(digits::number::<16>(digits))
            .ok_or(Fault::NotPrefixedHex(name))
    }

    /// A hexadecimal number, in a format whose own tools leave out the `0x`.
    #[inline(always)]
    pub(crate) fn bare_hex(&mut self, name: &'static str) -> Result<u64, Fault> {
        let digits = self.after_hex_prefix().unwrap_or(self.rest);
        self.take(digits::number::<16>(digits))
            .ok_or(Fault::NotHex(name))
    }

    /// A number that is hexadecimal after `0x` and decimal otherwise.
    #[inline(always)]
    pub(crate) fn number(&mut self, name: &'static str) -> Result<u64, Fault> {
        match self.after_hex_prefix() {
            Some(_) => self.hex(name),
            None => self.decimal(name),
        }
    }

    /// The 64 bytes of a memory line, in hexadecimal.
    #[inline(always)]
    pub(crate) fn data(&mut self, name: &'static str) -> Result<[u8; 64], Fault> {
        self.take(digits::hex_bytes(self.rest))
            .ok_or(Fault::NotData(name))
    }

    /// One of `keywords`, none of which may start another; true if it is a write.
    #[inline(always)]
    pub(crate) fn command(&mut self, keywords: &'static [Keyword]) -> Result<bool, Fault> {
        self.take(Keyword::find(keywords, self.rest))
            .ok_or(Fault::UnknownCommand(keywords))
    }

    /// A field of any text, which `meaning` must know. It may be empty, or in quotes.
    pub(crate) fn known<T>(
        &mut self,
        name: &'static str,
        meaning: impl FnOnce(&'t [u8]) -> Option<T>,
    ) -> Result<T, Fault> {
        let (text, rest) = self.split_text();
        self.take(meaning(text).map(|value| (value, rest)))
            .ok_or(Fault::Unknown(name))
    }

    /// A field of any text, but not an empty one.
    pub(crate) fn word(&mut self, name: &'static str) -> Result<&'t [u8], Fault> {
        self.known(name, |text| (!text.is_empty()).then_some(text))
    }

    /// A decimal number that only names something, as its digits.
    pub(crate) fn numeral(&mut self, name: &'static str) -> Result<&'t [u8], Fault> {
        self.known(name, |text| is_decimal(text).then_some(text))
            .map_err(|_| Fault::NotDecimal(name))
    }

    /// Whether another field follows on this line.
    #[inline(always)]
    pub(crate) fn has_more(&self) -> bool {
        !matches!(self.rest, [] | [b'\n' | b'\r', ..])
    }

    /// Takes the end of the line.
    #[inline(always)]
    pub(crate) fn end(&mut self) -> Result<(), Fault> {
        let ([b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..]) = self.rest else {
            return Err(Fault::ExtraField);
        };
        self.rest = rest;
        Ok(())
    }

    #[inline(always)]
    fn after_hex_prefix(&self) -> Option<&'t [u8]> {
        let (prefix, digits) = self.rest.split_first_chunk()?;
        let lower_case = u16::from_le_bytes(*prefix) | 0x2000;
        (lower_case == u16::from_le_bytes(*b"0x")).then_some(digits)
    }

    /// The next field as text, and what follows it.
    fn split_text(&self) -> (&'t [u8], &'t [u8]) {
        let mut is_quoted = false;
        let opens_quote = self.rest.starts_with(b"\"");
        let length = self.rest.iter().position(|&byte| {
            is_quoted ^= opens_quote && byte == b'"';
            let is_tab = byte == b'\t' && self.separator == Separator::Blank;
            byte == b'\n' || !is_quoted && (is_tab || byte == self.separator as u8)
        });
        let (text, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        match text.trim_ascii() {
            [b'"', text @ .., b'"'] | text => (text, rest),
        }
    }

    /// Accepts a parsed value if its field ends there, and moves on to the next field.
    #[inline(always)]
    fn take<T>(&mut self, parsed: Option<(T, &'t [u8])>) -> Option<T> {
        let (value, rest) = parsed?;
        self.rest = match rest {
            [b'\n', ..] => rest,
            [first, b'!'..=u8::MAX, ..] if *first == self.separator as u8 => &rest[1..],
            _ => after_padded_separator(rest, self.separator)?,
        };
        Some(value)
    }
}

#[inline(always)]
fn after_padded_separator(text: &[u8], separator: Separator) -> Option<&[u8]> {
    let rest = skip_blanks(text);
    match (separator, rest) {
        (_, [b'\n' | b'\r', ..]) => Some(rest),
        (Separator::Tab, _) => skip_spaces(text).strip_prefix(b"\t").map(skip_spaces),
        (Separator::Blank, _) => (rest.len() < text.len()).then_some(rest),
        (_, [first, rest @ ..]) if *first == separator as u8 => Some(skip_blanks(rest)),
        _ => None,
    }
}
