//! Runs one policy on the chosen engine.

use std::cell::{Cell, RefCell};

use twindimm_harness::{Outcome, Verilog};
use twindimm_host::cache::PolicyKind;
use twindimm_host::{Dma, Frames, Report, Server, tlm};
use twindimm_memory::Config;
use twindimm_memory::activity::Totals;
use twindimm_memory::energy::{Parts, Picojoules, price};
use twindimm_memory::engine::Heartbeat;
use twindimm_memory::heat::Temperatures;

use super::Options;
use super::feed::Feed;
use super::options::Engine;
use crate::Failure;
use crate::progress::Meter;
use crate::report::Grouped;
use crate::watch::{Judging, Logs};

/// What all policies share.
pub(super) struct Setup<'a> {
    pub(super) options: &'a Options,
    pub(super) config: &'a Config,
    pub(super) frames: &'a Frames,
    pub(super) verilog: Option<&'a Verilog>,
}

/// One policy's results.
pub(super) struct Run {
    pub(super) policy: PolicyKind,
    pub(super) report: Report,
    pub(super) activity: Totals,
    pub(super) energy: Parts,
    pub(super) temperatures: Option<Temperatures>,
    /// `None` on `tlm`, which has no commands to judge.
    pub(super) outcome: Option<Outcome>,
    pub(super) logs: Logs,
}

pub(super) fn joules(energy: Picojoules) -> f64 {
    energy.0 / 1e12
}

impl Run {
    pub(super) fn memory_j(&self) -> f64 {
        joules(self.energy.total())
    }

    /// The memory's energy without its AMBs.
    pub(super) fn dram_j(&self) -> f64 {
        joules(self.energy.dram())
    }

    pub(super) fn total_j(&self) -> f64 {
        self.memory_j() + self.report.storage_j + self.report.base_j
    }

    pub(super) fn hit_rate(&self) -> f64 {
        self.report.hits as f64 / self.report.accesses.max(1) as f64
    }

    /// The share of `first`'s `energy` that this run saves.
    pub(super) fn saving(&self, first: &Self, energy: fn(&Self) -> f64) -> f64 {
        match energy(first) {
            0.0 => 0.0,
            whole => 1.0 - energy(self) / whole,
        }
    }
}

impl Setup<'_> {
    /// Link frames, which waveforms show and bit errors hit, exist only in a run with data.
    pub(super) fn has_data(&self) -> bool {
        let Self {
            options, config, ..
        } = self;
        options.engine == Engine::Cosim
            || options.data
            || options.watch.need_for_data(config).is_some()
    }

    /// The policies keep step through their feeds, so one `meter` serves for all.
    pub(super) fn run(
        &self,
        policy: PolicyKind,
        feed: Feed,
        meter: Option<Meter>,
    ) -> Result<Run, Failure> {
        let (meter, progress) = (RefCell::new(meter), Cell::new(None));
        let show = |message: &dyn Fn() -> String| {
            if let Some(meter) = &mut *meter.borrow_mut() {
                meter.show(progress.get(), message);
            }
        };
        let requests = feed.requests(|read| {
            progress.set(Some(read));
            show(&String::new);
        });
        let mut server = Server::new(self.config, self.frames, policy, requests)?;
        if self.options.activity.is_some() {
            server = server.with_activity();
        }

        let (report, activity, temperatures, outcome, logs) = if self.options.engine == Engine::Tlm
        {
            let run = tlm::run(server)?;
            (
                run.report,
                run.activity,
                run.temperatures,
                None,
                Logs::default(),
            )
        } else {
            let mut dma = Dma::new(server)?;
            let (outcome, logs) = self.clock(&mut dma, |heartbeat| {
                let [lines, cycle] = [heartbeat.completed, heartbeat.cycle.0].map(Grouped);
                show(&|| format!("{lines} lines, cycle {cycle}"));
            })?;
            let activity = outcome.statistics.activity.clone();
            let temperatures = outcome.statistics.temperatures.clone();
            (dma.report(), activity, temperatures, Some(outcome), logs)
        };
        Ok(Run {
            policy,
            report,
            energy: price(self.config, &activity).overall,
            activity,
            temperatures,
            outcome,
            logs,
        })
    }

    /// Runs the lines through the controller.
    fn clock(&self, dma: &mut Dma, show: impl Fn(&Heartbeat)) -> Result<(Outcome, Logs), Failure> {
        let Self {
            options, config, ..
        } = *self;
        let judging = Judging {
            checks_protocol: !options.no_check,
            has_data: self.has_data(),
            verilog: self.verilog,
            fault_map: None,
        };
        options.watch.run(config, judging, None, dma, show)
    }
}
