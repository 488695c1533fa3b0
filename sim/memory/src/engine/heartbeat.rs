//! Every so many cycles: tells the observer how far the run has come, and looks for a hang.

use std::ops::ControlFlow;

use twindimm_controller::{Cycle, Payload};

use super::{Client, Ending, Engine, Hardware, Heartbeat, Observer, Step};
use crate::programming;

/// No DRAM leaves waiting requests unanswered for a tenth of this. An NVRAM is given longer.
pub const HANG_CYCLES: u64 = 200_000;
/// More than a swap of two pages makes, with a gap move after every write.
const SILENT_ACCESSES: u64 = 2048;
pub(super) const HEARTBEAT_CYCLES: u64 = 1 << 16;

impl<P: Payload, H: Hardware<P>, C: Client, O: Observer<P>> Engine<'_, P, H, C, O> {
    #[cold]
    pub(super) fn hung(&self) -> Step {
        let since = self.ledger.progress_at;
        ControlFlow::Break(Ok(Ending::Hung { since }))
    }

    /// The longest wait for an answer that is no hang. A link may first use up all its retries.
    fn patience(&self) -> u64 {
        let (config, slowest) = (self.config, programming::slowest_access(self.config));
        let mut patience = HANG_CYCLES + SILENT_ACCESSES * slowest;
        if config.cache.enabled {
            // A change of voltage may write back every block, each with its selectors and a gap move.
            patience += config.cache.blocks() as u64 * (HANG_CYCLES / 100 + 4 * slowest);
        }
        if self.can_lose_commands {
            let attempt = programming::recovery_cycles(config) + HANG_CYCLES / 10;
            patience += u64::from(config.fbdimm.retry_limit) * attempt;
        }
        patience
    }

    /// `may_end` if a flush or a move of the gap that never ends would keep the run from it.
    #[cold]
    pub(super) fn heartbeat(&mut self, may_end: bool) -> Step {
        self.heartbeat_at = self.now + HEARTBEAT_CYCLES;
        let cycle = Cycle(self.now - self.origin);
        let is_waiting = self.ledger.outstanding > 0 || self.has_order || may_end;
        // A port that stays shut is a hang too.
        let refused_at = self.client.next().map_or(Cycle::NEVER, |access| access.at);
        let waits_from = if is_waiting { Cycle(0) } else { refused_at };
        if cycle > waits_from.max(self.ledger.progress_at) + self.patience() {
            return self.hung();
        }
        let heartbeat = Heartbeat {
            cycle,
            completed: self.ledger.traffic.completed(),
            next_arrival: self
                .client
                .next()
                .map(|access| access.at)
                .filter(|&at| cycle < at && at < Cycle::NEVER),
            input: self.client.progress(),
        };
        self.observer
            .heartbeat(&heartbeat)
            .map_break(|()| Ok(Ending::Stopped))
    }
}
