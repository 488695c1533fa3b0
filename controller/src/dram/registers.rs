//! The register file: every timing and policy that software sets.

use core::ops::Index;

use super::{MAX_RANKS, Parameters};
use crate::RegisterAccess;
use crate::common::register_map::register_map;
use crate::registers::{Access, Definition};

register_map! {
    /// A register that the whole controller shares. Its discriminant is its address.
    Register

    0x00 Start 1 "Write 1 to initialise the devices and lock the registers below 0x60.",
    0x01 Ready 1 ReadOnly "Reads 1 once initialisation is over.",

    0x10 Ranks 5 "Populated ranks on each channel. 0 counts as 1, and more than were built as all.",
    0x11 BankBits 2 "Width of the bank field: 2 or 3.",
    0x12 RowBits 4 "Width of the row field: 13 to 15.",
    0x13 ColumnShift 5 "Lowest line-address bit of the 7-bit column field.",
    0x14 ChannelShift 5 "Lowest line-address bit of the channel field.",
    0x15 BankShift 5 "Lowest line-address bit of the bank field.",
    0x16 RankShift 5 "Lowest line-address bit of the rank field.",
    0x17 RowShift 5 "Lowest line-address bit of the row field.",
    0x18 BankXor 1 "XOR the row's low bits into the bank.",

    0x20 Mr 13 "Mode register, without DLL reset. Its burst length is the controller's too.",
    0x21 Emr1 13 "Extended mode register 1, without OCD. ODT is driven if it sets a termination.",
    0x22 Emr2 13 "Extended mode register 2.",
    0x23 WriteLatency 4 "AL + CL - 1: 2 to 10.",
    0x24 TPowerUp 20 "Start to CKE high.",
    0x25 TCkeToCommand 10 "CKE high to the first PREA.",
    0x26 TMrd 4 "Mode register write to the next command.",

    0x30 TRcd 6 "ACT to RD or WR, less AL.",
    0x31 TRp 6 "PRE to ACT.",
    0x32 TRas 6 "ACT to PRE.",
    0x33 TRc 6 "ACT to ACT in one bank.",
    0x34 ReadToPrecharge 6 "A line's first RD to PRE.",
    0x35 WriteToPrecharge 6 "A line's first WR to PRE.",
    0x36 TRpa 6 "PREA to any command.",
    0x37 TRrd 6 "ACT to ACT in one rank.",
    0x38 TFaw 6 "ACT to the fourth ACT after it in one rank.",
    0x39 WriteToRead 6 "A line's first WR to RD in one rank.",
    0x3a ReadToSleep 6 "A line's first RD to CKE low.",
    0x3b WriteToSleep 6 "A line's first WR to CKE low.",
    0x3c ReadToWrite 4 "A line's first RD to WR in any rank.",
    0x3d RankSwitch 4 "A line's first RD to RD, or WR to WR, in another rank.",
    0x3e WriteToOtherRead 4 "A line's first WR to RD in another rank.",
    0x3f TRfc 10 "REF to any command.",
    0x40 TRefi 14 "Mean distance between a rank's refreshes.",
    0x41 TCke 10 "PDX to CKE low.",
    0x42 TXsrd 10 "SRX to RD or CKE low.",

    0x50 InOrder 1 "0 for FR-FCFS, 1 for FCFS.",
    0x51 StarvationLimit 16 "Length of an ageing period.",
    0x52 WriteHigh 7 "Queued writes at which a write batch starts.",
    0x53 WriteLow 7 "Queued writes at which a write batch yields to reads.",
    0x54 PagePolicy 2 "0 open, 1 closed, 2 timeout.",
    0x55 PageTimeout 10 "A row's last access to its PRE, under the timeout policy.",
    0x56 MaxOwed 4 "Refreshes owed at which a rank stops serving requests: 1 to 8.",

    0x60 PowerDownEntry 10 Live "PDE to PDX.",
    0x61 ActivePowerDownExit 10 Live "PDX to any command, with a row open.",
    0x62 PrechargePowerDownExit 10 Live "PDX to any command, with all rows closed.",
    0x63 SelfRefreshEntry 10 Live "SRE to SRX.",
    0x64 SelfRefreshExit 10 Live "SRX to any command.",
}

/// When a row closes. The discriminant is the value of [`Register::PagePolicy`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PagePolicy {
    /// When another row of its bank is needed.
    Open,
    /// With every access, by auto-precharge.
    Closed,
    /// As open, or once it has gone unused for [`Register::PageTimeout`] clocks.
    Timeout,
}

