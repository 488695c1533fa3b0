//! One bank: which row is open, and when it can take each command.

use core::hint::select_unpredictable;

use super::{Register, Registers};
use crate::Cycle;
use crate::common::timer::Timer;

/// A bank as the controller sees it, ahead of the pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BankState {
    /// Closed, and ready for ACT.
    #[default]
    Idle,
    /// Waiting out tRCD.
    Activating,
    /// Open, and ready for RD or WR.
    Active,
    /// Closed or closing, and waiting out tRP and tRC.
    Precharging,
}

impl BankState {
    /// The names, by discriminant.
    pub const NAMES: [&str; 4] = ["IDLE", "ACTIVATING", "ACTIVE", "PRECHARGING"];
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Bank {
    pub(super) is_open: bool,
    pub(super) row: u16,
    pub(super) activate: Timer,
    pub(super) access: Timer,
    pub(super) precharge: Timer,
    /// When the page timeout runs out. A row that has not been used yet never does.
    unused_at: Cycle,
}

impl Bank {
    #[inline]
    pub(super) fn open(&mut self, picked: Cycle, row: u16, registers: &Registers) {
        self.is_open = true;
        self.row = row;
        self.unused_at = Cycle::NEVER;
        self.access = Timer::after(picked, registers[Register::TRcd]);
        self.precharge = Timer::after(picked, registers[Register::TRas]);
        self.activate = Timer::after(picked, registers[Register::TRc]);
    }

    #[inline]
    pub(super) fn transfer(&mut self, picked: Cycle, is_write: bool, registers: &Registers) {
        let recovery = select_unpredictable(
            is_write,
            Register::WriteToPrecharge,
            Register::ReadToPrecharge,
        );
        self.precharge.hold(picked, registers[recovery]);
        self.unused_at = picked + u64::from(registers[Register::PageTimeout]);
    }

    #[inline]
    pub(super) fn close(&mut self, picked: Cycle, registers: &Registers) {
        self.is_open = false;
        self.activate.hold(picked, registers[Register::TRp]);
    }

    /// The device starts an auto-precharge in the first cycle that a PRE would be legal.
    #[inline]
    pub(super) fn close_by_itself(&mut self, registers: &Registers) {
        self.close(self.precharge.done_at(), registers);
    }

    /// When the timeout policy may close this bank, if it is open.
    pub(super) fn expires_at(&self) -> Cycle {
        self.unused_at.max(self.precharge.done_at())
    }

    pub(super) fn state(&self, now: Cycle) -> BankState {
        match self.is_open {
            true if self.access.is_done(now) => BankState::Active,
            true => BankState::Activating,
            false if self.activate.is_done(now) => BankState::Idle,
            false => BankState::Precharging,
        }
    }
}
