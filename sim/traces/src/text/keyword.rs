//! Command names, matched in any letter case by one comparison.

/// A name of up to 16 ASCII characters, and whether it stands for a write.
pub(crate) struct Keyword {
    pub(super) name: &'static str,
    pub(super) is_write: bool,
    pattern: u128,
    /// The bits that must match: those of the name, but for the case bit of its letters.
    mask: u128,
}

impl Keyword {
    pub(crate) const fn read(name: &'static str) -> Self {
        Self::new(name, false)
    }

    pub(crate) const fn write(name: &'static str) -> Self {
        Self::new(name, true)
    }

    const fn new(name: &'static str, is_write: bool) -> Self {
        let (mut pattern, mut mask) = ([0; 16], [0; 16]);
        let mut index = 0;
        while index < name.len() {
            let byte = name.as_bytes()[index];
            mask[index] = if byte.is_ascii_alphabetic() {
                !0x20
            } else {
                !0
            };
            pattern[index] = byte & mask[index];
            index += 1;
        }
        Self {
            name,
            is_write,
            pattern: u128::from_le_bytes(pattern),
            mask: u128::from_le_bytes(mask),
        }
    }

    /// The keyword that `text` starts with, as `is_write`, and the text after it.
    #[inline(always)]
    pub(super) fn find<'t>(keywords: &[Self], text: &'t [u8]) -> Option<(bool, &'t [u8])> {
        let start = match text.first_chunk() {
            Some(start) => u128::from_le_bytes(*start),
            None => padded(text),
        };
        // Reads and writes alternate unpredictably, so this sums matches instead of branching.
        let (mut length, mut is_write) = (0, false);
        for keyword in keywords {
            let matches = start & keyword.mask == keyword.pattern;
            length |= usize::from(matches) * keyword.name.len();
            is_write |= matches & keyword.is_write;
        }
        (length > 0).then(|| (is_write, &text[length..]))
    }

    /// Whether `word` is one of `keywords`.
    pub(crate) fn is_among(word: &[u8], keywords: &[Self]) -> bool {
        matches!(Self::find(keywords, word), Some((_, [])))
    }
}

/// A text of under 16 bytes, as if zeros followed it.
#[cold]
#[inline(never)]
fn padded(text: &[u8]) -> u128 {
    let bytes = text.iter().rev();
    bytes.fold(0, |word, byte| word << 8 | u128::from(*byte))
}
