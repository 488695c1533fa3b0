//! What one rank of devices remembers of the commands it has had.

use twindimm_controller::dram::MAX_BANKS;
use twindimm_controller::{Command, CommandKind, Cycle};

use super::cells::Beat;

#[derive(Clone, Debug, Default)]
pub(super) struct Rank {
    mr: u16,
    emr1: u16,
    open_rows: [Option<u16>; MAX_BANKS],
    pub(super) is_self_refreshing: bool,
}

impl Rank {
    pub(super) fn set_mode(&mut self, index: u8, value: u16) {
        match index {
            0 => self.mr = value,
            1 => self.emr1 = value,
            _ => {}
        }
    }

    pub(super) fn has_termination(&self) -> bool {
        self.emr1 & (1 << 6 | 1 << 2) != 0
    }

    pub(super) fn follow(&mut self, command: &Command) {
        use CommandKind::*;
        let row = &mut self.open_rows[usize::from(command.bank) % MAX_BANKS];
        match command.kind {
            Activate => *row = Some(command.row),
            Precharge | ReadAutoPrecharge | WriteAutoPrecharge => *row = None,
            PrechargeAll => self.open_rows = [None; MAX_BANKS],
            SelfRefreshEntry => self.is_self_refreshing = true,
            SelfRefreshExit => self.is_self_refreshing = false,
            Read | Write | Refresh | PowerDownEntry | PowerDownExit => {}
        }
    }

    /// The cycles and cells of a read or write, unless its bank is closed.
    pub(super) fn burst(
        &self,
        command: &Command,
    ) -> Option<impl Iterator<Item = (Cycle, Beat)> + use<>> {
        let &Command {
            rank, bank, column, ..
        } = command;
        let row = self.open_rows[usize::from(bank) % MAX_BANKS]?;
        let read_latency = (self.mr >> 4 & 7) + (self.emr1 >> 3 & 7);
        let latency = read_latency
            .saturating_sub(command.kind.is_write().into())
            .max(1);
        let starts = command.cycle + latency.into();
        let clocks = if self.mr & 7 == 0b011 { 4 } else { 2 };
        Some((0..clocks).map(move |clock| {
            // A burst wraps within its aligned block of columns.
            let pair = (column / 2) ^ clock;
            (
                starts + clock.into(),
                Beat {
                    rank,
                    bank,
                    row,
                    pair,
                },
            )
        }))
    }
}
