//! A transaction-level host above the memory controller: a storage server with a buffer cache,
//! NICs, power-managed [`storage`] devices and PCI-X buses.
//!
//! A [`Server`] turns block requests into DMA transfers. [`Dma`] offers their lines to the
//! cycle-accurate engines, and [`tlm::run`] prices them whole. [`migration`] is another host,
//! which moves pages in a hybrid memory.
//!
//! ```
//! use twindimm_host::{Frames, Server, cache::PolicyKind, tlm};
//! use twindimm_memory::Config;
//! use twindimm_traces::block::BlockRequest;
//!
//! let config = Config::preset("fbdimm-800")?;
//! let frames = Frames::new(&config)?;
//! let read = BlockRequest { time_ns: 0, device: 0, offset: 0, size: 4096, is_write: false };
//! let server = Server::new(&config, &frames, PolicyKind::LRU, [Ok(read), Ok(read)].into_iter())?;
//! let report = tlm::run(server)?.report;
//! assert_eq!((report.accesses, report.hits), (2, 1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod cache;
mod dma;
mod frames;
pub mod migration;
mod names;
mod os;
mod server;
pub mod storage;
mod time;
pub mod tlm;

pub use dma::Dma;
pub use frames::{Frames, FramesError};
pub use names::UnknownPolicy;
pub use os::Cause;
pub use server::{DeviceReport, Report, Requests, Server};
