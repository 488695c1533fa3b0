//! The register file: every timing and policy that software sets.

use super::{Feistel, Record, Region};
use crate::RegisterAccess;
use crate::common::register_map::register_map;

register_map! {
    /// A register of the NVRAM controller. Its discriminant is its address.
    Register

    0x200 Start 1 "Write 1 to open the request port and lock every register.",
    0x201 Words 32 "The words that requests can reach: 1 to 2^31.",
    0x202 Banks 7 "Populated banks.",
    0x203 ColumnBits 4 "The base-2 logarithm of a row's words: 0 to 10.",

    0x210 TRead 16 "ACT to the bank's next command.",
    0x211 TBurst 5 "RD to RD, or WR to WR, and RD to the bank's next command.",
    0x212 TSwitch 6 "RD to WR, or WR to RD.",
    0x213 TData 6 "RD or WR to the end of its data.",
    0x214 TProgram 20 "WR to the end of its programming: 3 or more.",
    0x215 TPause 16 "PAUSE to the bank's next command.",
    0x216 TSave 16 "`nv_save_o` until the record is safe.",

    0x220 WriteHigh 7 "Waiting writes at which a write batch starts.",
    0x221 WriteLow 7 "Waiting writes at which it ends.",
    0x222 PassLimit 10 "Commands that may pass the oldest waiting slot.",
    0x223 MaxPauses 4 "How often one write may be paused.",
    0x224 CompareWrites 1 "Read a word before writing it, and program only the bits that change.",

    0x230 GapInterval 16 "A region's writes from one gap move to the next; 0 never moves.",
    0x231 RegionBits 5 "The base-2 logarithm of a region's words; 31 for one region.",
    0x232 AddressBits 5 "The width of a word address, for the randomiser; 0 turns it off.",
    0x233 Key0 16 "The key of the randomiser's first round.",
    0x234 Key1 16 "That of the second.",
    0x235 Key2 16 "That of the third.",
    0x238 RestoreStart 32 "A region's Start, as it was saved.",
    0x239 RestoreGap 32 "Its Gap.",
    0x23a RestoreRegion 12 "Writing it gives this region those two.",

    0x240 GapMoves 32 ReadOnly "Gap moves that were finished and saved.",
    0x241 ForwardedReads 32 ReadOnly "Reads that a queued write answered.",
    0x242 BitsProgrammedLow 32 ReadOnly "The cells that WRs programmed.",
    0x243 BitsProgrammedHigh 16 ReadOnly "The upper bits of that.",
}

const FIRST: usize = Register::Start.address() as usize;
const WRITABLE: usize = Register::GapMoves.address() as usize - FIRST;

/// The registers' values once they are locked.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settings {
    pub(super) words: u32,
    pub(super) banks: u32,
    pub(super) column_bits: u32,
    pub(super) t_read: u32,
    pub(super) t_burst: u32,
    pub(super) t_switch: u32,
    pub(super) t_data: u32,
    pub(super) t_program: u32,
    pub(super) t_pause: u32,
    pub(super) t_save: u32,
    pub(super) write_high: u32,
    pub(super) write_low: u32,
    pub(super) pass_limit: u32,
    pub(super) max_pauses: u32,
    pub(super) compares_writes: bool,
    pub(super) gap_interval: u32,
    pub(super) region_bits: u32,
    pub(super) address_bits: u32,
    pub(super) keys: [u16; Feistel::ROUNDS],
}

/// What the read-only registers show.
#[derive(Clone, Copy, Debug)]
pub(super) struct Counters {
    pub(super) gap_moves: u64,
    pub(super) forwarded_reads: u64,
    pub(super) bits_programmed: u64,
}

/// All are zero after reset.
#[derive(Clone, Debug)]
pub(super) struct Registers([u32; WRITABLE]);

impl Registers {
    pub(super) fn new() -> Self {
        Self([0; WRITABLE])
    }

    fn get(&self, register: Register) -> u32 {
        self.0[register as usize - FIRST]
    }

    pub(super) fn is_started(&self) -> bool {
        self.get(Register::Start) != 0
    }

    /// Carries out an access. Returns the value from before it, and any record that it restores.
    pub(super) fn access(
        &mut self,
        access: RegisterAccess,
        counters: Counters,
    ) -> (u32, Option<Record>) {
        let Some(register) = Register::at(access.port_address()) else {
            return (0, None);
        };
        let mask = u32::MAX >> (u32::BITS - register.width());
        let before = match register {
            Register::GapMoves => return (counters.gap_moves as u32, None),
            Register::ForwardedReads => return (counters.forwarded_reads as u32, None),
            Register::BitsProgrammedLow => return (counters.bits_programmed as u32, None),
            Register::BitsProgrammedHigh => {
                return ((counters.bits_programmed >> 32) as u32 & mask, None);
            }
            _ => self.get(register),
        };
        let is_writable = register.access().takes_writes(self.is_started());
        let Some(value) = access.write.filter(|_| is_writable) else {
            return (before, None);
        };
        self.0[register as usize - FIRST] = value & mask;
        let record = Record {
            index: self.get(Register::RestoreRegion) as u16,
            region: Region {
                start: self.get(Register::RestoreStart),
                gap: self.get(Register::RestoreGap),
            },
        };
        (
            before,
            (register == Register::RestoreRegion).then_some(record),
        )
    }

    pub(super) fn settings(&self) -> Settings {
        use Register::*;
        Settings {
            words: self.get(Words),
            banks: self.get(Banks),
            column_bits: self.get(ColumnBits),
            t_read: self.get(TRead),
            t_burst: self.get(TBurst),
            t_switch: self.get(TSwitch),
            t_data: self.get(TData),
            t_program: self.get(TProgram),
            t_pause: self.get(TPause),
            t_save: self.get(TSave),
            write_high: self.get(WriteHigh),
            write_low: self.get(WriteLow),
            pass_limit: self.get(PassLimit),
            max_pauses: self.get(MaxPauses),
            compares_writes: self.get(CompareWrites) != 0,
            gap_interval: self.get(GapInterval),
            region_bits: self.get(RegionBits),
            address_bits: self.get(AddressBits),
            keys: [Key0, Key1, Key2].map(|key| self.get(key) as u16),
        }
    }
}
