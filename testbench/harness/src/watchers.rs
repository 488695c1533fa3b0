//! Passes what the engine shows on to the judges, the Verilog and the taps.

use std::ops::ControlFlow;

use twindimm_checker::Checker;
use twindimm_controller::fbdimm::LinkRegister;
use twindimm_controller::{Command, Cycle, Payload, Request, Response};
use twindimm_memory::engine::{Clock, Completion, Heartbeat, Observer};
use twindimm_memory::programming;

use crate::in_order::InOrder;
use crate::judges::{LinkJudge, PinJudge, Scoreboard};
use crate::lockstep::Lockstep;
use crate::signals::Probe;
use crate::{Checks, Cosim, Testbench, View, datasheet};

pub(crate) struct Watchers<'a> {
    bench: Testbench<'a>,
    checker: Option<Checker>,
    pins: Option<PinJudge>,
    links: Option<LinkJudge>,
    in_order: InOrder,
    scoreboard: Scoreboard,
    lockstep: Option<Lockstep>,
    probe: Probe,
    view: Option<View>,
}

impl<'a> Watchers<'a> {
    pub(crate) fn new(bench: Testbench<'a>, has_data: bool) -> Self {
        let (config, datasheet) = (bench.config, datasheet(bench.config));
        let parameters = programming::parameters(config);
        let checks_pins = bench.checks_protocol && has_data;
        Self {
            checker: bench.checks_protocol.then(|| Checker::new(&datasheet)),
            pins: checks_pins.then(|| PinJudge::new(&datasheet, parameters)),
            links: (checks_pins && config.is_buffered()).then(|| LinkJudge::new(&datasheet)),
            in_order: InOrder::default(),
            scoreboard: Scoreboard::default(),
            lockstep: bench.verilog.map(|verilog| Lockstep::new(verilog, config)),
            probe: Probe::new(parameters),
            view: bench.on_cycle.as_ref().map(|_| View::new(config, has_data)),
            bench,
        }
    }

    pub(crate) fn finish(self, end: Cycle) -> (Checks, Option<Cosim>) {
        if let Some(tap) = self.bench.on_command {
            self.in_order.finish(tap);
        }
        let mut checks = Checks::default();
        if let Some(mut checker) = self.checker {
            checker.finish(end);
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
        checks.reads_checked = self.scoreboard.reads_checked;
        checks.data_errors = self.scoreboard.findings.count;
        checks.messages.extend(self.scoreboard.findings.messages);
        (checks, self.lockstep.map(Lockstep::finish))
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
            checker.check(command);
        }
        if let Some(tap) = &mut self.bench.on_command {
            self.in_order.push(command, tap);
        }
        if P::IS_REAL
            && let Some(pins) = &mut self.pins
        {
            pins.expect(command);
        }
        if P::IS_REAL
            && let Some(lockstep) = &mut self.lockstep
        {
            lockstep.command(command);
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
        match self.lockstep.is_some() || self.bench.visits_every_cycle {
            true => Some(cycle),
            false => self.next_shown(cycle),
        }
    }

    fn clock(&mut self, clock: &Clock<'_, P>) -> ControlFlow<()> {
        if let Some(pins) = &mut self.pins {
            pins.clock(clock);
        }
        if let Some(links) = &mut self.links {
            links.clock(clock);
        }
        self.follow_refresh_rate(clock);
        let is_shown = self.next_shown(clock.cycle) == Some(clock.cycle);
        if !is_shown && self.lockstep.is_none() {
            return ControlFlow::Continue(());
        }

        let mut ports = self.probe.sample(clock);
        let mut flow = ControlFlow::Continue(());
        if let Some(lockstep) = &mut self.lockstep {
            flow = lockstep.clock(clock.cycle, clock.now, ports);
            if is_shown {
                ports = lockstep.catch_up();
            }
        }
        if is_shown
            && let (Some(view), Some((window, tap))) = (&mut self.view, &mut self.bench.on_cycle)
        {
            let signals = view.show(clock.cycle, ports);
            if window.contains(&clock.cycle) {
                tap(clock.cycle, signals);
            }
        }
        flow
    }

    fn needs_every_command(&self) -> bool {
        self.bench.on_command.is_some()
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
