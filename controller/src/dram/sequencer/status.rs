//! What a channel shows of itself: its status outputs and its idle phase.

use super::Sequencer;
use crate::dram::rank::RankPhase;
use crate::dram::{MAX_RANKS, PowerState, RankState};
use crate::{Cycle, Payload};

/// What a channel shows on the status outputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChannelState {
    /// Requests in the queue.
    pub queue_level: u8,
    /// Whether writes are favoured over reads.
    pub is_write_batch: bool,
    /// Its ranks; those that are not populated stay awake and idle.
    pub ranks: [RankState; MAX_RANKS],
}

impl<P: Payload> Sequencer<P> {
    /// The ranks that are awake once every picked command is applied, one bit each.
    pub(in crate::dram) fn awake(&self) -> u16 {
        self.ranks
            .iter()
            .enumerate()
            .fold(0, |awake, (index, rank)| {
                awake | u16::from(rank.keeper.power == PowerState::Awake) << index
            })
    }

    /// The state in cycle `now + 1`, given the rank whose refresh is `due` in cycle `now`.
    pub(in crate::dram) fn next_state(&self, now: Cycle, due: Option<usize>) -> ChannelState {
        let mut state = ChannelState {
            queue_level: self.queue.valid.count_ones() as u8,
            is_write_batch: self.scheduler.shows_write_batch(now),
            ..ChannelState::default()
        };
        for (state, rank) in state.ranks.iter_mut().zip(self.ranks.iter()) {
            *state = rank.state(now + 1);
        }
        if let Some(rank) = due.filter(|&rank| self.ranks[rank].keeper.owes(now)) {
            state.ranks[rank].refreshes_owed += 1;
        }
        state
    }

    /// Adds the ranks' phases to `phases`, if they are all that decides the channel's future.
    pub(in crate::dram) fn add_phases(
        &self,
        now: Cycle,
        pick_to_pins: u64,
        phases: &mut Vec<RankPhase>,
    ) -> Option<()> {
        (self.queue.valid == 0).then_some(())?;
        for rank in self.ranks.iter() {
            phases.push(rank.phase(now, pick_to_pins)?);
        }
        Some(())
    }

    pub(in crate::dram) fn next_timeout(&self, now: Cycle) -> Cycle {
        let timeouts = self.ranks.iter().map(|rank| rank.keeper.next_change(now));
        timeouts.min().unwrap_or(Cycle::NEVER)
    }
}
