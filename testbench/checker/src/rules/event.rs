//! Commands as the rules tell them apart, and sets of them.

use twindimm_controller::CommandKind;

/// A kind of command, and whether it found a row open in its rank. That tells the end of an active
/// power-down from the end of a precharge power-down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Event {
    pub(crate) kind: CommandKind,
    pub(crate) any_row_open: bool,
}

impl Event {
    pub(crate) const COUNT: usize = 2 * CommandKind::ALL.len();

    pub(crate) fn all_in(mut events: Events) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let index = events.trailing_zeros() as usize;
            events &= events.wrapping_sub(1);
            Some(Self {
                kind: *CommandKind::ALL.get(index / 2)?,
                any_row_open: index % 2 == 1,
            })
        })
    }

    #[inline]
    pub(crate) fn is_in(self, events: Events) -> bool {
        events >> self.index() & 1 != 0
    }

    #[inline]
    pub(crate) const fn index(self) -> usize {
        2 * self.kind as usize + self.any_row_open as usize
    }
}

/// A set of events, one bit each.
pub(crate) type Events = u32;

const fn when(kind: CommandKind, any_row_open: bool) -> Events {
    1 << Event { kind, any_row_open }.index()
}

const fn only(kind: CommandKind) -> Events {
    when(kind, false) | when(kind, true)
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
pub(crate) const PDX_ACTIVE: Events = when(CommandKind::PowerDownExit, true);
pub(crate) const PDX: Events = only(CommandKind::PowerDownExit);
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
