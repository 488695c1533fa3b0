//! Runs a client's requests through the Rust twin, jumping over the cycles in which nothing happens.
//!
//! The payload type chooses between two kinds of run. With [`Line`](twindimm_controller::Line),
//! data travels over the pins to the device models and back. With `()`, there is only timing.

mod client;
mod idle;
mod ledger;
mod observer;
mod register_plan;
mod replay;
mod statistics;

use std::ops::ControlFlow;

use twindimm_controller::dram::{Controller, Inputs, Pins};
use twindimm_controller::{Command, Cycle, Payload, RegisterAccess, Request};
use twindimm_traces::input::InputError;

use crate::activity::Activity;
use crate::device::Devices;
use crate::{Config, programming};
pub use client::{Access, Client, pattern};
use ledger::Ledger;
pub use observer::{Clock, Completion, Heartbeat, Observer};
use register_plan::RegisterPlan;
pub use replay::Replay;
pub use statistics::{Ending, Latencies, Statistics, Traffic};

/// No legal configuration leaves waiting requests unanswered for a tenth of this.
pub const HANG_CYCLES: u64 = 200_000;
const HEARTBEAT_CYCLES: u64 = 1 << 16;

/// Initialises the memory, then runs until the last request is answered.
///
/// `extra_registers` are made in their cycles, beside the configuration's own changes.
///
/// # Panics
///
/// If `config` does not pass [`Config::validate_for_controller`].
pub fn run<P: Payload>(
    config: &Config,
    extra_registers: &[(Cycle, RegisterAccess)],
    client: &mut impl Client,
    observer: &mut impl Observer<P>,
) -> Result<Statistics, InputError> {
    let mut engine = Engine::new(config, extra_registers, client, observer);
    let ending = match engine.run() {
        ControlFlow::Continue(()) => Ending::Finished,
        ControlFlow::Break(ending) => ending?,
    };
    Ok(Statistics {
        ending,
        activity: engine.activity.totals(engine.end()),
        traffic: engine.ledger.traffic,
    })
}

type Step<T = ()> = ControlFlow<Result<Ending, InputError>, T>;

#[inline(always)]
fn inputs<P: Payload>(
    request: Option<Request<P>>,
    register: Option<RegisterAccess>,
    read_data: &[Option<u128>],
) -> Inputs<'_, P> {
    let mut inputs = Inputs::default();
    (inputs.request, inputs.register, inputs.read_data) = (request, register, read_data);
    inputs
}

/// Inside, cycles count from reset. Clients and observers count from `origin`.
struct Engine<'a, P, C, O> {
    controller: Controller<P>,
    pins: Vec<Pins>,
    devices: Vec<Devices>,
    read_data: Vec<Option<u128>>,
    client: &'a mut C,
    observer: &'a mut O,
    registers: RegisterPlan,
    ledger: Ledger,
    activity: Activity,

    origin: Cycle,
    /// The next cycle to tick.
    now: Cycle,
    /// The next cycle that needs a register access or is watched.
    visit_at: Cycle,
    heartbeat_at: Cycle,
    /// The cycle after the last command, from the origin.
    commands_end: Cycle,
    /// Set at the end, while the last commands make their way to the pins.
    is_draining: bool,
}

impl<'a, P: Payload, C: Client, O: Observer<P>> Engine<'a, P, C, O> {
    fn new(
        config: &Config,
        extra_registers: &[(Cycle, RegisterAccess)],
        client: &'a mut C,
        observer: &'a mut O,
    ) -> Self {
        let registers = RegisterPlan::new(config, extra_registers);
        let channels = if P::IS_REAL {
            config.memory.channels as u8
        } else {
            0
        };
        let devices =
            (0..channels).map(|channel| Devices::new(channel, config.memory.ranks as usize));
        Self {
            controller: Controller::new(programming::parameters(config)),
            pins: vec![Pins::default(); config.memory.channels as usize],
            devices: devices.collect(),
            read_data: vec![None; channels.into()],
            client,
            observer,
            ledger: Ledger::new(programming::capacity_in_lines(config)),
            activity: Activity::new(config),
            origin: registers.origin,
            now: Cycle(0),
            visit_at: Cycle(0),
            heartbeat_at: registers.origin + HEARTBEAT_CYCLES,
            commands_end: Cycle(0),
            is_draining: false,
            registers,
        }
    }

    fn run(&mut self) -> Step {
        self.tick_until(self.origin)?;
        loop {
            self.take_responses();
            if self.ledger.outstanding == 0 {
                match self.client.next() {
                    None => break,
                    Some(access) if access.at == Cycle::NEVER => return self.hung(),
                    Some(access) => self.idle_until(self.origin + access.at.0)?,
                }
            }
            if self.now >= self.heartbeat_at {
                self.heartbeat()?;
            }
            self.step()?;
        }
        let ends_at = self.origin + self.client.ends_at().0;
        self.idle_until(ends_at)?;
        self.tick_until(ends_at)?;
        self.is_draining = true;
        self.tick_until(self.origin + self.end().0)
    }

    /// The run's length so far.
    fn end(&self) -> Cycle {
        self.commands_end
            .max(Cycle(self.now.0.saturating_sub(self.origin.0)))
    }

