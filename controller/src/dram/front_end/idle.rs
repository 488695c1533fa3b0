//! Jumping over idle time. The Verilog has no need of this.

use super::{Channel, Controller};
use crate::dram::rank::RankPhase;
use crate::fbdimm::LinkStatus;
use crate::{Cycle, Payload};

/// All that decides an idle controller's future, with times relative to the present.
///
/// If two phases one idle period apart are equal, that period repeats until the next
/// request, register access or timeout.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdlePhase {
    refresher: (u64, usize, u32),
    ranks: Vec<RankPhase>,
    links: Vec<LinkStatus>,
    next_timeout: Cycle,
}

impl IdlePhase {
    /// The cycle in which a rank's next idle timeout runs out.
    pub fn next_timeout(&self) -> Cycle {
        self.next_timeout
    }
}

impl<P: Payload, C: Channel<P>> Controller<P, C> {
    /// Clocks between a rank's refreshes: the period of an idle controller.
    pub fn idle_period(&self) -> u64 {
        self.refresher.interval.into()
    }

    /// Periods can be skipped only in multiples of this, which keeps a link's sync frames in step.
    pub fn idle_stride(&self) -> u64 {
        self.idle_stride
    }

    /// The phase in cycle `now`, if no request is under way and no command is in the pipeline.
    pub fn idle_phase(&self, now: Cycle) -> Option<IdlePhase> {
        let is_busy = self.mapped.is_some() || self.has_new_registers;
        if is_busy || !self.is_ready() {
            return None;
        }
        let mut ranks = Vec::new();
        for channel in &self.channels {
            channel.is_quiet(now).then_some(())?;
            (channel.sequencer()).add_phases(now, channel.pick_to_pins(), &mut ranks)?;
        }
        Some(IdlePhase {
            refresher: self.refresher.phase(now),
            ranks,
            links: self.links().collect(),
            next_timeout: (self
                .channels
                .iter()
                .map(|channel| channel.sequencer().next_timeout(now)))
            .min()?,
        })
    }

    /// Jumps from cycle `now` over `periods` repeats of an idle period. See [`IdlePhase`].
    pub fn skip_idle_periods(&mut self, now: Cycle, periods: u64) {
        let clocks = periods * self.idle_period();
        self.refresher.due_at += clocks;
        self.next_event = now + clocks;
        for channel in &mut self.channels {
            channel.sequencer_mut().skip(now, clocks);
        }
    }
}
