//! For each request, the command it needs next and whether its bank can take that.
//!
//! The Verilog looks this up from the banks on every clock. Here it is kept up to date as
//! commands issue, with a calendar of the cycles in which requests become ready.

use core::hint::select_unpredictable;

use super::bank::Bank;
use crate::Cycle;
use crate::common::slots::{Slots, only_if};
use crate::common::timer::Timer;

/// Longer than any bank timing.
const CALENDAR: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Readiness {
    /// Requests whose row is open; they need RD or WR.
    pub(super) hits: Slots,
    /// Requests whose bank is closed; they need ACT. The rest need PRE.
    pub(super) misses: Slots,
    /// Requests whose bank's timer for that command has run out.
    pub(super) ready: Slots,
    calendar: [Slots; CALENDAR],
    /// The days of the calendar that may have an entry, one bit each.
    booked: u64,
}

fn day(cycle: Cycle) -> usize {
    cycle.0 as usize % CALENDAR
}

impl Readiness {
    pub(super) fn new() -> Self {
        Self {
            hits: 0,
            misses: 0,
            ready: 0,
            calendar: [0; CALENDAR],
            booked: 0,
        }
    }

    /// Must be called in every cycle that [`Self::next_change`] names.
    #[inline(always)]
    pub(super) fn advance_to(&mut self, now: Cycle) {
        self.ready |= core::mem::take(&mut self.calendar[day(now)]);
        self.booked &= !(1 << day(now));
    }

    #[inline(always)]
    pub(super) fn next_change(&self, now: Cycle) -> Cycle {
        match self.booked.rotate_right(day(now) as u32) {
            0 => Cycle::NEVER,
            ahead => now + u64::from(ahead.trailing_zeros()),
        }
    }

    /// `timer` must still be running.
    #[inline(always)]
    fn wait(&mut self, slots: Slots, timer: Timer) {
        let day = day(timer.done_at());
        self.ready &= !slots;
        self.calendar[day] |= slots;
        self.booked |= u64::from(slots != 0) << day;
    }

    #[inline(always)]
    pub(super) fn admit(&mut self, now: Cycle, slot: Slots, row: u16, bank: &Bank) {
        let is_hit = bank.is_open & (bank.row == row);
        self.hits |= only_if(is_hit, slot);
        self.misses |= only_if(!bank.is_open, slot);
        let if_open = select_unpredictable(is_hit, bank.access, bank.precharge);
        let timer = select_unpredictable(bank.is_open, if_open, bank.activate);
        self.ready |= slot;
        self.wait(only_if(!timer.is_done(now), slot), timer);
    }

    /// `bank` has opened the row that `hits`, of its requests `in_bank`, want. The others need no
    /// date yet: the row stays open until it has served the request that it was opened for.
    #[inline(always)]
    pub(super) fn opened(&mut self, in_bank: Slots, hits: Slots, bank: &Bank) {
        self.hits |= hits;
        self.misses &= !in_bank;
        self.ready &= !in_bank;
        self.wait(hits, bank.access);
    }

    #[inline(always)]
    pub(super) fn closed(&mut self, in_bank: Slots, bank: &Bank) {
        self.hits &= !in_bank;
        self.misses |= in_bank;
        self.wait(in_bank, bank.activate);
    }

    /// `bank` has served `slot`, which moved its precharge timer on from `earlier`.
    #[inline(always)]
    pub(super) fn served(&mut self, slot: Slots, in_bank: Slots, earlier: Timer, bank: &Bank) {
        self.hits &= !slot;
        self.ready &= !slot;
        let conflicts = in_bank & !self.hits;
        self.calendar[day(earlier.done_at())] &= !conflicts;
        if bank.is_open {
            self.wait(conflicts, bank.precharge);
        } else {
            self.closed(in_bank, bank);
        }
    }
}
