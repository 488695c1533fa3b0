//! Spaces RD and WR commands for both links, for each DIMM's own data bus and for its throttle.

use super::link_registers::ChainSettings;
use super::{LinkRegister, MAX_DIMMS, RANKS_PER_DIMM, WORDS_PER_LINE};
use crate::common::slots::{Slot, Slots, only_if};
use crate::dram::Registers;
use crate::dram::data_bus::DataBus;
use crate::dram::multiplexer::oldest_unless;
use crate::dram::sequencer::Sequencer;
use crate::{Cycle, Line};

/// The Verilog picks no access while it applies one.
const ACCESS_GAP: u64 = 2;
const READ_FRAMES: u64 = Line::BEATS as u64;

#[derive(Clone, Debug, Default)]
struct Dimm {
    bus: DataBus,
    cool_at: Cycle,
    lead: u64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct LinkBus {
    dimms: [Dimm; MAX_DIMMS],
    sync_interval: u64,
    /// A cycle whose slot A goes out in a sync frame: the next one, once brought up to date.
    sync_at: Cycle,
    /// Any access.
    access_at: Cycle,
    /// The first cycle whose frame has no write data.
    south_free_at: Cycle,
    /// An access that is answered after the last, and a read whose data follows the last read's.
    /// A DIMM must wait longer by its lead.
    in_order_at: Cycle,
    north_free_at: Cycle,
}

impl LinkBus {
    /// `sync_at` is any earlier cycle whose slot A went out in a sync frame.
    pub(super) fn new(sync_at: Cycle, settings: &ChainSettings) -> Self {
        Self {
            dimms: core::array::from_fn(|dimm| Dimm {
                lead: settings.lead(dimm).into(),
                ..Dimm::default()
            }),
            sync_interval: settings.sync_interval,
            sync_at,
            ..Self::default()
        }
    }

    /// Forgets all accesses.
    pub(super) fn clear(&mut self, settings: &ChainSettings) {
        *self = Self::new(self.sync_at, settings);
    }

    #[inline(always)]
    fn clocks_to_sync(&mut self, now: Cycle) -> u64 {
        if now > self.sync_at {
            self.sync_at += self.sync_interval;
            if now > self.sync_at {
                self.sync_at += (now - self.sync_at).next_multiple_of(self.sync_interval);
            }
        }
        self.sync_at - now
    }

    /// Whether the frame before that of cycle `now` has slots B and C.
    #[inline(always)]
    pub(super) fn has_spare_slots(&mut self, now: Cycle) -> bool {
        now > self.south_free_at && self.clocks_to_sync(now) + 1 != self.sync_interval
    }

    #[inline(always)]
    fn dimm(&self, rank: usize) -> &Dimm {
        &self.dimms[rank / RANKS_PER_DIMM % MAX_DIMMS]
    }

    /// No read of any rank comes before the first of these, and no write before the second.
    #[inline(always)]
    fn links_free_at(&self) -> [Cycle; 2] {
        [self.north_free_at, self.south_free_at].map(|free_at| free_at.max(self.access_at))
    }

    /// The same for one rank. A read may also have to let a status frame pass.
    #[inline(always)]
    fn rank_free_at<P>(&self, rank: usize, sequencer: &Sequencer<P>) -> [Cycle; 2] {
        let dimm = self.dimm(rank);
        let any = dimm.cool_at.max(self.in_order_at + dimm.lead);
        let [read, write] = dimm.bus.timers(rank);
        let read = read.max(sequencer.ranks[rank].read).done_at();
        [
            any.max(read).max(self.north_free_at + dimm.lead),
            any.max(write.done_at()).max(self.south_free_at),
        ]
    }

    /// The oldest of `hits` whose access can go in cycle `now`.
    #[inline(always)]
    pub(super) fn pick<P>(
        &mut self,
        now: Cycle,
        hits: Slots,
        sequencer: &Sequencer<P>,
    ) -> Option<Slot> {
        let (queue, writes) = (&sequencer.queue, sequencer.queue.writes);
        let [read_at, write_at] = self.links_free_at();
        let hits = hits & (only_if(now >= read_at, !writes) | only_if(now >= write_at, writes));
        if hits == 0 {
            return None;
        }
        let to_sync = self.clocks_to_sync(now);
        oldest_unless(hits, queue, |rank| {
            let to_status = to_sync + self.dimm(rank).lead;
            let meets_status = (to_status < READ_FRAMES)
                | (to_status.wrapping_sub(self.sync_interval) < READ_FRAMES);
            let [read_at, write_at] = self.rank_free_at(rank, sequencer);
            let held =
                only_if(meets_status | (now < read_at), !writes) | only_if(now < write_at, writes);
            held & queue.in_rank(rank)
        })
    }

    /// No access to any of `hits` comes before this.
    #[inline(always)]
    pub(super) fn next_access<P>(
        &self,
        now: Cycle,
        mut hits: Slots,
        sequencer: &Sequencer<P>,
    ) -> Cycle {
        let queue = &sequencer.queue;
        let first = |slots: Slots, [read_at, write_at]: [Cycle; 2]| {
            let if_any = |slots: Slots, at| if slots != 0 { at } else { Cycle::NEVER };
            if_any(slots & !queue.writes, read_at).min(if_any(slots & queue.writes, write_at))
        };
        let links_free_at = first(hits, self.links_free_at());
        if links_free_at > now {
            return links_free_at;
        }
        let mut soonest = Cycle::NEVER;
        while hits != 0 && soonest > now + 1 {
            let rank = queue.location(Slot::at(hits.trailing_zeros())).rank_index();
            let in_rank = hits & queue.in_rank(rank);
            soonest = soonest.min(first(in_rank, self.rank_free_at(rank, sequencer)));
            hits &= !in_rank;
        }
        soonest
    }

    /// Books an access that is picked in cycle `now`, and returns its DIMM's lead.
    #[inline(always)]
    pub(super) fn transfer(
        &mut self,
        now: Cycle,
        channel: usize,
        rank: usize,
        is_write: bool,
        registers: &Registers,
    ) -> u64 {
        let index = rank / RANKS_PER_DIMM % MAX_DIMMS;
        let dimm = &mut self.dimms[index];
        let throttle = registers.at(LinkRegister::throttle_address(channel, index));
        dimm.bus.transfer(now, rank, is_write, registers);
        dimm.cool_at = now + u64::from(*throttle);
        let lead = dimm.lead;

        self.access_at = now + ACCESS_GAP;
        self.in_order_at = Cycle(self.access_at.0 - lead);
        if is_write {
            let frames = WORDS_PER_LINE as u64;
            self.south_free_at = now + frames + u64::from(self.clocks_to_sync(now) < frames);
        } else {
            self.north_free_at = Cycle(now.0 + READ_FRAMES - lead);
        }
        lead
    }
}
