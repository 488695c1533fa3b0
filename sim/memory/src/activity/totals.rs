//! What the ranks did, up to some cycle.

use twindimm_controller::{CommandKind, Cycle};

/// The states in which a rank draws a steady current.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PowerState {
    /// CKE high with a bank open, or refreshing whatever CKE is.
    ActiveStandby,
    /// CKE high with every bank closed.
    PrechargeStandby,
    /// CKE low with a bank open.
    ActivePowerDown,
    /// CKE low with every bank closed.
    PrechargePowerDown,
    /// CKE low, with the rank refreshing itself.
    SelfRefresh,
}

impl PowerState {
    /// Every state, in the order of its discriminant.
    pub const ALL: [Self; 5] = [
        Self::ActiveStandby,
        Self::PrechargeStandby,
        Self::ActivePowerDown,
        Self::PrechargePowerDown,
        Self::SelfRefresh,
    ];

    /// The name in results.
    pub const fn name(self) -> &'static str {
        match self {
            Self::ActiveStandby => "active_standby",
            Self::PrechargeStandby => "precharge_standby",
            Self::ActivePowerDown => "active_power_down",
            Self::PrechargePowerDown => "precharge_power_down",
            Self::SelfRefresh => "self_refresh",
        }
    }
}

/// Every rank's counts from cycle 0 up to, but not including, `end`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// The sum of each rank's state times.
    pub end: Cycle,
    /// By channel, then by rank.
    pub ranks: Vec<RankTotals>,
    /// Commands to a channel or rank that the configuration lacks, which count nowhere else.
    pub stray_commands: u64,
}

impl Totals {
    /// Counts made elsewhere. `ranks` has every rank of the configuration, by channel and then
    /// by rank, and each one's state times add up to `end`.
    pub fn new(end: Cycle, ranks: Vec<RankTotals>) -> Self {
        Self {
            end,
            ranks,
            stray_commands: 0,
        }
    }

    /// What was counted after `earlier`, as if that had been cycle 0.
    pub(crate) fn since(&self, earlier: &Self) -> Self {
        let mut step = Self::new(Cycle(self.end - earlier.end), self.ranks.clone());
        for (rank, earlier) in step.ranks.iter_mut().zip(&earlier.ranks) {
            subtract(&mut rank.commands, &earlier.commands);
            subtract(&mut rank.clocks, &earlier.clocks);
        }
        step
    }
}

/// One rank's commands and time in each state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RankTotals {
    /// The rank's channel.
    pub channel: u8,
    /// The rank within that channel.
    pub rank: u8,
    pub(super) commands: [u64; CommandKind::ALL.len()],
    pub(super) clocks: [u64; PowerState::ALL.len()],
}

impl RankTotals {
    /// A rank with nothing counted.
    pub fn new(channel: u8, rank: u8) -> Self {
        Self {
            channel,
            rank,
            commands: Default::default(),
            clocks: Default::default(),
        }
    }

    /// Counts more commands of this kind.
    pub fn add_commands(&mut self, kind: CommandKind, count: u64) {
        self.commands[kind as usize] += count;
    }

    /// Counts more clocks in this state.
    pub fn add_clocks(&mut self, state: PowerState, clocks: u64) {
        self.clocks[state as usize] += clocks;
    }

    /// How many commands of this kind the rank was sent.
    pub fn commands(&self, kind: CommandKind) -> u64 {
        self.commands[kind as usize]
    }

    /// How many clocks the rank spent in this state.
    pub fn clocks(&self, state: PowerState) -> u64 {
        self.clocks[state as usize]
    }

    /// RD and RDA together.
    pub(crate) fn reads(&self) -> u64 {
        self.commands(CommandKind::Read) + self.commands(CommandKind::ReadAutoPrecharge)
    }

    /// WR and WRA together.
    pub(crate) fn writes(&self) -> u64 {
        self.commands(CommandKind::Write) + self.commands(CommandKind::WriteAutoPrecharge)
    }
}

fn subtract<const N: usize>(counts: &mut [u64; N], earlier: &[u64; N]) {
    for (count, &before) in counts.iter_mut().zip(earlier) {
        *count = count.saturating_sub(before);
    }
}
