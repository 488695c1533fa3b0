//! The best server for a data-centric workload, on each kind of store: chapter III of Roberts's
//! thesis.
//!
//! A workload is a list of phases. In each, the cores, the store, main memory and the link work at
//! once, and the slowest sets the time. The optimizer tries every design that the configuration
//! lists. A GB is 10^9 bytes.
//!
//! ```
//! use twindimm_studies::nanostore::{Study, Workload};
//!
//! let config = twindimm_memory::Config::preset("nanostore")?;
//! let sort = Workload::built_in("sort").unwrap();
//! let found = Study::new(&config.nanostore).compare(&sort)?;
//! let (_, on_pcm) = found.stores.iter().find(|(name, _)| *name == "pcm").unwrap();
//! let best = on_pcm.as_ref().and_then(|search| search.best.as_ref()).unwrap();
//! assert!(best.gains_over(found.baseline()).performance > 1.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cluster;
mod cores;
mod design;
mod fat_tree;
mod optimizer;
mod study;
mod sustained;
mod workload;

pub use cluster::{Cluster, PhaseTime, Resource};
pub use cores::Core;
pub use design::{Design, Energy, Gains, Outcome, Use};
pub use fat_tree::FatTree;
pub use optimizer::{Limit, Search};
pub use study::{Comparison, Study, StudyError};
pub use sustained::Sustained;
pub use workload::{Access, PlanKind, Workload, WorkloadError};

const BITS_PER_BYTE: f64 = 8.0;
