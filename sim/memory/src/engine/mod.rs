//! Runs a client's requests through the Rust twin, jumping over the cycles in which nothing happens.
//!
//! The payload type chooses between two kinds of run. With [`Line`](twindimm_controller::Line),
//! data travels over the pins to the device models and back. With `()`, there is only timing.

mod any_top;
mod boot;
mod cache_front;
mod cached;
mod client;
mod dram;
mod faults;
mod firmware;
mod hardware;
mod heartbeat;
mod idle;
mod latencies;
mod ledger;
mod observer;
mod orders;
mod record;
mod register_plan;
mod replay;
mod statistics;
mod step;
mod visit;
mod wear;
mod wires;

use std::marker::PhantomData;
use std::ops::ControlFlow;

use twindimm_controller::fbdimm::Fault;
use twindimm_controller::{Cycle, Payload, RegisterAccess};
use twindimm_traces::input::InputError;

use crate::Config;
use crate::activity::PageMoves;
use crate::cache::Setup;
use crate::device::NvramContents;
use crate::heat::Thermal;
use any_top::{AnyTop, with_top};
use cached::Cached;
pub use client::{Access, Client, pattern};
use dram::Dram;
use faults::Faults;
use firmware::Firmware;
pub use hardware::Twin;
use hardware::{Awaited, Hardware};
pub use heartbeat::HANG_CYCLES;
use heartbeat::HEARTBEAT_CYCLES;
pub use latencies::Latencies;
use ledger::Ledger;
pub use observer::{Clock, Completion, Heartbeat, Observer};
use record::Record;
use register_plan::RegisterPlan;
pub use replay::Replay;
pub use statistics::{Ending, LinkErrors, Statistics, Traffic};
use wires::{Offers, Wires};

/// What a run is given beside its requests.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Extras<'a> {
    /// Accesses to the register port, beside the configuration's own.
    pub registers: &'a [(Cycle, RegisterAccess)],
    /// Bits to flip on an FB-DIMM link, beside those of the configured error rate.
    pub faults: &'a [(Cycle, Fault)],
    /// What the NVRAMs hold as the power comes on. Those left out are new.
    pub contents: &'a [NvramContents],
    /// The cache's faults and tables. A configuration with a cache needs them.
    pub cache: Option<&'a Setup>,
}

impl Extras<'_> {
    /// Whether any bit flips in a run of `config`. Such a run needs a real payload.
    pub fn flips_bits(&self, config: &Config) -> bool {
        config.is_buffered() && (config.fbdimm.bit_error_rate > 0.0 || !self.faults.is_empty())
    }
}

/// Initialises the memory, then runs until the last request is answered and the last move is over.
///
/// # Panics
///
/// If `config` does not pass [`Config::validate_for_controller`], or bits flip with no payload, or
/// the client gives an order that is not legal or lies beyond the capacity, or a cache has no set-up.
pub fn run<P: Payload>(
    config: &Config,
    extras: Extras<'_>,
    client: &mut impl Client,
    observer: &mut impl Observer<P>,
) -> Result<Statistics, InputError> {
    assert!(
        P::IS_REAL || !extras.flips_bits(config),
        "only frames with data have bits to flip"
    );
    if !config.cache.enabled {
        let wires = Wires::new(config, extras.contents, P::IS_REAL);
        let plan = RegisterPlan::new(config, extras, Cycle(0));
        return with_top!(AnyTop::<P>::new(config), top => {
            Engine::new(config, top, wires, plan, extras, client, observer).finish()
        });
    }
    let setup = extras.cache.expect("a cache needs its set-up");
    let wires = match P::IS_REAL {
        true => boot::with_selectors(config, setup),
        false => Wires::new(config, &[], false),
    };
    // The memory starts last, since cycle 0 is the first after its initialisation.
    let firmware = Firmware::new(config, setup);
    let plan = RegisterPlan::new(config, extras, firmware.ready_at());
    let top = Cached::new(config, setup, firmware.starting_at(plan.origin));
    Engine::new(config, top, wires, plan, extras, client, observer).finish()
}

