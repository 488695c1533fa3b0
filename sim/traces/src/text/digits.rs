//! Numbers at the start of a text.
//!
//! Each function returns the value and the text after it, or `None` if there is no digit or the
//! value overflows. They go a byte at a time. Converting eight digits at once measures slower: it
//! makes each field wait for the length of the last, which the processor can otherwise predict.

use std::num::NonZeroUsize;

/// Each byte's value as a hexadecimal digit, or more than 15.
const DIGIT_VALUES: [u8; 256] = {
    let mut values = [u8::MAX; 256];
    let mut byte = 0;
    while byte < values.len() {
        if let Some(value) = (byte as u8 as char).to_digit(16) {
            values[byte] = value as u8;
        }
        byte += 1;
    }
    values
};

/// So many digits cannot overflow, and need no checks.
const SHORT_DIGITS: usize = 16;

#[inline(always)]
fn digit<const RADIX: u64>(byte: u8) -> Option<u64> {
    let value = match RADIX {
        10 => u64::from(byte).wrapping_sub(b'0'.into()),
        _ => DIGIT_VALUES[usize::from(byte)].into(),
    };
    (value < RADIX).then_some(value)
}

#[inline(always)]
pub(super) fn number<const RADIX: u64>(text: &[u8]) -> Option<(u64, &[u8])> {
    if let Some(start) = text.first_chunk::<SHORT_DIGITS>() {
        let mut value = 0;
        for (length, byte) in start.iter().enumerate() {
            match digit::<RADIX>(*byte) {
                Some(digit) => value = value * RADIX + digit,
                None => return (length > 0).then(|| (value, &text[length..])),
            }
        }
    }
    let (value, length) = checked_number::<RADIX>(text)?;
    Some((value, &text[length.get()..]))
}

/// The value and the length of a number that is long, or near the end of `text`.
#[cold]
#[inline(never)]
fn checked_number<const RADIX: u64>(text: &[u8]) -> Option<(u64, NonZeroUsize)> {
    let (mut value, mut length) = (0u64, 0);
    for digit in text.iter().map_while(|byte| digit::<RADIX>(*byte)) {
        value = value.checked_mul(RADIX)?.checked_add(digit)?;
        length += 1;
    }
    Some((value, NonZeroUsize::new(length)?))
}

/// A decimal number that may have a fraction, times `scale` (a power of ten), rounded down.
pub(super) fn scaled(text: &[u8], scale: u64) -> Option<(u128, &[u8])> {
    let (whole, mut rest) = number::<10>(text)?;
    let mut value = u128::from(whole) * u128::from(scale);
    if let [b'.', b'0'..=b'9', ..] = rest {
        rest = &rest[1..];
        let mut weight = scale;
        while let [digit @ b'0'..=b'9', after @ ..] = rest {
            weight /= 10;
            value += u128::from(u64::from(digit - b'0') * weight);
            rest = after;
        }
    }
    Some((value, rest))
}

/// Exactly `N` bytes, as two hexadecimal digits each.
pub(super) fn hex_bytes<const N: usize>(text: &[u8]) -> Option<([u8; N], &[u8])> {
    let (digits, rest) = text.split_at_checked(2 * N)?;
    let mut bytes = [0; N];
    for (byte, &[high, low]) in bytes.iter_mut().zip(digits.as_chunks().0) {
        *byte = (digit::<16>(high)? << 4 | digit::<16>(low)?) as u8;
    }
    Some((bytes, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_the_standard_library(text: &[u8], radix: u32) -> Option<(u64, &[u8])> {
        let is_digit = |byte: &&u8| char::from(**byte).is_digit(radix);
        let (digits, rest) = text.split_at(text.iter().take_while(is_digit).count());
        let value = u64::from_str_radix(str::from_utf8(digits).unwrap(), radix).ok()?;
        Some((value, rest))
    }

    #[test]
    fn any_byte_at_any_position_agrees_with_the_standard_library() {
        let samples = [
            "18446744073709551615 1",
            "0000fEdCbA9876543210 F",
            "99999999999999999999",
        ];
        for sample in samples {
            for position in 0..sample.len() {
                for byte in 0..=u8::MAX {
                    let mut text = sample.as_bytes().to_vec();
                    text[position] = byte;
                    for text in [&text[..], &text[..=position]] {
                        assert_eq!(number::<10>(text), by_the_standard_library(text, 10));
                        assert_eq!(number::<16>(text), by_the_standard_library(text, 16));
                    }
                }
            }
        }
    }
}
