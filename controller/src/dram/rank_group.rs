//! A channel's ranks, and the choice among those that want the command bus for themselves.

use core::ops::{Index, IndexMut};

use super::queue::Queue;
use super::rank::Rank;
use super::upkeep::{Plan, Upkeep};
use super::{MAX_RANKS, PagePolicy, PowerState, QUEUE_LAG, Registers};
use crate::Cycle;

#[derive(Clone, Debug)]
pub(crate) struct RankGroup {
    ranks: [Rank; MAX_RANKS],
    count: usize,
    /// No rank's plan changes before its entry here, so until then nobody asks it.
    review_at: [Cycle; MAX_RANKS],
    next_review: Cycle,
    /// A rank's events come in runs, so the latest is kept apart from the rest, of which none
    /// needs a review before `others_review`.
    focus: usize,
    others_review: Cycle,
}

impl RankGroup {
    pub(super) fn new(now: Cycle, registers: &Registers) -> Self {
        let mut group = Self {
            ranks: Default::default(),
            count: registers.ranks(),
            review_at: [Cycle::NEVER; MAX_RANKS],
            next_review: Cycle::NEVER,
            focus: 0,
            others_review: Cycle::NEVER,
        };
        for index in 0..group.count {
            group[index].keeper.turn_idle(now, index, registers);
            group.review_by(index, now);
        }
        group
    }

    /// As [`Self::new`], with every rank in self-refresh.
    pub(super) fn parked(now: Cycle, registers: &Registers) -> Self {
        let mut group = Self::new(now, registers);
        for rank in &mut group.ranks[..group.count] {
            rank.keeper.park();
        }
        group
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Rank> {
        self.ranks.iter().take(self.count)
    }

    #[inline]
    pub(super) fn next_review(&self) -> Cycle {
        self.next_review
    }

    #[inline]
    pub(super) fn review_by(&mut self, rank: usize, cycle: Cycle) {
        if rank != self.focus {
            self.others_review = self
                .others_review
                .min(self.review_at[self.focus % MAX_RANKS]);
            self.focus = rank;
        }
        let review_at = &mut self.review_at[rank % MAX_RANKS];
        *review_at = cycle.min(*review_at);
        self.next_review = cycle.min(self.next_review);
    }

    /// The upkeep of the lowest rank that wants any. It also tells the queue which ranks serve.
    #[inline(always)]
    pub(super) fn review<P>(
        &mut self,
        now: Cycle,
        queue: &mut Queue<P>,
        registers: &Registers,
    ) -> Option<(usize, Upkeep)> {
        let mut wish = None;
        let focus = self.focus % MAX_RANKS;
        if now < self.others_review {
            self.review_rank(now, focus, &mut wish, queue, registers);
        } else {
            self.others_review = Cycle::NEVER;
            for index in 0..self.count.min(MAX_RANKS) {
                self.review_rank(now, index, &mut wish, queue, registers);
                if index != focus {
                    self.others_review = self.others_review.min(self.review_at[index]);
                }
            }
        }
        self.next_review = self.others_review.min(self.review_at[focus]);
        wish
    }

    #[inline(always)]
    fn review_rank<P>(
        &mut self,
        now: Cycle,
        index: usize,
        wish: &mut Option<(usize, Upkeep)>,
        queue: &mut Queue<P>,
        registers: &Registers,
    ) {
        if now < self.review_at[index] {
            return;
        }
        let rank = &self.ranks[index];
        queue.set_serving(index, rank.keeper.is_serving(now, registers));
        match rank.plan(now, registers) {
            Plan::NotBefore(cycle) => self.review_at[index] = cycle,
            // The caller settles this rank's next review, by whether the wish is granted.
            Plan::Now(upkeep) if wish.is_none() => {
                *wish = Some((index, upkeep));
                self.review_at[index] = Cycle::NEVER;
            }
            Plan::Now(_) => {}
        }
    }

    /// Applies all of a granted `upkeep` but the closing of banks.
    #[inline]
    pub(super) fn apply(
        &mut self,
        now: Cycle,
        index: usize,
        upkeep: Upkeep,
        registers: &Registers,
    ) {
        let rank = &mut self[index];
        rank.apply(now, upkeep, registers);
        let mut review_at = rank.free_at();
        // A sleeping rank serves nothing, so it needs no review just for being free.
        if rank.keeper.power != PowerState::Awake
            && let Plan::NotBefore(cycle) = rank.plan(review_at, registers)
        {
            review_at = cycle;
        }
        self.review_by(index, review_at);
    }

    /// The queue has gained its first request for this rank.
    #[inline]
    pub(super) fn turn_wanted(
        &mut self,
        now: Cycle,
        index: usize,
        is_serving: bool,
        registers: &Registers,
    ) {
        self[index].keeper.wanted_from = now + QUEUE_LAG;
        // A page that has timed out may have been left to a PREA that will not come now.
        if !is_serving || registers.has_page_policy(PagePolicy::Timeout) {
            self.review_by(index, now + QUEUE_LAG);
        }
    }

    /// The queue has lost its last request for this rank.
    #[inline]
    pub(super) fn turn_idle(&mut self, now: Cycle, index: usize, registers: &Registers) {
        self[index]
            .keeper
            .turn_idle(now + QUEUE_LAG, index, registers);
        self.review_by(index, self[index].keeper.next_change(now));
    }

    /// Makes the timeout registers count from cycle `from`.
    pub(super) fn load_timeouts(&mut self, from: Cycle, registers: &Registers) {
        for index in 0..self.count {
            self[index].keeper.load_timeouts(index, registers);
            self.review_by(index, from);
        }
    }

    /// Jumps from cycle `now` over whole periods of an idle pattern.
    pub(super) fn skip(&mut self, now: Cycle, clocks: u64) {
        self.ranks.iter_mut().for_each(|rank| rank.skip(clocks));
        self.review_at = [now + clocks; MAX_RANKS];
        (self.next_review, self.others_review) = (now + clocks, now + clocks);
    }
}

impl Index<usize> for RankGroup {
    type Output = Rank;

    #[inline]
    fn index(&self, rank: usize) -> &Rank {
        &self.ranks[rank % MAX_RANKS]
    }
}

impl IndexMut<usize> for RankGroup {
    #[inline]
    fn index_mut(&mut self, rank: usize) -> &mut Rank {
        &mut self.ranks[rank % MAX_RANKS]
    }
}