    /// Responses need no tick of their own, so they are collected on the way.
    #[inline]
    fn take_responses(&mut self) {
        while self.controller.response_at() < self.now {
            let at = self
                .client
                .ready_from(Cycle(self.controller.response_at() - self.origin));
            if self.origin + at.0 >= self.now {
                break;
            }
            let response = self.controller.take_response(self.origin + at.0);
            let (ledger, map) = (&self.ledger, self.controller.address_map());
            self.observer
                .response(&response, || ledger.completion(&response, at, map));
            self.ledger.responded(&response, at);
            self.client.responded(at, response.is_write);
        }
    }

    /// Ticks the present cycle and the quiet ones after it, and moves on to the next that matters.
    #[inline(always)]
    fn step(&mut self) -> Step {
        let (now, origin) = (self.now, self.origin);
        let register = if self.is_visit() {
            self.visit(self.offer().map(|access| self.request(&access)))?
        } else {
            None
        };

        let mut taken = None;
        if now >= self.controller.request_ready_at()
            && let Some(access) = self.offer()
        {
            let at = Cycle(now - origin);
            let request = taken.insert(self.request(&access));
            self.observer.request(request);
            self.ledger.accepted(&access, at);
            if let Err(error) = self.client.accepted(at) {
                return ControlFlow::Break(Err(error));
            }
        }

        let offer_at = self
            .client
            .next()
            .map(|access| access.at)
            .filter(|&at| at != Cycle::NEVER);
        let offer_at = offer_at.map(|at| origin + at.0);
        // The controller stops by itself once a request that it holds can move on.
        let is_holding = taken.is_some() || now < self.controller.request_ready_at();
        let quiet_until = match offer_at {
            Some(_) if is_holding => self.visit_at,
            Some(at) => at.min(self.visit_at),
            None => now,
        };
        let last = self.run_controller(taken, register, quiet_until);

        let client_at = match offer_at {
            Some(at) => at.max(self.controller.request_ready_at()),
            // The client waits for a response, to go on or to finish.
            None => self.controller.response_at() + 1,
        };
        let next = self.controller.next_event().min(self.visit_at);
        self.now = next.min(client_at).max(last + 1);
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn offer(&self) -> Option<Access> {
        self.client
            .next()
            .filter(|access| self.now >= self.origin + access.at.0)
    }

    #[inline(always)]
    fn request(&self, access: &Access) -> Request<P> {
        self.ledger.request(access, || self.client.line())
    }

    /// Ticks the cycles before `until` that need it, with no request on offer.
    fn tick_until(&mut self, until: Cycle) -> Step {
        while self.now < until {
            if self.now >= self.heartbeat_at {
                self.heartbeat()?;
            }
            let register = if self.is_visit() {
                self.visit(None)?
            } else {
                None
            };
            self.run_controller(None, register, until.min(self.visit_at));
            self.now = self.controller.next_event().min(self.visit_at).min(until);
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn run_controller(
        &mut self,
        request: Option<Request<P>>,
        register: Option<RegisterAccess>,
        quiet_until: Cycle,
    ) -> Cycle {
        let inputs = &inputs(request, register, &self.read_data);
        self.controller.run(
            self.now,
            inputs,
            quiet_until,
            #[inline(always)]
            |command| {
                if !self.is_draining {
                    let cycle = Cycle(command.cycle - self.origin);
                    let command = Command { cycle, ..command };
                    self.commands_end = cycle + 1;
                    self.activity.record(&command);
                    self.observer.command(&command);
                }
            },
        )
    }

    #[inline(always)]
    fn is_visit(&self) -> bool {
        P::IS_REAL || self.now >= self.visit_at
    }

    /// Clocks the devices, shows the observer this cycle, and returns its register access.
    #[inline(never)]
    fn visit(&mut self, request: Option<Request<P>>) -> Step<Option<RegisterAccess>> {
        for (channel, pins) in self.pins.iter_mut().enumerate() {
            *pins = self.controller.pins(self.now, channel);
            if let Some(devices) = self.devices.get_mut(channel) {
                self.read_data[channel] = devices.clock(self.now, pins);
            }
        }
        let inputs = inputs(request, self.registers.take(self.now), &self.read_data);
        let cycle = self.now.0 as i64 - self.origin.0 as i64;
        let is_ready = |cycle| self.client.ready_from(Cycle(cycle)) == Cycle(cycle);
        let clock = Clock {
            cycle,
            now: self.now,
            controller: &self.controller,
            inputs: &inputs,
            response_ready: u64::try_from(cycle).is_ok_and(is_ready),
            pins: &self.pins,
            devices: &self.devices,
        };
        self.observer
            .clock(&clock)
            .map_break(|()| Ok(Ending::Stopped))?;

        let watched = self.observer.next_watched(cycle + 1);
        let watched_at = watched.map_or(Cycle::NEVER, |cycle| {
            Cycle(self.origin.0.saturating_add_signed(cycle))
        });
        self.visit_at = watched_at.min(self.registers.next_at()).max(self.now + 1);
        ControlFlow::Continue(inputs.register)
    }

    #[cold]
    fn hung(&self) -> Step {
        let since = self.ledger.progress_at;
        ControlFlow::Break(Ok(Ending::Hung { since }))
    }

    #[cold]
    fn heartbeat(&mut self) -> Step {
        self.heartbeat_at = self.now + HEARTBEAT_CYCLES;
        let cycle = Cycle(self.now - self.origin);
        if self.ledger.outstanding > 0 && cycle - self.ledger.progress_at > HANG_CYCLES {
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
