//! DDR2 commands as a rank sees them.

use crate::Cycle;

/// What a rank can be told once it is initialised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CommandKind {
    /// Open a row.
    Activate,
    /// Read a burst.
    Read,
    /// Read a burst, then close the row.
    ReadAutoPrecharge,
    /// Write a burst.
    Write,
    /// Write a burst, then close the row.
    WriteAutoPrecharge,
    /// Close one bank's row.
    Precharge,
    /// Close every row of the rank.
    PrechargeAll,
    /// Refresh the rank.
    Refresh,
    /// Lower CKE.
    PowerDownEntry,
    /// Raise CKE after power-down.
    PowerDownExit,
    /// Lower CKE together with a refresh command.
    SelfRefreshEntry,
    /// Raise CKE after self-refresh.
    SelfRefreshExit,
}

impl CommandKind {
    /// Every kind, in the order of its discriminant.
    pub const ALL: [Self; 12] = [
        Self::Activate,
        Self::Read,
        Self::ReadAutoPrecharge,
        Self::Write,
        Self::WriteAutoPrecharge,
        Self::Precharge,
        Self::PrechargeAll,
        Self::Refresh,
        Self::PowerDownEntry,
        Self::PowerDownExit,
        Self::SelfRefreshEntry,
        Self::SelfRefreshExit,
    ];

    /// The name in command logs and waveforms.
    pub const fn mnemonic(self) -> &'static str {
        [
            "ACT", "RD", "RDA", "WR", "WRA", "PRE", "PREA", "REF", "PDE", "PDX", "SRE", "SRX",
        ][self as usize]
    }

    /// Whether this is RD or RDA.
    #[inline]
    pub const fn is_read(self) -> bool {
        matches!(self, Self::Read | Self::ReadAutoPrecharge)
    }

    /// Whether this is WR or WRA.
    #[inline]
    pub const fn is_write(self) -> bool {
        matches!(self, Self::Write | Self::WriteAutoPrecharge)
    }

    /// Whether this moves data, and so names a column.
    #[inline]
    pub const fn is_column(self) -> bool {
        self.is_read() || self.is_write()
    }

    /// Whether this names one bank.
    #[inline]
    pub const fn has_bank(self) -> bool {
        self.is_column() || matches!(self, Self::Activate | Self::Precharge)
    }
}

/// One command at the DRAM pins. Fields that do not apply to its kind are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    /// When the rank samples it.
    pub cycle: Cycle,
    /// What it orders.
    pub kind: CommandKind,
    /// The channel that carries it.
    pub channel: u8,
    /// The rank within that channel.
    pub rank: u8,
    /// The bank, if [`CommandKind::has_bank`].
    pub bank: u8,
    /// The row of an activate.
    pub row: u16,
    /// The first column of a burst.
    pub column: u16,
}
