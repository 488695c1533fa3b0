//! The address patterns of synthetic traces.

use rand::Rng;
use rand_distr::Zipf;
use rand_pcg::Pcg64Mcg;

use super::{Kind, Parameters};
use crate::OptionError;
use crate::record::LINE_BYTES;

/// Positions and steps are in lines.
#[derive(Debug, Clone)]
enum Pattern {
    Uniform,
    Walk {
        next: u64,
        step: u64,
    },
    /// The line of rank k is `origin + k * step`, wrapped.
    Ranked {
        ranks: Zipf<f64>,
        origin: u64,
        step: u64,
    },
}

#[derive(Debug, Clone)]
pub(super) struct Addresses {
    pattern: Pattern,
    lines: u64,
    rng: Pcg64Mcg,
}

impl Addresses {
    pub(super) fn new(
        kind: Kind,
        parameters: &Parameters,
        mut rng: Pcg64Mcg,
    ) -> Result<Self, OptionError> {
        let lines = parameters.footprint_bytes / LINE_BYTES;
        let pattern = match kind {
            Kind::Random => Pattern::Uniform,
            Kind::Stream => Pattern::Walk { next: 0, step: 1 },
            Kind::Strided => Pattern::Walk {
                next: 0,
                step: parameters.stride_bytes / LINE_BYTES,
            },
            Kind::Zipf => Pattern::Ranked {
                ranks: Zipf::new(lines as f64, parameters.zipf_exponent)
                    .map_err(|error| OptionError(error.to_string()))?,
                origin: rng.random_range(0..lines),
                step: scattering_step(lines),
            },
        };
        Ok(Self {
            pattern,
            lines,
            rng,
        })
    }

    pub(super) fn next(&mut self) -> u64 {
        let line = match &mut self.pattern {
            Pattern::Uniform => self.rng.random_range(0..self.lines),
            Pattern::Walk { next, step } => std::mem::replace(next, (*next + *step) % self.lines),
            Pattern::Ranked {
                ranks,
                origin,
                step,
            } => {
                let rank = self.rng.sample(*ranks) as u128;
                ((u128::from(*origin) + rank * u128::from(*step)) % u128::from(self.lines)) as u64
            }
        };
        line * LINE_BYTES
    }
}

/// A step near the golden section of `lines`, which spreads successive ranks most evenly, and
/// coprime to it, so that no two ranks share a line.
fn scattering_step(lines: u64) -> u64 {
    let golden_section = (5f64.sqrt() - 1.0) / 2.0;
    let mut step = (lines as f64 * golden_section) as u64;
    while greatest_common_divisor(step, lines) != 1 {
        step += 1;
    }
    step
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}