/// An idle timeout. Each rank has a register for each, which can change at any time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timeout {
    /// Lower CKE, leaving rows as they are.
    PowerDown,
    /// Close all rows, then lower CKE.
    PrechargePowerDown,
    /// Enter self-refresh.
    SelfRefresh,
}

impl Timeout {
    /// All three, shallowest first.
    pub const ALL: [Self; 3] = [Self::PowerDown, Self::PrechargePowerDown, Self::SelfRefresh];
    /// The value that turns a timeout off: all 24 bits set.
    pub const OFF: u32 = (1 << 24) - 1;

    /// The address of this timeout's register for `rank`.
    pub const fn address(self, rank: usize) -> u16 {
        FIRST_TIMEOUT + (self as usize * MAX_RANKS + rank) as u16
    }

    pub(crate) fn definition(self) -> Definition {
        let (name, description) = match self {
            Self::PowerDown => ("PowerDown", "CKE falls, and open rows stay open."),
            Self::PrechargePowerDown => ("PrechargePowerDown", "All rows close, then CKE falls."),
            Self::SelfRefresh => (
                "SelfRefresh",
                "All rows close, then the rank enters self-refresh.",
            ),
        };
        Definition {
            name,
            address: self.address(0),
            count: MAX_RANKS,
            width: Self::OFF.count_ones(),
            access: Access::Live,
            description,
        }
    }
}

const FIRST_TIMEOUT: u16 = 0x80;
/// From here on, the registers are those of the kind of channel.
const FIRST_OF_CHANNEL: u16 = FIRST_TIMEOUT + (Timeout::ALL.len() * MAX_RANKS) as u16;
const ADDRESSES: usize = 0x180;

/// The writable bits at an address of a channel's own, given the sizes and whether `Start` is set.
pub(crate) type Extension = fn(u16, Parameters, bool) -> u32;

/// The registers' values. All are zero after reset.
#[derive(Clone, Debug)]
pub struct Registers {
    values: [u32; ADDRESSES],
    parameters: Parameters,
    extension: Extension,
}

impl Registers {
    pub(super) fn new(parameters: Parameters, extension: Extension) -> Self {
        Self {
            values: [0; ADDRESSES],
            parameters,
            extension,
        }
    }

    /// Carries out an access, and returns the value from before it.
    pub(super) fn access(&mut self, access: RegisterAccess) -> u32 {
        let address = access.port_address();
        let mask = self.writable_bits(address);
        let Some(value) = self.values.get_mut(usize::from(address)) else {
            return 0;
        };
        let before = *value;
        if let Some(written) = access.write {
            *value = before & !mask | written & mask;
        }
        before
    }

    fn writable_bits(&self, address: u16) -> u32 {
        let is_locked = self[Register::Start] != 0;
        match Register::at(address) {
            Some(register) if !register.access().takes_writes(is_locked) => 0,
            Some(register) => (1 << register.width()) - 1,
            None if address < FIRST_TIMEOUT => 0,
            None if address >= FIRST_OF_CHANNEL => {
                (self.extension)(address, self.parameters, is_locked)
            }
            None if usize::from(address) % MAX_RANKS < self.parameters.ranks() => Timeout::OFF,
            None => 0,
        }
    }

    /// Sets a register that software can only read.
    pub(crate) fn show(&mut self, address: u16, value: u32) {
        self.values[usize::from(address)] = value;
    }

    #[inline]
    pub(crate) fn at(&self, address: u16) -> &u32 {
        &self.values[usize::from(address)]
    }

    /// Populated ranks, of those that were built.
    #[inline]
    pub(crate) fn ranks(&self) -> usize {
        self.parameters.populated_ranks(self[Register::Ranks])
    }

    #[inline]
    pub(super) fn timeout(&self, timeout: Timeout, rank: usize) -> u32 {
        self.values[usize::from(timeout.address(rank % MAX_RANKS))]
    }

    #[inline]
    pub(super) fn has_page_policy(&self, policy: PagePolicy) -> bool {
        self[Register::PagePolicy] == policy as u32
    }

    /// Whether a line takes two BL4 bursts, and not one BL8.
    #[inline]
    pub(super) fn is_burst_of_four(&self) -> bool {
        self[Register::Mr] & 1 == 0
    }

    pub(crate) fn has_termination(&self) -> bool {
        self[Register::Emr1] & (1 << 6 | 1 << 2) != 0
    }
}

impl Index<Register> for Registers {
    type Output = u32;

    #[inline]
    fn index(&self, register: Register) -> &u32 {
        &self.values[register as usize]
    }
}
