//! Storage devices: which holds what, in which order each serves its I/O, and what that costs.

mod map;
mod meter;
mod queue;
mod timeline;

pub use map::DeviceMap;
pub(crate) use meter::Meter;
pub(crate) use queue::Queue;

/// What a device is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeviceState {
    /// Serving a read, from its command to the end of its DMA transfer.
    Read,
    /// Serving a write.
    Write,
    /// Awake, with no work.
    Idle,
    /// On its way to standby.
    SpinDown,
    /// In its low-power mode.
    Standby,
    /// On its way back.
    SpinUp,
    /// Serving a small read without leaving standby.
    StandbyRead,
    /// Serving a small write so.
    StandbyWrite,
}

impl DeviceState {
    /// In the order of their indices.
    pub const ALL: [Self; 8] = [
        Self::Read,
        Self::Write,
        Self::Idle,
        Self::SpinDown,
        Self::Standby,
        Self::SpinUp,
        Self::StandbyRead,
        Self::StandbyWrite,
    ];

    /// Those in which it serves an access.
    pub const BUSY: [Self; 4] = [
        Self::Read,
        Self::Write,
        Self::StandbyRead,
        Self::StandbyWrite,
    ];

    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::Write => "write",
            Self::Idle => "idle",
            Self::SpinDown => "spin_down",
            Self::Standby => "standby",
            Self::SpinUp => "spin_up",
            Self::StandbyRead => "standby_read",
            Self::StandbyWrite => "standby_write",
        }
    }
}

/// A figure for each of [`DeviceState::ALL`].
pub type ByState<T> = [T; DeviceState::ALL.len()];

/// How a device spent a run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Usage {
    /// The times that it left standby.
    pub spin_ups: u64,
    /// The times that its timeout ran out.
    pub spin_downs: u64,
    /// These add up to the run's completion time.
    pub time_s: ByState<f64>,
    /// A transition that the end of the run cuts short counts in proportion.
    pub energy_j: ByState<f64>,
    /// The run in equal slices; empty without [`Server::with_activity`](crate::Server::with_activity).
    pub activity: Vec<Slice>,
}

impl Usage {
    /// The energy of all states.
    pub fn total_j(&self) -> f64 {
        self.energy_j.iter().sum()
    }

    /// The time in which it serves an access.
    pub fn busy_s(&self) -> f64 {
        (DeviceState::BUSY.iter())
            .map(|&state| self.time_s[state as usize])
            .sum()
    }
}

/// How a device spent a stretch of a run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slice {
    /// When it starts.
    pub start_s: f64,
    /// When it ends.
    pub end_s: f64,
    /// These add up to its length.
    pub time_s: ByState<f64>,
}
