//! How long a memory lasts if one pattern of writes repeats until its first line fails.
//!
//! The method is that of Appendix A of Roberts's thesis: each line takes a steady share of the
//! writes, so whole rotations of Start-Gap can be added at once. A *line* is whatever the levelling
//! moves and one write wears, be it 64 bytes or 64 KiB.
//!
//! ```
//! use twindimm_studies::endurance::{Profile, Scheme, StartGap};
//!
//! let hammer = Profile::from_counts(1000, [(0, 1)])?;
//! let levelled = Scheme::StartGap(StartGap::plain(100));
//! assert_eq!(Scheme::None.lifetime(&hammer, 10_000_000).normalized_endurance, 0.001);
//! assert!(levelled.lifetime(&hammer, 10_000_000).normalized_endurance > 0.98);
//! # Ok::<(), twindimm_studies::endurance::ProfileError>(())
//! ```

mod finger;
mod profile;
mod rotation;
mod scheme;
mod tally;
mod volumes;

pub use profile::{Profile, ProfileError};
pub use scheme::{Lifetime, Scheme, StartGap};
pub use tally::Tally;
pub use volumes::{Layout, Volumes};
