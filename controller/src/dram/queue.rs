//! The requests that wait for their RD or WR, and how they relate to each other.

use super::{Location, MAX_BANKS, MAX_RANKS};
use crate::common::age_matrix::AgeMatrix;
use crate::common::slots::{MAX_SLOTS, Slot, Slots, ones, only_if};
use crate::{Cycle, Payload, RowOutcome};

/// Clocks from the pick of an access until its slot can be filled: its data leaves first.
const REUSE_DELAY: u64 = 4;
/// The same from the confirmation of an access whose slot was retained.
const RELEASE_DELAY: u64 = 3;

/// Rows are indexed by their low bits, so that few requests need their whole row compared.
const ROW_BUCKETS: usize = 256;

/// A request whose address has been mapped.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry<P> {
    pub(crate) location: Location,
    pub(crate) id: u16,
    pub(crate) is_write: bool,
    pub(crate) payload: P,
}

#[derive(Clone, Debug)]
pub(crate) struct Queue<P> {
    entries: [Entry<P>; MAX_SLOTS],
    ages: AgeMatrix,
    is_in_order: bool,
    /// The first cycle in which a request can enter.
    pub(crate) room_at: Cycle,
    /// The first cycle in which the slot that was freed last can be filled.
    reusable_at: Cycle,
    free_slots: usize,

    pub(crate) valid: Slots,
    /// Requests that have had their access, and keep their slot in case it must be repeated.
    pub(crate) retained: Slots,
    pub(crate) writes: Slots,
    pub(super) write_count: u32,
    /// Requests behind an older one to the same line, or under FCFS behind any.
    pub(crate) blocked: Slots,
    /// Requests for which an ACT or a PRE has been issued, and those for which a PRE has.
    pub(super) started: Slots,
    pub(super) precharged: Slots,
    /// Requests whose rank is asleep or refreshing.
    pub(super) parked: Slots,
    is_serving: [bool; MAX_RANKS],

    // Indexes in place of the Verilog's comparators.
    in_rank: [Slots; MAX_RANKS],
    in_bank: [[Slots; MAX_BANKS]; MAX_RANKS],
    at_line: [Slots; Location::LINES_PER_ROW],
    near_row: [Slots; ROW_BUCKETS],
}

impl<P: Payload> Queue<P> {
    pub(super) fn new(now: Cycle, depth: usize, is_in_order: bool) -> Self {
        Self {
            entries: [Entry::default(); MAX_SLOTS],
            ages: AgeMatrix::new(),
            is_in_order,
            room_at: now,
            reusable_at: now,
            free_slots: depth,
            valid: 0,
            retained: 0,
            writes: 0,
            write_count: 0,
            blocked: 0,
            started: 0,
            precharged: 0,
            parked: 0,
            is_serving: [false; MAX_RANKS],
            in_rank: [0; MAX_RANKS],
            in_bank: [[0; MAX_BANKS]; MAX_RANKS],
            at_line: [0; Location::LINES_PER_ROW],
            near_row: [0; ROW_BUCKETS],
        }
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, now: Cycle, entry: &Entry<P>) -> Slot {
        let slot = self.ages.insert(self.valid | self.retained);
        self.entries[slot.index()] = *entry;
        let is_behind_retained = self.retained != 0 && self.is_retained(entry.location);
        self.enter(slot, entry.location, entry.is_write, is_behind_retained);
        self.toggle_place(slot, entry.location);

        // Entering takes two clocks.
        self.free_slots -= 1;
        self.room_at = match self.free_slots {
            0 => Cycle::NEVER,
            1 => self.reusable_at.max(now + 2),
            _ => now + 2,
        };
        slot
    }

    /// Makes a retained request wait for its access again. Older ones must come first.
    pub(super) fn restore(&mut self, slot: Slot) {
        let entry = &self.entries[slot.index()];
        self.retained &= !slot.bit();
        self.enter(slot, entry.location, entry.is_write, false);
    }

    #[inline(always)]
    fn enter(&mut self, slot: Slot, location: Location, is_write: bool, is_held: bool) {
        let bit = slot.bit();
        self.blocked |= only_if(is_held | (self.must_follow(location) != 0), bit);
        self.parked |= only_if(!self.is_serving(location.rank_index()), bit);
        self.writes |= only_if(is_write, bit);
        self.write_count += u32::from(is_write);
        self.toggle_waiting(slot, location);
    }

    /// Takes out a request for its access, and frees its slot unless that is to be retained.
    #[inline(always)]
    pub(super) fn remove(
        &mut self,
        now: Cycle,
        slot: Slot,
        retains: bool,
    ) -> (Entry<P>, RowOutcome) {
        let entry = self.entries[slot.index()];
        let (bit, location) = (slot.bit(), entry.location);
        let outcome = match u8::from(self.started & bit != 0) + u8::from(self.precharged & bit != 0)
        {
            0 => RowOutcome::Hit,
            1 => RowOutcome::Miss,
            _ => RowOutcome::Conflict,
        };
        self.toggle_waiting(slot, location);
        self.writes &= !bit;
        self.write_count -= u32::from(entry.is_write);
        self.started &= !bit;
        self.precharged &= !bit;
        if retains {
            self.retained |= bit;
        } else {
            self.free(slot, location, now + REUSE_DELAY);
        }
        self.unblock_follower(location);
        (entry, outcome)
    }

