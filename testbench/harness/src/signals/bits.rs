//! Bit fields in a slice of words, least significant first.

/// A field of up to 32 bits.
#[inline]
pub(super) fn get(words: &[u32], offset: usize, width: usize) -> u32 {
    let (index, shift) = (offset / 32, offset % 32);
    let high = words.get(index + 1).copied().unwrap_or(0);
    let pair = u64::from(words[index]) | u64::from(high) << 32;
    (pair >> shift & ((1 << width) - 1)) as u32
}

/// Sets the ones of `value` in a field that is still zero.
#[inline]
pub(super) fn or(words: &mut [u32], offset: usize, value: u32) {
    let (index, shifted) = (offset / 32, u64::from(value) << (offset % 32));
    words[index] |= shifted as u32;
    if shifted >> 32 != 0 {
        words[index + 1] |= (shifted >> 32) as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_may_straddle_two_words() {
        let mut words = [0; 2];
        or(&mut words, 30, 0b10111);
        assert_eq!(words, [0xc000_0000, 0b101]);
        assert_eq!(get(&words, 30, 5), 0b10111);
        assert_eq!(get(&words, 32, 32), 0b101);
    }
}