type Step<T = ()> = ControlFlow<Result<Ending, InputError>, T>;

/// Inside, cycles count from reset. Clients and observers count from `origin`.
struct Engine<'a, P, H, C, O> {
    config: &'a Config,
    controller: H,
    payload: PhantomData<P>,
    wires: Wires,
    client: &'a mut C,
    observer: &'a mut O,
    registers: RegisterPlan,
    faults: Faults,
    /// If so, a command counts when it is at the pins, and not when it is picked.
    can_lose_commands: bool,
    thermal: Option<Thermal>,
    ledger: Ledger,
    record: Record,
    page_moves: PageMoves,
    /// Whether the client has yet to hear that its last order is done.
    has_order: bool,

    origin: Cycle,
    /// The next cycle to tick.
    now: Cycle,
    visit_at: Cycle,
    heartbeat_at: Cycle,
    /// The next reading of the temperatures, from the origin.
    sample_at: Cycle,
}

impl<'a, P: Payload, H: Hardware<P>, C: Client, O: Observer<P>> Engine<'a, P, H, C, O> {
    fn new(
        config: &'a Config,
        controller: H,
        wires: Wires,
        registers: RegisterPlan,
        extras: Extras<'_>,
        client: &'a mut C,
        observer: &'a mut O,
    ) -> Self {
        let thermal = Thermal::new(config);
        Self {
            config,
            controller,
            payload: PhantomData,
            wires,
            client,
            observer,
            faults: Faults::new(config, extras.faults),
            can_lose_commands: extras.flips_bits(config),
            sample_at: thermal.as_ref().map_or(Cycle::NEVER, Thermal::next_sample),
            thermal,
            ledger: Ledger::new(config),
            record: Record::new(config),
            page_moves: PageMoves::default(),
            has_order: false,
            origin: registers.origin,
            now: Cycle(0),
            visit_at: Cycle(0),
            heartbeat_at: registers.origin + HEARTBEAT_CYCLES,
            registers,
        }
    }

    #[inline(never)]
    fn finish(mut self) -> Result<Statistics, InputError> {
        let ending = match self.run() {
            ControlFlow::Continue(()) => Ending::Finished,
            ControlFlow::Break(ending) => ending?,
        };
        let activity = self.record.activity.totals(self.end());
        Ok(Statistics {
            ending,
            traffic: self.ledger.traffic,
            link_errors: LinkErrors {
                injected: self.faults.injected,
                replays: self.controller.dram().map_or(0, Dram::replays),
            },
            temperatures: self.thermal.map(|thermal| thermal.finish(&activity)),
            activity,
            nvrams: self.record.nvram_totals(self.controller.nvrams()),
            page_moves: self.page_moves,
            cache: self.controller.cached().map(Cached::totals),
        })
    }

    fn run(&mut self) -> Step {
        self.tick_until(self.origin)?;
        loop {
            self.take_responses();
            self.report_order();
            if self.is_at_rest() {
                match self.client.next().map(|it| it.at.min(self.client.alarm())) {
                    None => break,
                    Some(Cycle::NEVER) => return self.hung(),
                    Some(at) => self.idle_until(self.origin + at.0)?,
                }
            }
            if self.now >= self.alarm_at() {
                self.client.wake(Cycle(self.now - self.origin));
            }
            if self.now >= self.heartbeat_at {
                self.heartbeat(self.client.next().is_none())?;
            }
            self.step()?;
        }
        self.rest_until(self.origin + self.client.ends_at().0)?;
        self.record.is_closed = true;
        self.tick_until(self.origin + self.end().0)
    }

    /// The run's length so far.
    fn end(&self) -> Cycle {
        self.record
            .end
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
            let map = || self.controller.dram().map(|dram| dram.address_map());
            let ledger = &self.ledger;
            self.observer
                .response(&response, || ledger.completion(&response, at, map()));
            let number = self.ledger.responded(&response, at);
            self.client.responded(at, response.is_write);
            self.client.completed(at, number);
        }
    }
}