    /// Frees a retained slot.
    #[inline(always)]
    pub(super) fn release(&mut self, now: Cycle, slot: Slot) {
        let location = self.location(slot);
        self.retained &= !slot.bit();
        self.free(slot, location, now + RELEASE_DELAY);
        self.unblock_follower(location);
    }

    /// Retains every request, so that none waits.
    pub(super) fn retain_all(&mut self) {
        self.retained |= self.valid;
        (self.valid, self.writes, self.write_count, self.blocked) = (0, 0, 0, 0);
        (self.started, self.precharged, self.parked) = (0, 0, 0);
        self.is_serving = [false; MAX_RANKS];
        self.in_rank = [0; MAX_RANKS];
        self.in_bank = [[0; MAX_BANKS]; MAX_RANKS];
    }

    /// Lets requests in from cycle `from`, whatever came before.
    pub(crate) fn open_from(&mut self, from: Cycle) {
        self.room_at = if self.free_slots == 0 {
            Cycle::NEVER
        } else {
            from
        };
    }

    #[inline(always)]
    fn free(&mut self, slot: Slot, location: Location, reusable_at: Cycle) {
        self.reusable_at = reusable_at;
        self.room_at = self.room_at.min(reusable_at);
        self.free_slots += 1;
        self.toggle_place(slot, location);
    }

    #[inline(always)]
    fn unblock_follower(&mut self, location: Location) {
        if self.blocked != 0 {
            let followers = self.must_follow(location);
            if followers != 0 {
                let next = self.oldest(followers);
                self.blocked &= !only_if(!self.is_retained(self.location(next)), next.bit());
            }
        }
    }

    #[inline(always)]
    fn toggle_waiting(&mut self, slot: Slot, location: Location) {
        self.valid ^= slot.bit();
        self.in_rank[location.rank_index()] ^= slot.bit();
        self.in_bank[location.rank_index()][location.bank_index()] ^= slot.bit();
    }

    #[inline(always)]
    fn toggle_place(&mut self, slot: Slot, location: Location) {
        self.at_line[usize::from(location.line) % Location::LINES_PER_ROW] ^= slot.bit();
        self.near_row[usize::from(location.row) % ROW_BUCKETS] ^= slot.bit();
    }

    /// Whether a request to `location` is retained.
    #[inline(always)]
    fn is_retained(&self, location: Location) -> bool {
        let near = self.at_line[usize::from(location.line) % Location::LINES_PER_ROW]
            & self.near_row[usize::from(location.row) % ROW_BUCKETS];
        ones(near & self.retained).any(|index| self.entries[index % MAX_SLOTS].location == location)
    }

    /// The requests that must keep their order with one to `location`.
    #[inline(always)]
    fn must_follow(&self, location: Location) -> Slots {
        if self.is_in_order {
            return self.valid;
        }
        let at_line = self.at_line[usize::from(location.line) % Location::LINES_PER_ROW];
        self.with_row(at_line & self.in_bank_of(location), location.row)
    }
}

impl<P> Queue<P> {
    #[inline(always)]
    pub(crate) fn location(&self, slot: Slot) -> Location {
        self.entries[slot.index()].location
    }

    #[inline(always)]
    pub(super) fn oldest(&self, slots: Slots) -> Slot {
        self.ages.oldest(slots)
    }

    #[inline(always)]
    pub(crate) fn in_rank(&self, rank: usize) -> Slots {
        self.in_rank[rank % MAX_RANKS]
    }

    #[inline(always)]
    pub(super) fn in_bank(&self, rank: usize, bank: usize) -> Slots {
        self.in_bank[rank % MAX_RANKS][bank % MAX_BANKS]
    }

    #[inline(always)]
    pub(super) fn in_bank_of(&self, location: Location) -> Slots {
        self.in_bank(location.rank_index(), location.bank_index())
    }

    /// Those of `slots` that want `row`.
    #[inline(always)]
    pub(super) fn with_row(&self, slots: Slots, row: u16) -> Slots {
        ones(slots & self.near_row[usize::from(row) % ROW_BUCKETS]).fold(0, |found, index| {
            found | Slots::from(self.entries[index % MAX_SLOTS].location.row == row) << index
        })
    }

    #[inline(always)]
    pub(super) fn is_serving(&self, rank: usize) -> bool {
        self.is_serving[rank % MAX_RANKS]
    }

    #[inline(always)]
    pub(super) fn set_serving(&mut self, rank: usize, is_serving: bool) {
        let requests = self.in_rank(rank);
        self.is_serving[rank % MAX_RANKS] = is_serving;
        self.parked = self.parked & !requests | only_if(!is_serving, requests);
    }
}
