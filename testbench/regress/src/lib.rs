//! Directed and seeded random lockstep regressions, and the shrinking of failures.
//!
//! A [`Suite`] lists cases, [`judge`] runs a [`Case`] through both twins, and [`shrink`] cuts one
//! that fails down to what makes it fail.

mod bound;
mod build;
mod case;
mod case_file;
mod coverage;
mod directed;
mod fast_path;
mod judge;
mod random;
mod readback;
mod shrink;
mod suite;
#[cfg(test)]
mod tests;
mod traffic;

pub use case::Case;
pub use case_file::CaseFileError;
pub use coverage::{Coverage, Tally};
pub use judge::{Fault, FaultKind, Verdict, compare_twins, judge};
pub use shrink::shrink;
pub use suite::{Entry, Shard, Suite, UnknownCase};
