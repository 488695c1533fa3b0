//! What the host tells the cache about its storage devices.

use crate::cache::BlockKey;

/// A device as Chen and Zhang's Equation 2.1 sees it: awake, or in a low-power mode.
///
/// For a device that never sleeps, set `low_w` to `idle_w` and leave the transition and the timeout
/// at 0. Each run of I/O without a pause is then a busy period.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct DeviceProfile {
    /// Names the hardware. Device numbers that have the same unit share their busy periods, and the
    /// figures that were given first.
    pub unit: u32,
    /// The power while it has I/O to serve.
    pub active_w: f64,
    /// The power while it is awake with nothing to serve.
    pub idle_w: f64,
    /// The power in the low-power mode.
    pub low_w: f64,
    /// The energy of waking and of going back to sleep, together. It is all that their time costs.
    pub transition_j: f64,
    /// The idle time after which it sleeps.
    pub timeout_ns: u64,
    /// What the rest of the system draws while it waits for this device.
    pub base_w: f64,
}

/// A read or write of consecutive blocks that a device has served.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DeviceIo {
    /// The first block.
    pub first: BlockKey,
    /// How many blocks.
    pub blocks: u64,
    /// A write-back, or else a fetch.
    pub is_write: bool,
    /// How long the base system has waited for this unit since its last I/O ended, wake-ups
    /// included.
    pub waited_ns: u64,
    /// When it joined the device's queue, so before any wake-up.
    pub issued_ns: u64,
    /// When the device began it, so after any wake-up.
    pub started_ns: u64,
    /// When the device finished it.
    pub ended_ns: u64,
}

/// What caching a block is worth.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Saving {
    /// The energy saving rate of its busy period (Equation 2.1), in joules a block.
    pub esr_j: f64,
    /// The share of its device's energy that caching could save (Equation 3.3).
    pub scale: f64,
}
