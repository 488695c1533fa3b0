//! A client that replays a trace, and the core model that paces CPU traces.

use twindimm_controller::{Cycle, Line};
use twindimm_traces::input::{InputError, Progress};
use twindimm_traces::{Batch, MAX_TIME, Pacing, Trace};

use super::{Access, Client, pattern};
use crate::Config;
use crate::config::Cpu;

/// A core that runs at a steady rate, and stalls while a request of its own cannot leave.
#[derive(Clone, Debug)]
struct Core {
    cycles_per_instruction: f64,
    free_misses: u32,
    stalled_cycles: u64,
    /// When the next request would leave if nothing held it.
    due: Cycle,
}

impl Core {
    fn new(cpu: &Cpu) -> Self {
        Self {
            cycles_per_instruction: 1.0 / (cpu.clock_ratio * f64::from(cpu.instructions_per_cycle)),
            free_misses: cpu.outstanding_misses,
            stalled_cycles: 0,
            due: Cycle(0),
        }
    }

    /// When the access after this many instructions is offered; `None` if that is too late to count.
    fn offer(&mut self, instructions: u64, is_write: bool) -> Option<Cycle> {
        let running = (instructions as f64 * self.cycles_per_instruction) as u64;
        self.due = Cycle(running.saturating_add(self.stalled_cycles));
        let is_held = !is_write && self.free_misses == 0;
        (self.due.0 <= MAX_TIME).then_some(if is_held { Cycle::NEVER } else { self.due })
    }

    fn accepted(&mut self, at: Cycle, is_write: bool) {
        self.stalled_cycles += at - self.due;
        self.free_misses -= u32::from(!is_write);
    }
}

/// Offers a trace's requests in order, each no earlier than the trace says.
#[derive(Debug)]
pub struct Replay {
    trace: Trace,
    pacing: Pacing,
    core: Core,
    batch: Batch,
    position: usize,
    /// The requests in earlier batches.
    earlier: u64,
    next: Option<Access>,
}

impl Replay {
    /// Reads as far as the first request.
    pub fn new(trace: Trace, config: &Config) -> Result<Self, InputError> {
        let mut replay = Self {
            pacing: trace.pacing(),
            trace,
            core: Core::new(&config.cpu),
            batch: Batch::default(),
            position: 0,
            earlier: 0,
            next: None,
        };
        replay.load(Cycle(0))?;
        Ok(replay)
    }

    /// The trace that is replayed.
    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    #[cold]
    fn refill(&mut self) -> Result<(), InputError> {
        self.earlier += self.batch.records.len() as u64;
        self.position = 0;
        self.trace.swap_batch(&mut self.batch)
    }

    /// Makes the record at `position` the next request. The port is free from cycle `free_from`.
    #[inline(always)]
    fn load(&mut self, free_from: Cycle) -> Result<(), InputError> {
        if self.position == self.batch.records.len() {
            self.refill()?;
        }
        let Some(record) = self.batch.records.get(self.position) else {
            self.next = None;
            return Ok(());
        };
        let at = match self.pacing {
            Pacing::Timed => Cycle(record.time),
            Pacing::Untimed => free_from,
            Pacing::Instructions => match self.core.offer(record.time, record.is_write) {
                Some(at) => at,
                None => return Err(self.too_long()),
            },
        };
        self.next = Some(Access {
            at,
            address: record.address,
            is_write: record.is_write,
        });
        Ok(())
    }

    #[cold]
    fn too_long(&self) -> InputError {
        let number = self.earlier + self.position as u64 + 1;
        let cause = format!("request {number} comes after cycle 2^60; check cpu.clock_ratio");
        InputError::new(self.trace.name(), None, cause)
    }
}

impl Client for Replay {
    #[inline(always)]
    fn next(&self) -> Option<Access> {
        self.next
    }

    fn line(&self) -> Line {
        match self.batch.data.get(self.position) {
            Some(&bytes) => Line {
                bytes,
                strobe: u64::MAX,
            },
            None => pattern(self.earlier + self.position as u64),
        }
    }

    #[inline(always)]
    fn accepted(&mut self, at: Cycle) -> Result<(), InputError> {
        if self.pacing == Pacing::Instructions
            && let Some(access) = self.next
        {
            self.core.accepted(at, access.is_write);
        }
        self.position += 1;
        self.load(at + 1)
    }

    #[inline(always)]
    fn responded(&mut self, at: Cycle, is_write: bool) {
        if self.pacing == Pacing::Instructions && !is_write {
            self.core.free_misses += 1;
            if let Some(held) = self.next.as_mut().filter(|next| next.at == Cycle::NEVER) {
                held.at = self.core.due.max(at + 1);
            }
        }
    }

    fn progress(&self) -> Option<Progress> {
        Some(
            self.trace
                .progress_after(self.earlier + self.position as u64),
        )
    }
}
