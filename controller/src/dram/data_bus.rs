//! Spaces RD and WR commands so that their bursts never meet on the data bus.

use core::hint::select_unpredictable;

use super::{Register, Registers};
use crate::common::timer::Timer;
use crate::{Cycle, Line};

#[derive(Clone, Debug, Default)]
pub(crate) struct DataBus {
    pub(super) last_rank: usize,
    /// Any access, to any rank.
    pub(super) access: Timer,
    /// A write to any rank.
    pub(super) write: Timer,
    /// An access to a rank other than `last_rank`: a read, and a write.
    pub(super) other_read: Timer,
    pub(super) other_write: Timer,
}

impl DataBus {
    /// What holds up a read of `rank`, and a write.
    #[inline(always)]
    pub(crate) fn timers(&self, rank: usize) -> [Timer; 2] {
        let own = [self.access, self.access.max(self.write)];
        match rank == self.last_rank {
            true => own,
            false => [own[0].max(self.other_read), own[1].max(self.other_write)],
        }
    }

    #[inline(always)]
    pub(crate) fn transfer(
        &mut self,
        picked: Cycle,
        rank: usize,
        is_write: bool,
        registers: &Registers,
    ) {
        let after = |write, read| Timer::after(picked, select_unpredictable(is_write, write, read));
        let rank_switch = registers[Register::RankSwitch];
        self.last_rank = rank;
        self.access = Timer::after(picked, Line::BEATS as u32);
        self.write = after(0, registers[Register::ReadToWrite]);
        self.other_read = after(registers[Register::WriteToOtherRead], rank_switch);
        self.other_write = after(rank_switch, 0);
    }
}
