//! What to generate.

use std::str::FromStr;

use super::JITTER;
use crate::record::LINE_BYTES;
use crate::{MAX_TIME, OptionError};

const MAX_FOOTPRINT_BYTES: u64 = 1 << 48;
pub(crate) const MAX_ZIPF_EXPONENT: f64 = 10.0;

/// The pattern of a synthetic trace's addresses. Parses from its name in lower case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Every line of the footprint is equally likely.
    Random,
    /// Line after line, wrapping at the end of the footprint.
    Stream,
    /// A fixed stride apart, wrapping at the end of the footprint.
    Strided,
    /// A few lines, scattered over the footprint, get most of the requests.
    Zipf,
}

impl FromStr for Kind {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        match name.to_ascii_lowercase().as_str() {
            "random" => Ok(Self::Random),
            "stream" => Ok(Self::Stream),
            "strided" => Ok(Self::Strided),
            "zipf" => Ok(Self::Zipf),
            _ => Err(OptionError(format!(
                "unknown kind of trace `{name}`; the kinds are random, stream, strided, zipf"
            ))),
        }
    }
}

/// The size and load of a synthetic trace. Start from `default()`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// How many requests to make.
    pub requests: u64,
    /// Addresses lie below this; a multiple of 64.
    pub footprint_bytes: u64,
    /// The chance that a request is a write, 0 to 1.
    pub write_fraction: f64,
    /// The mean number of cycles between arrivals. With 0, every request is ready at cycle 0.
    pub interval: f64,
    /// Chooses among the traces with these parameters.
    pub seed: u64,
    /// The step of [`Kind::Strided`]; a multiple of 64, less than the footprint.
    pub stride_bytes: u64,
    /// In [`Kind::Zipf`], the k-th hottest line's share is proportional to 1 / k to this power.
    pub zipf_exponent: f64,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            requests: 100_000,
            footprint_bytes: 1 << 30,
            write_fraction: 1.0 / 3.0,
            interval: 0.0,
            seed: 1,
            stride_bytes: 4096,
            zipf_exponent: 0.99,
        }
    }
}

impl Parameters {
    pub(super) fn validate(&self, kind: Kind) -> Result<(), OptionError> {
        let &Self {
            requests,
            footprint_bytes: footprint,
            write_fraction,
            interval,
            stride_bytes: stride,
            zipf_exponent,
            seed: _,
        } = self;
        let is_whole_lines = |bytes: u64| bytes > 0 && bytes.is_multiple_of(LINE_BYTES);
        let cause = if !is_whole_lines(footprint) || footprint > MAX_FOOTPRINT_BYTES {
            format!(
                "the footprint is {footprint} bytes, but must be a multiple of 64, from 64 to 256 TiB"
            )
        } else if !(0.0..=1.0).contains(&write_fraction) {
            format!("the write fraction is {write_fraction:?}, but must be 0 to 1")
        } else if !(0.0..f64::INFINITY).contains(&interval) {
            format!("the interval is {interval:?}, but must be a number of cycles, 0 or more")
        } else if requests as f64 * interval * JITTER.end > MAX_TIME as f64 {
            format!(
                "{requests} requests at an interval of {interval:?} could pass \
                 the limit of 2^60 cycles"
            )
        } else if kind == Kind::Strided && !(is_whole_lines(stride) && stride < footprint) {
            format!(
                "the stride is {stride} bytes, but must be a positive multiple of 64, \
                 less than the footprint"
            )
        } else if kind == Kind::Zipf && !(0.0..=MAX_ZIPF_EXPONENT).contains(&zipf_exponent) {
            format!("the Zipf exponent is {zipf_exponent:?}, but must be 0 to {MAX_ZIPF_EXPONENT}")
        } else {
            return Ok(());
        };
        Err(OptionError(cause))
    }
}
