//! Passes what the engine shows on to the judges, the Verilog and the taps.

use std::ops::ControlFlow;

use twindimm_checker::Checker;
use twindimm_controller::fbdimm::LinkRegister;
use twindimm_controller::hybrid::{AnyCommand, Order};
use twindimm_controller::{Command, Cycle, Payload, Request, Response, nvram};
use twindimm_memory::cache::Setup;
use twindimm_memory::engine::{Clock, Completion, Heartbeat, Observer, Statistics};
use twindimm_memory::programming;

use crate::cache_setup::cache_lockstep;
use crate::coverage::{COMMANDS, FRAMES, INITIALISATION, NVRAM};
use crate::judges::{LinkJudge, NvramJudge, PinJudge, Scoreboard};
use crate::lockstep::{Lockstep, Parts};
use crate::shadow::Shadow;
use crate::{Checks, Cosim, Goal, Outcome, Reached, Remains, Testbench, View, datasheet};

pub(crate) struct Watchers<'a> {
    bench: Testbench<'a>,
    checker: Option<Checker>,
    pins: Option<PinJudge>,
    links: Option<LinkJudge>,
    nvrams: Option<NvramJudge>,
    scoreboard: Scoreboard,
    remains: Option<Remains>,
    memory: Shadow,
    cache: Option<Shadow>,
    view: Option<View>,
    reached: Reached,
}

impl<'a> Watchers<'a> {
    pub(crate) fn new(bench: Testbench<'a>, setup: Option<&Setup>, has_data: bool) -> Self {
        let (config, datasheet) = (bench.config, datasheet(bench.config));
        let build = programming::build(config);
        let dram = build.dram().filter(|_| bench.checks_protocol);
        let pins = dram.filter(|_| has_data);
        let lockstep =
            (bench.verilog).map(|verilog| Lockstep::new(verilog, config, Parts::default()));
        let cache = programming::cache_build(config)
            .zip(setup)
            .map(|(build, setup)| {
                let verilog = bench.verilog.and_then(|verilog| verilog.cache.as_deref());
                Shadow::new(
                    build,
                    verilog.map(|it| cache_lockstep(it, config, &setup.faults)),
                    bench.covers,
                )
            });
        Self {
            checker: dram.map(|_| Checker::new(&datasheet)),
            pins: pins.map(|parameters| PinJudge::new(&datasheet, parameters)),
            links: (pins.filter(|it| it.is_buffered())).map(|_| LinkJudge::new(&datasheet)),
            nvrams: (bench.checks_protocol && build.nvrams() > 0)
                .then(|| NvramJudge::new(config, has_data)),
            scoreboard: Scoreboard::new(
                bench
                    .earlier
                    .map(|it| it.expected.clone())
                    .unwrap_or_default(),
            ),
            remains: None,
            memory: Shadow::new(build, lockstep, bench.covers),
            cache,
            view: bench.on_cycle.as_ref().map(|_| View::new(config, has_data)),
            reached: Reached::new(),
            bench,
        }
    }

    pub(crate) fn finish(mut self, statistics: Statistics) -> Outcome {
        if self.bench.covers {
            self.gather_coverage();
        }
        self.bench.commands.finish();
        let mut checks = Checks::default();
        if let Some(mut checker) = self.checker {
            checker.finish(statistics.activity.end);
            checks.commands_checked = checker.commands_checked();
            checks.timing_violations = checker.violation_count();
            checks
                .messages
                .extend(checker.violations().iter().map(ToString::to_string));
        }
        if let Some(pins) = self.pins {
            checks.timing_violations += pins.findings.count;
            checks.messages.extend(pins.findings.messages);
        }
        if let Some(links) = self.links {
            links.finish(&mut checks);
        }
        if let Some(nvrams) = self.nvrams {
            nvrams.finish(&statistics, &mut checks);
        }
        checks.reads_checked = self.scoreboard.reads_checked;
        checks.data_errors = self.scoreboard.findings.count;
        checks.messages.extend(self.scoreboard.findings.messages);
        let shadows = [self.memory].into_iter().chain(self.cache);
        let cosims = shadows.filter_map(|shadow| shadow.lockstep.map(Lockstep::finish));
        Outcome {
            statistics,
            checks,
            cosim: cosims.reduce(Cosim::beside),
            remains: self.remains,
            reached: self.reached,
        }
    }

    /// Adds what the judges and the shadows have kept for themselves.
    fn gather_coverage(&mut self) {
        let at_start = self.pins.iter().flat_map(|it| it.limits_met.clone());
        let on_links = self.links.iter().flat_map(LinkJudge::limits_met);
        let shadows = [&self.memory].into_iter().chain(&self.cache);
        let transitions = shadows.filter_map(|it| it.transitions.as_ref());
        self.reached.extend(
            Goal::limits_of(INITIALISATION, at_start)
                .chain(Goal::limits_of(FRAMES, on_links))
                .chain(transitions.flat_map(|it| it.reached.clone())),
        );
    }

    /// Breaks in the cycle in which the power fails.
    fn follow_power<P>(&mut self, clock: &Clock<'_, P>) -> ControlFlow<()> {
        let Some(cut) = (self.bench.power_cut).filter(|cut| cut.at.0 as i64 == clock.cycle) else {
            return ControlFlow::Continue(());
        };
        let devices = clock.nvram_devices.iter().cloned();
        self.remains = Some(Remains {
            contents: devices
                .map(|it| it.cut_power(clock.now, cut.luck))
                .collect(),
            expected: self.scoreboard.after_power_cut(),
        });
        ControlFlow::Break(())
    }

