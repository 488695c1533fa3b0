//! Named signals, and their places in a frame of words.

use std::collections::HashMap;
use std::fmt::Write as _;
use std::ops::Range;

use crate::hierarchy::is_dotted_name;

/// A named bundle of bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signal {
    name: String,
    width: u32,
    labels: &'static [&'static str],
    unknown: bool,
    signed: bool,
}

impl Signal {
    /// A signal of `width` bits with a dotted name, such as `controller.rank1.bank3.state`.
    pub fn new(name: impl Into<String>, width: u32) -> Self {
        Self {
            name: name.into(),
            width,
            labels: &[],
            unknown: false,
            signed: false,
        }
    }

    /// Names the signal's states: the value `n` is shown as `labels[n]`.
    #[must_use]
    pub fn with_labels(self, labels: &'static [&'static str]) -> Self {
        Self { labels, ..self }
    }

    /// Shows the signal as `x` whatever the frame holds. It keeps its place in the frame.
    #[must_use]
    pub fn unknown(self) -> Self {
        Self {
            unknown: true,
            ..self
        }
    }

    /// Has a viewer show the signal as a signed decimal number.
    #[must_use]
    pub fn signed(self) -> Self {
        Self {
            signed: true,
            ..self
        }
    }

    fn validate(&self) -> Result<(), LayoutError> {
        let printable = |label: &&str| label.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        let fault = if !is_dotted_name(&self.name) {
            LayoutError::BadName
        } else if self.width == 0 {
            LayoutError::NoBits
        } else if !self.labels.is_empty() && self.width > u32::BITS {
            LayoutError::TooWideForLabels
        } else if !self.labels.iter().all(printable) {
            LayoutError::BadLabel
        } else {
            return Ok(());
        };
        Err(fault(self.name.clone()))
    }
}

/// Why a list of signals makes no [`Layout`]. Each variant holds the signal's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LayoutError {
    /// The name is not of the form `scope.name`.
    #[error("signal `{0}` needs a name of two or more identifiers joined by dots")]
    BadName(String),
    /// Two signals share a name.
    #[error("signal `{0}` is declared twice")]
    Duplicate(String),
    /// The width is zero.
    #[error("signal `{0}` has no bits")]
    NoBits(String),
    /// A signal with labels is wider than a word.
    #[error("signal `{0}` has labels and more than 32 bits")]
    TooWideForLabels(String),
    /// A label cannot be packed into a VCD vector.
    #[error("signal `{0}` has a label that is not printable ASCII")]
    BadLabel(String),
}

/// Where each signal lies in a frame: in the order given, each starting on a word boundary,
/// least significant word first.
#[derive(Clone, Debug)]
pub struct Layout {
    fields: Vec<Field>,
    index_by_name: HashMap<String, usize>,
}

impl Layout {
    /// Places `signals` one after the other.
    pub fn new(signals: impl IntoIterator<Item = Signal>) -> Result<Self, LayoutError> {
        let mut layout = Self {
            fields: Vec::new(),
            index_by_name: HashMap::new(),
        };
        for signal in signals {
            signal.validate()?;
            let (index, offset) = (layout.fields.len(), layout.words());
            let earlier = layout.index_by_name.insert(signal.name.clone(), index);
            if earlier.is_some() {
                return Err(LayoutError::Duplicate(signal.name));
            }
            layout.fields.push(Field { signal, offset });
        }
        Ok(layout)
    }

    /// The length of a frame.
    pub fn words(&self) -> usize {
        self.fields.last().map_or(0, |field| field.range().end)
    }

    /// A frame of zeros.
    pub fn frame(&self) -> Vec<u32> {
        vec![0; self.words()]
    }

    /// Every signal, in the order given.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The signal with this full name.
    pub fn field(&self, name: &str) -> Option<&Field> {
        Some(&self.fields[*self.index_by_name.get(name)?])
    }
}

/// A signal at its place in a [`Layout`].
///
/// Methods that take a frame panic if it is too short to hold the signal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    signal: Signal,
    offset: usize,
}

impl Field {
    /// The full dotted name.
    pub fn name(&self) -> &str {
        &self.signal.name
    }

    /// The number of bits.
    pub fn width(&self) -> u32 {
        self.signal.width
    }

    /// The words of a frame that hold the signal. Index a frame with it to reach a wide value.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.offset..self.offset + self.signal.width.div_ceil(u32::BITS) as usize
    }

    /// The low 64 bits of the value.
    #[inline]
    pub fn get(&self, frame: &[u32]) -> u64 {
        let low_words = self.words(frame).take(2).rev();
        low_words.fold(0, |value, word| value << u32::BITS | u64::from(word))
    }

    /// Stores `value`, truncated or zero-extended to the signal's width.
    #[inline]
    pub fn set(&self, frame: &mut [u32], mut value: u64) {
        for (index, word) in frame[self.range()].iter_mut().enumerate() {
            *word = value as u32 & self.mask(index);
            value >>= u32::BITS;
        }
    }

    /// The value as text: its label, `0` or `1` for a single bit, `x` if unknown, or else hex.
    pub fn format(&self, frame: &[u32]) -> String {
        if self.is_unknown() {
            return "x".to_owned();
        }
        if let Some(label) = self.signal.labels.get(self.get(frame) as usize) {
            return (*label).to_owned();
        }
        if self.width() == 1 {
            return self.get(frame).to_string();
        }
        let mut words = self.words(frame).rev().skip_while(|&word| word == 0);
        let mut text = format!("{:#x}", words.next().unwrap_or(0));
        for word in words {
            write!(text, "{word:08x}").expect("a string grows as needed");
        }
        text
    }

    pub(crate) fn is_unknown(&self) -> bool {
        self.signal.unknown
    }

    pub(crate) fn is_signed(&self) -> bool {
        self.signal.signed
    }

    /// For a signal with labels, the length of the longest text that [`Self::format`] gives.
    pub(crate) fn label_length(&self) -> Option<usize> {
        let longest_label = self.signal.labels.iter().map(|label| label.len()).max()?;
        let longest_hex = "0x".len() + self.width().div_ceil(4) as usize;
        Some(longest_label.max(longest_hex))
    }

    /// The value, least significant word first, without any stray bits above the width.
    #[inline]
    pub(crate) fn words(
        &self,
        frame: &[u32],
    ) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator {
        let words = frame[self.range()].iter().enumerate();
        words.map(|(index, word)| word & self.mask(index))
    }

    #[inline]
    fn mask(&self, word_index: usize) -> u32 {
        let bits_left = self.signal.width - word_index as u32 * u32::BITS;
        u32::MAX >> u32::BITS.saturating_sub(bits_left)
    }
}
