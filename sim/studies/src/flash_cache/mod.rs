//! A flash disk cache under a DRAM cache, from new until its cells wear out (Roberts, Section 4.4).
//!
//! [`Traffic`] is what the DRAM passes down. A [`Design`] says how the flash meets bad cells, and
//! so what is left of it at any wear. A [`Study`] replays the traffic through that, over a [`Life`].
//!
//! ```
//! use twindimm_studies::flash_cache::{Design, Study, Traffic};
//! use twindimm_traces::block::BlockRequest;
//!
//! let config = twindimm_memory::Config::preset("pcm")?;
//! let write = BlockRequest { time_ns: 0, device: 0, offset: 0, size: 4096, is_write: true };
//! let traffic = Traffic::new(&config.flash_cache, &[write])?;
//! let mut study = Study::new(&config, &traffic);
//! let [fixed, _, variable, ..] = Design::of_flash(&config.flash_cache);
//! assert!(study.life(&variable).requests() > 3.0 * study.life(&fixed).requests());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod design;
mod life;
mod logs;
mod study;
mod traffic;
mod wear;

pub use design::Design;
pub use life::{Figures, Life, Stage};
pub use logs::{Counts, Layout};
pub use study::{Split, Study};
pub use traffic::{Traffic, TrafficError};