    /// Tells the checker of a write that doubles the refresh rate, or ends that.
    fn follow_refresh_rate<P>(&mut self, clock: &Clock<'_, P>) {
        if let (Some(checker), Some(access)) = (&mut self.checker, clock.inputs.register)
            && let (Ok(cycle), Some(value)) = (u64::try_from(clock.cycle), access.write)
            && access.address == LinkRegister::DoubleRefresh.address()
            && self.bench.config.is_buffered()
        {
            checker.set_double_refresh(Cycle(cycle), value & 1 != 0);
        }
    }

    /// The first cycle from `cycle` on whose signals are needed for the window.
    fn next_shown(&self, cycle: i64) -> Option<i64> {
        let (window, _) = self.bench.on_cycle.as_ref()?;
        (cycle < window.end).then(|| cycle.max(window.start.saturating_sub(View::WARM_UP)))
    }
}

impl<P: Payload> Observer<P> for Watchers<'_> {
    #[inline(always)]
    fn command(&mut self, command: &Command) {
        if let Some(checker) = &mut self.checker {
            if P::IS_REAL && self.bench.covers {
                (self.reached).extend(Goal::limits_of(COMMANDS, checker.limits_met(command)));
            }
            checker.check(command);
        }
        if self.bench.commands.on_command.is_some() {
            self.bench.commands.push(AnyCommand::Dram(*command));
        }
        if P::IS_REAL
            && let Some(pins) = &mut self.pins
        {
            pins.expect(command);
        }
        if P::IS_REAL
            && let Some(lockstep) = &mut self.memory.lockstep
        {
            lockstep.command(AnyCommand::Dram(*command));
        }
    }

    #[inline]
    fn nvram_command(&mut self, command: &nvram::Command) {
        if let Some(nvrams) = &mut self.nvrams {
            if P::IS_REAL && self.bench.covers {
                (self.reached).extend(Goal::limits_of(NVRAM, nvrams.limits_met(command)));
            }
            nvrams.command(command);
        }
        if self.bench.commands.on_nvram_command.is_some() {
            self.bench.commands.push(AnyCommand::Nvram(*command));
        }
        if let Some(lockstep) = &mut self.memory.lockstep {
            lockstep.command(AnyCommand::Nvram(*command));
        }
    }

    fn order(&mut self, order: &Order) {
        if P::IS_REAL {
            self.scoreboard.order(order);
        }
    }

    #[inline]
    fn request(&mut self, request: &Request<P>) {
        if P::IS_REAL {
            self.scoreboard.request(&Request {
                id: request.id,
                line_address: request.line_address,
                is_write: request.is_write,
                payload: request.payload.to_line(),
            });
        }
    }

    #[inline]
    fn response(&mut self, response: &Response<P>, completion: impl FnOnce() -> Completion) {
        if !P::IS_REAL && self.bench.on_completion.is_none() {
            return;
        }
        let completion = completion();
        if let Some(tap) = &mut self.bench.on_completion {
            tap(&completion);
        }
        if P::IS_REAL {
            let &Response {
                id, is_write, row, ..
            } = response;
            let payload = response.payload.to_line();
            self.scoreboard.response(
                completion.completed,
                &Response {
                    id,
                    is_write,
                    row,
                    payload,
                },
            );
            if let Some(tap) = self.bench.on_read.as_mut().filter(|_| !is_write) {
                tap(&(completion, payload));
            }
        }
    }

    fn next_watched(&self, cycle: i64) -> Option<i64> {
        if self.bench.verilog.is_some() || self.bench.visits_every_cycle {
            return Some(cycle);
        }
        let cut_at = self.bench.power_cut.map(|cut| cut.at.0 as i64);
        self.next_shown(cycle).into_iter().chain(cut_at).min()
    }

    fn clock(&mut self, clock: &Clock<'_, P>) -> ControlFlow<()> {
        if let Some(pins) = &mut self.pins {
            pins.clock(clock);
        }
        if let Some(links) = &mut self.links {
            links.clock(clock);
        }
        if let Some(nvrams) = &mut self.nvrams {
            nvrams.clock(clock);
        }
        self.follow_refresh_rate(clock);
        self.follow_power(clock)?;
        let is_shown = self.next_shown(clock.cycle) == Some(clock.cycle);
        if !is_shown && self.bench.verilog.is_none() && !self.bench.covers {
            return ControlFlow::Continue(());
        }

        let (mut flow, memory) = self.memory.clock(clock, is_shown);
        let mut tops = [memory, &[]];
        if let Some(cache) = &mut self.cache {
            let cache_flow;
            (cache_flow, tops[1]) = cache.clock(clock, is_shown);
            flow = if flow.is_break() { flow } else { cache_flow };
        }
        if is_shown
            && let (Some(view), Some((window, tap))) = (&mut self.view, &mut self.bench.on_cycle)
        {
            let signals = view.show(clock.cycle, &tops);
            if window.contains(&clock.cycle) {
                tap(clock.cycle, signals);
            }
        }
        flow
    }

    fn needs_every_command(&self) -> bool {
        self.bench.commands.on_command.is_some()
    }

    fn skipped(&mut self, clocks: u64, commands: u64) {
        if let Some(checker) = &mut self.checker {
            checker.skip(clocks, commands);
        }
        if let Some(links) = &mut self.links {
            links.skip(clocks);
        }
    }

    fn heartbeat(&mut self, heartbeat: &Heartbeat) -> ControlFlow<()> {
        let pulse = self.bench.on_heartbeat.as_mut();
        pulse.map_or(ControlFlow::Continue(()), |pulse| pulse(heartbeat))
    }
}
