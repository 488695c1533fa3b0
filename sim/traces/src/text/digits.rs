//! Numbers at the start of a text, converted eight digits at a time.
//!
//! Each function returns the value and the text after it, or `None` if there is no digit or the
//! value overflows. Numbers in a trace vary in length, so a loop over single digits would end in a
//! mispredicted branch on most lines.

/// `byte` in every byte of a word.
const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The first `N` bytes of `text`, padded with zeros.
#[inline(always)]
pub(super) fn prefix<const N: usize>(text: &[u8]) -> [u8; N] {
    #[cold]
    fn padded<const N: usize>(text: &[u8]) -> [u8; N] {
        std::array::from_fn(|index| text.get(index).copied().unwrap_or(0))
    }
    text.first_chunk().copied().unwrap_or_else(|| padded(text))
}

/// Bit 7 of each byte says whether that byte of `word` lies in the ASCII range `low..=high`.
#[inline(always)]
fn in_range(word: u64, low: u8, high: u8) -> u64 {
    let ascii = word & splat(0x7f);
    let at_least_low = ascii + splat(0x80 - low);
    let above_high = ascii + splat(0x7f - high);
    at_least_low & !above_high & !word & splat(0x80)
}

/// How many digits in base `RADIX` (10 or 16) open `word`, and their value.
#[inline(always)]
fn leading_digits<const RADIX: u64>(word: u64) -> (usize, u64) {
    let letters = match RADIX {
        16 => in_range(word | splat(0x20), b'a', b'f'),
        _ => 0,
    };
    let others = (in_range(word, b'0', b'9') | letters) ^ splat(0x80);
    let count = others.trailing_zeros() / 8;
    let values = (word & splat(0x0f)) + (letters >> 7) * 9;
    // The first digit is the lowest byte, so shifting up drops the rest and adds leading zeros.
    let digits = values.unbounded_shl(64 - 8 * count);
    // Each multiplication joins neighbours, into lanes of twice the width.
    let join =
        |lanes: u64, bits: u32, weight: u64| lanes.wrapping_mul(1 + (weight << bits)) >> bits;
    let pairs = join(digits, 8, RADIX) & 0x00ff_00ff_00ff_00ff;
    let quads = join(pairs, 16, RADIX.pow(2)) & 0x0000_ffff_0000_ffff;
    (count as usize, join(quads, 32, RADIX.pow(4)))
}

const fn powers(radix: u64) -> [u64; 9] {
    let mut powers = [1; 9];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * radix;
        exponent += 1;
    }
    powers
}

#[inline(always)]
pub(super) fn number<const RADIX: u64>(text: &[u8]) -> Option<(u64, &[u8])> {
    let (count, mut value) = leading_digits::<RADIX>(u64::from_le_bytes(prefix(text)));
    if count == 0 {
        return None;
    }
    let mut rest = &text[count..];
    while let [next, ..] = rest
        && (next.is_ascii_digit() || RADIX == 16 && next.is_ascii_hexdigit())
    {
        let (count, low) = leading_digits::<RADIX>(u64::from_le_bytes(prefix(rest)));
        let weight = const { &powers(RADIX) }[count];
        value = value.checked_mul(weight)?.checked_add(low)?;
        rest = &rest[count..];
    }
    Some((value, rest))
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
    for (four, eight) in bytes.chunks_exact_mut(4).zip(digits.as_chunks().0) {
        let (8, value) = leading_digits::<16>(u64::from_le_bytes(*eight)) else {
            return None;
        };
        four.copy_from_slice(&(value as u32).to_be_bytes());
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
