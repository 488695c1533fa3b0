//! The host's software for the cache: it loads the tables, and takes the voltage round its schedule.

use twindimm_controller::cache::{Mode, Register};
use twindimm_controller::{Cycle, RegisterAccess};

use crate::Config;
use crate::cache::Setup;
use crate::programming::{RegisterValue, cache_registers};

#[derive(Clone, Copy, Debug)]
enum Phase {
    /// This many of the step's writes are done.
    Loading(usize),
    Serving,
    Stopping,
}

#[derive(Clone, Debug)]
pub(super) struct Firmware {
    /// By step of the schedule.
    writes: Vec<Vec<RegisterValue>>,
    period: u64,
    origin: Cycle,
    phase: Phase,
    pub(super) level: usize,
    /// It has nothing to do before this cycle.
    pub(super) next_at: Cycle,
    /// When the change under way began.
    stopped_at: Option<Cycle>,
    pub(super) changes: u64,
    pub(super) changing_cycles: u64,
}

impl Firmware {
    pub(super) fn new(config: &Config, setup: &Setup) -> Self {
        let writes = |(level, tables)| cache_registers(config, level, tables);
        Self {
            writes: setup.tables.iter().enumerate().map(writes).collect(),
            period: config.voltage_period(),
            origin: Cycle(0),
            phase: Phase::Loading(0),
            level: 0,
            next_at: Cycle(0),
            stopped_at: None,
            changes: 0,
            changing_cycles: 0,
        }
    }

    /// The cycle from reset in which the cache is first ready.
    pub(super) fn ready_at(&self) -> Cycle {
        Cycle(self.writes[0].len() as u64 + 1)
    }

    /// The first step's time counts from `origin`.
    pub(super) fn starting_at(self, origin: Cycle) -> Self {
        Self { origin, ..self }
    }

    #[inline]
    pub(super) fn is_serving(&self) -> bool {
        matches!(self.phase, Phase::Serving)
    }

    /// Its access in cycle `now`.
    #[inline]
    pub(super) fn access(&self, now: Cycle) -> Option<RegisterAccess> {
        let (address, value) = match self.phase {
            _ if now < self.next_at => return None,
            Phase::Loading(done) => self.writes[self.level][done],
            Phase::Serving => (Register::Run.address(), 0),
            Phase::Stopping => return None,
        };
        Some(RegisterAccess {
            address,
            write: Some(value),
        })
    }

    /// Follows the cache's tick of cycle `now`, in which it `has_written` or not.
    #[inline]
    pub(super) fn tick(&mut self, now: Cycle, has_written: bool, mode: Mode) {
        match self.phase {
            Phase::Stopping if mode == Mode::Stopped => {
                self.level = (self.level + 1) % self.writes.len();
                (self.phase, self.next_at) = (Phase::Loading(0), now);
            }
            _ if !has_written => {}
            Phase::Loading(done) if done + 1 < self.writes[self.level].len() => {
                self.phase = Phase::Loading(done + 1);
            }
            Phase::Loading(_) => self.serve(now + 2),
            _ => {
                (self.phase, self.next_at, self.stopped_at) =
                    (Phase::Stopping, Cycle::NEVER, Some(now + 2))
            }
        }
    }

    fn serve(&mut self, from: Cycle) {
        if let Some(stopped_at) = self.stopped_at.take() {
            self.changes += 1;
            self.changing_cycles += from - stopped_at;
        }
        self.phase = Phase::Serving;
        self.next_at = match self.writes.len() {
            1 => Cycle::NEVER,
            _ => from.max(self.origin) + self.period,
        };
    }
}
