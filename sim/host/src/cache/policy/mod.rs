//! Replacement policies. A new one is a file in this folder and an entry in [`PolicyKind::ALL`].

mod bottom_most;
mod clock;
mod greedy_dual;
mod linux;
mod lru;
mod ps_bc;
mod settings;

use super::energy::{PeriodId, Rates, ScaleSchedule};
use super::{BlockKey, Frame};
use crate::names::named_policy;
pub use ps_bc::Tuning;
pub use settings::{PolicySettings, PsBcSettings};

/// Orders the frames that it is given, which need not be all of the cache's.
pub(super) trait Policy: Send {
    /// Takes charge of a frame that a miss has filled.
    fn insert(&mut self, access: &Access, rates: &Rates);

    /// Notes a hit on one of its frames.
    fn touch(&mut self, access: &Access, rates: &Rates);

    /// Gives up one of its frames. It has at least one.
    fn evict(&mut self, rates: &Rates) -> Frame;

    /// Notes that a busy period's rate has changed.
    fn reprice(&mut self, _period: PeriodId, _rates: &Rates) {}

    /// What it has tuned, for the results.
    fn tuning(&self) -> Option<Tuning> {
        None
    }
}

/// What a policy learns of an access.
#[derive(Clone, Copy)]
pub(super) struct Access {
    pub(super) frame: Frame,
    pub(super) rank: u8,
    pub(super) key: BlockKey,
    /// The block is being read ahead, or was and is now hit for the first time. That is not reuse.
    pub(super) is_read_ahead: bool,
}

/// What a policy needs to know of storage energy. The cache works out no more than that.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Weighs {
    Nothing,
    Esr,
    ScaledEsr,
}

/// A replacement policy. It parses from its name, in any case and with `-` for `_`.
#[derive(Clone, Copy)]
pub struct PolicyKind {
    name: &'static str,
    weighs: Weighs,
    build: fn(ranks_of_frames: &[u8], &PolicySettings) -> Box<dyn Policy>,
}

impl PolicyKind {
    /// Every policy.
    pub const ALL: &[Self] = &[
        Self::LRU,
        Self::CLOCK,
        Self::BOTTOM_MOST,
        Self::LINUX,
        Self::GREEDY_DUAL,
        Self::PS_BC,
        Self::PS_BC_RANK,
    ];

    /// Whether its choices depend on the devices and on the times of their I/O.
    pub fn weighs_energy(self) -> bool {
        self.weighs != Weighs::Nothing
    }

    pub(super) fn scale_schedule(self, settings: &PolicySettings) -> Option<ScaleSchedule> {
        let schedule = ScaleSchedule {
            from_ns: settings.ps_bc.scale_from_ns,
            period_ns: settings.ps_bc.scale_period_ns,
        };
        (self.weighs == Weighs::ScaledEsr && schedule.period_ns > 0).then_some(schedule)
    }

    pub(super) fn build(
        self,
        ranks_of_frames: &[u8],
        settings: &PolicySettings,
    ) -> Box<dyn Policy> {
        (self.build)(ranks_of_frames, settings)
    }
}

named_policy!(PolicyKind);
