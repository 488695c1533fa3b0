//! Splits a line address into channel, rank, bank, row and column.

use super::{MAX_BANKS, MAX_RANKS, Register, Registers};

/// Where a line lives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location {
    /// The row in its bank.
    pub row: u16,
    /// The line's place in its row.
    pub line: u8,
    /// The bank in its rank.
    pub bank: u8,
    /// The rank on its channel.
    pub rank: u8,
    /// The channel.
    pub channel: u8,
}

impl Location {
    /// Lines in a row: 1,024 columns of 8 bytes.
    pub const LINES_PER_ROW: usize = 128;

    /// The column address of the line's first byte.
    #[inline]
    pub fn column(self) -> u16 {
        u16::from(self.line) * 8
    }

    #[inline]
    pub(crate) fn rank_index(self) -> usize {
        usize::from(self.rank) % MAX_RANKS
    }

    #[inline]
    pub(super) fn bank_index(self) -> usize {
        usize::from(self.bank) % MAX_BANKS
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Field {
    shift: u32,
    mask: u32,
}

impl Field {
    fn new(shift: u32, bits: u32) -> Self {
        Self {
            shift,
            mask: (1 << bits) - 1,
        }
    }

    #[inline]
    fn of(self, value: u32) -> u32 {
        value >> self.shift & self.mask
    }
}

/// The map that the registers describe.
#[derive(Clone, Copy, Debug, Default)]
pub struct AddressMap {
    line: Field,
    channel: Field,
    bank: Field,
    rank: Field,
    row: Field,
    /// The row's highest bits, as many as the rank field has.
    row_top: Field,
    ranks: u32,
    bank_xor_mask: u32,
}

impl AddressMap {
    pub(super) fn new(registers: &Registers, channels: usize) -> Self {
        let ranks = registers.ranks() as u32;
        let rank_bits = ranks.next_power_of_two().ilog2();
        let row_bits = registers[Register::RowBits];
        let bank = Field::new(
            registers[Register::BankShift],
            registers[Register::BankBits],
        );
        Self {
            line: Field::new(
                registers[Register::ColumnShift],
                Location::LINES_PER_ROW.ilog2(),
            ),
            channel: Field::new(registers[Register::ChannelShift], channels.ilog2()),
            bank,
            rank: Field::new(registers[Register::RankShift], rank_bits),
            row: Field::new(registers[Register::RowShift], row_bits),
            row_top: Field::new(row_bits.saturating_sub(rank_bits), rank_bits),
            ranks,
            bank_xor_mask: bank.mask * registers[Register::BankXor],
        }
    }

    /// Where `line_address` lives. No two addresses below the capacity share a location.
    #[inline]
    pub fn locate(&self, line_address: u32) -> Location {
        let mut rank = self.rank.of(line_address);
        let mut row = self.row.of(line_address);
        if rank >= self.ranks {
            // Below the capacity the row's top bits are under `ranks`, so the rows above are
            // spare. The missing rank's lines go there, and no divider is needed.
            let top = self.row_top.of(row);
            row ^= (top ^ rank) << self.row_top.shift;
            rank = (top + rank) % self.ranks;
        }
        Location {
            row: row as u16,
            line: self.line.of(line_address) as u8,
            bank: (self.bank.of(line_address) ^ row & self.bank_xor_mask) as u8,
            rank: rank as u8,
            channel: self.channel.of(line_address) as u8,
        }
    }
}
