//! Commands as the rules tell them apart, and sets of them.

use twindimm_controller::CommandKind;

/// A kind of command, except that PDX is two events: leaving active power-down delays reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Event(u8);

/// The length of a table indexed by event: a power of two, which spares bounds checks.
pub(crate) const EVENT_SLOTS: usize = 16;

impl Event {
    pub(crate) const ACTIVATE: Self = Self(CommandKind::Activate as u8);
    const ACTIVE_POWER_DOWN_EXIT: Self = Self(CommandKind::ALL.len() as u8);

    #[inline]
    pub(crate) fn new(kind: CommandKind, any_row_open: bool) -> Self {
        let active_exit = (kind == CommandKind::PowerDownExit) & any_row_open;
        std::hint::select_unpredictable(active_exit, Self::ACTIVE_POWER_DOWN_EXIT, Self(kind as u8))
    }

    pub(crate) fn all_in(events: Events) -> impl Iterator<Item = Self> {
        (0..=Self::ACTIVE_POWER_DOWN_EXIT.0)
            .map(Self)
            .filter(move |event| event.is_in(events))
    }

    #[inline]
    pub(crate) fn is_in(self, events: Events) -> bool {
        events >> self.index() & 1 != 0
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        usize::from(self.0) % EVENT_SLOTS
    }

    pub(crate) fn kind(self) -> CommandKind {
        *CommandKind::ALL
            .get(self.index())
            .unwrap_or(&CommandKind::PowerDownExit)
    }
}

/// A set of events, one bit each.
pub(crate) type Events = u32;

const fn only(kind: CommandKind) -> Events {
    1 << kind as u8
}

pub(crate) const ACT: Events = only(CommandKind::Activate);
pub(crate) const RD: Events = only(CommandKind::Read);
pub(crate) const RDA: Events = only(CommandKind::ReadAutoPrecharge);
pub(crate) const WR: Events = only(CommandKind::Write);
pub(crate) const WRA: Events = only(CommandKind::WriteAutoPrecharge);
pub(crate) const PRE: Events = only(CommandKind::Precharge);
pub(crate) const PREA: Events = only(CommandKind::PrechargeAll);
pub(crate) const REF: Events = only(CommandKind::Refresh);
pub(crate) const PDE: Events = only(CommandKind::PowerDownEntry);
pub(crate) const PDX_ACTIVE: Events = 1 << Event::ACTIVE_POWER_DOWN_EXIT.0;
pub(crate) const PDX: Events = only(CommandKind::PowerDownExit) | PDX_ACTIVE;
pub(crate) const SRE: Events = only(CommandKind::SelfRefreshEntry);
pub(crate) const SRX: Events = only(CommandKind::SelfRefreshExit);

pub(crate) const READS: Events = RD | RDA;
pub(crate) const WRITES: Events = WR | WRA;
pub(crate) const BURSTS: Events = READS | WRITES;
/// The commands that wait for a precharge to end.
pub(crate) const NEED_IDLE: Events = ACT | REF | SRE;
/// The commands that occupy the command bus. The others only move their rank's CKE.
pub(crate) const ON_BUS: Events = ACT | BURSTS | PRE | PREA | REF | SRE;
pub(crate) const ANY: Events = ON_BUS | PDE | PDX | SRX;
