//! One run: the controller, a client, and whichever judges and taps are wanted.

use std::ops::{ControlFlow, Range};

use twindimm_controller::fbdimm::Fault;
use twindimm_controller::{Command, Cycle, Line, Payload, RegisterAccess, nvram};
use twindimm_memory::cache::{FaultMap, Setup};
use twindimm_memory::engine::{self, Client, Completion, Ending, Extras, Heartbeat, Statistics};
use twindimm_memory::{Config, programming};
use twindimm_traces::input::InputError;

use crate::cache_setup::{Prepared, tested};
use crate::in_order::InOrder;
use crate::watchers::Watchers;
use crate::{Checks, Cosim, PowerCut, Reached, Remains, Verilog};

/// What a run counted, and what its judges found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Requests, latencies, commands and power states.
    pub statistics: Statistics,
    /// The protocol checker's and the scoreboard's findings.
    pub checks: Checks,
    /// How the twins compared, if the Verilog ran.
    pub cosim: Option<Cosim>,
    /// What was left, if the power was cut.
    pub remains: Option<Remains>,
    /// Empty unless [`Testbench::cover`] asked for it.
    pub reached: Reached,
}

impl Outcome {
    /// Why the run failed, in a few lines; `None` if it did not.
    pub fn failure(&self) -> Option<String> {
        const SHOWN: usize = 10;
        let mut lines = Vec::new();
        if let Some(mismatch) = self
            .cosim
            .as_ref()
            .and_then(|cosim| cosim.mismatch.as_ref())
        {
            lines.push(mismatch.to_string());
        }
        let Statistics {
            traffic,
            activity,
            link_errors,
            ..
        } = &self.statistics;
        let waiting = traffic.reads() + traffic.writes() - traffic.completed();
        let end = activity.end;
        match self.statistics.ending {
            Ending::Hung { since } if waiting == 0 => lines.push(format!(
                "hang: from cycle {since} to {end} the hardware neither took a request nor came to rest"
            )),
            Ending::Hung { since } => lines.push(format!(
                "hang: {waiting} requests waited from cycle {since} to {end}, and none was answered"
            )),
            Ending::LinkFailed { channel } => lines.push(format!(
                "link failure: channel {channel} kept failing its CRC and was given up at cycle \
                 {end}, after {} replays in all; requests under way: {waiting}",
                link_errors.replays
            )),
            _ => {}
        }
        lines.extend(self.checks.messages.iter().take(SHOWN).cloned());
        let found = self.checks.timing_violations + self.checks.data_errors;
        if found > SHOWN as u64 {
            lines.push(format!("and {} more", found - SHOWN as u64));
        }
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}

pub(crate) type Tap<'a, T> = Box<dyn FnMut(&T) + 'a>;
pub(crate) type WaveTap<'a> = Box<dyn FnMut(i64, &[u32]) + 'a>;
pub(crate) type Pulse<'a> = Box<dyn FnMut(&Heartbeat) -> ControlFlow<()> + 'a>;

/// The set-up of a run. At first it has the protocol checker and no Verilog. It has data only if an
/// NVRAM compares its writes, since their energy depends on it.
#[must_use]
pub struct Testbench<'a> {
    pub(crate) config: &'a Config,
    pub(crate) checks_protocol: bool,
    has_data: bool,
    pub(crate) visits_every_cycle: bool,
    pub(crate) covers: bool,
    pub(crate) verilog: Option<&'a Verilog>,
    extras: Extras<'a>,
    fault_map: Option<&'a FaultMap>,
    pub(crate) power_cut: Option<PowerCut>,
    pub(crate) earlier: Option<&'a Remains>,
    pub(crate) commands: InOrder<'a>,
    pub(crate) on_completion: Option<Tap<'a, Completion>>,
    pub(crate) on_read: Option<Tap<'a, (Completion, Line)>>,
    pub(crate) on_cycle: Option<(Range<i64>, WaveTap<'a>)>,
    pub(crate) on_heartbeat: Option<Pulse<'a>>,
}

impl<'a> Testbench<'a> {
    /// A testbench for `config`, which must pass [`Config::validate_for_controller`].
    pub fn new(config: &'a Config) -> Self {
        Self {
            config,
            checks_protocol: true,
            has_data: config.nvrams().any(|(_, nvram)| nvram.compare_writes),
            visits_every_cycle: false,
            covers: false,
            verilog: None,
            extras: Extras::default(),
            fault_map: None,
            power_cut: None,
            earlier: None,
            commands: InOrder::default(),
            on_completion: None,
            on_read: None,
            on_cycle: None,
            on_heartbeat: None,
        }
    }

    /// Whether the protocol checker watches.
    pub fn check_protocol(mut self, is_on: bool) -> Self {
        self.checks_protocol = is_on;
        self
    }

    /// Whether data flows to the device models and back, under the scoreboard.
    pub fn carry_data(mut self, is_on: bool) -> Self {
        self.has_data = is_on;
        self
    }

    /// Ticks through every cycle instead of jumping. The results are the same.
    pub fn tick_every_cycle(mut self) -> Self {
        self.visits_every_cycle = true;
        self
    }

    /// Records functional coverage, which brings data and every cycle with it.
    pub fn cover(mut self) -> Self {
        self.covers = true;
        self.tick_every_cycle()
    }

    /// Runs the Verilog in lockstep, which brings data and every cycle with it.
    ///
    /// # Panics
    ///
    /// Unless it was built for [`programming::build`] of the configuration, and is
    /// [behind](Verilog::behind) its [`programming::cache_build`].
    pub fn lockstep(mut self, verilog: &'a Verilog) -> Self {
        assert_eq!(verilog.map.build, programming::build(self.config));
        let cache = verilog.cache.as_ref().map(|cache| cache.map.build);
        assert_eq!(cache, programming::cache_build(self.config));
        self.verilog = Some(verilog);
        self
    }

    /// Makes these accesses to the register port, beside the configuration's own.
    pub fn access_registers(mut self, accesses: &'a [(Cycle, RegisterAccess)]) -> Self {
        self.extras.registers = accesses;
        self
    }

    /// Flips these bits on the FB-DIMM links, which brings data with it.
    pub fn inject(mut self, faults: &'a [(Cycle, Fault)]) -> Self {
        self.extras.faults = faults;
        self
    }

    /// Gives the cache's SRAM these faults, in place of those that the configuration generates.
    pub fn fault_map(mut self, faults: &'a FaultMap) -> Self {
        self.fault_map = Some(faults);
        self
    }

    /// Gives it these faults and these tables, right or wrong, with no self-test.
    pub fn cache_setup(mut self, setup: &'a Setup) -> Self {
        self.extras.cache = Some(setup);
        self
    }

    /// Stops the run with a power cut, if it lasts that long. That brings data with it.
    ///
    /// # Panics
    ///
    /// If the memory has DRAM or a cache, which would keep nothing.
    pub fn cut_power(mut self, cut: PowerCut) -> Self {
        let is_volatile = self.config.has_dram() || self.config.cache.enabled;
        assert!(!is_volatile, "only an NVRAM outlasts a power cut");
        self.power_cut = Some(cut);
        self
    }

    /// Starts from what a power cut left of the same memory. That brings data with it.
    ///
    /// # Panics
    ///
    /// If the memory has a cache, since [`Self::cut_power`] takes none.
    pub fn after(mut self, remains: &'a Remains) -> Self {
        assert!(
            !self.config.cache.enabled,
            "only an NVRAM outlasts a power cut"
        );
        (self.earlier, self.extras.contents) = (Some(remains), remains.contents());
        self
    }

    /// Gets every command to the DRAM, in cycle order.
    pub fn on_command(mut self, tap: impl FnMut(&Command) + 'a) -> Self {
        self.commands.on_command = Some(Box::new(tap));
        self
    }

    /// Gets every command to an NVRAM, in cycle order, and after the DRAM's of that cycle.
    pub fn on_nvram_command(mut self, tap: impl FnMut(&nvram::Command) + 'a) -> Self {
        self.commands.on_nvram_command = Some(Box::new(tap));
        self
    }

    /// Gets every request as it is answered.
    pub fn on_completion(mut self, tap: impl FnMut(&Completion) + 'a) -> Self {
        self.on_completion = Some(Box::new(tap));
        self
    }

    /// Gets every read and its data, in a run that carries data.
    pub fn on_read(mut self, tap: impl FnMut(&(Completion, Line)) + 'a) -> Self {
        self.on_read = Some(Box::new(tap));
        self
    }

    /// Gets each cycle of `window` and its signals, laid out as [`View::new`](crate::View::new)
    /// says. They are the Verilog's if that runs. Initialisation has negative cycles.
    pub fn on_cycle(mut self, window: Range<i64>, tap: impl FnMut(i64, &[u32]) + 'a) -> Self {
        self.on_cycle = Some((window, Box::new(tap)));
        self
    }

    /// Is called every so many cycles, and can stop the run.
    pub fn on_heartbeat(mut self, pulse: impl FnMut(&Heartbeat) -> ControlFlow<()> + 'a) -> Self {
        self.on_heartbeat = Some(Box::new(pulse));
        self
    }

    /// Whether [`Self::on_cycle`] brings data with it. Only data moves the pins behind an AMB, and
    /// those of a cache's SRAM.
    pub fn shows_only_data(config: &Config) -> bool {
        config.is_buffered() || config.cache.enabled
    }

    /// Runs until the client's last request is answered, or the twins differ, or nothing moves.
    pub fn run(self, client: &mut impl Client) -> Result<Outcome, InputError> {
        let needs_frames = self.on_cycle.is_some() && Self::shows_only_data(self.config)
            || self.extras.flips_bits(self.config);
        let needs_cells = self.power_cut.is_some() || self.earlier.is_some();
        let is_probed = self.verilog.is_some() || self.covers;
        match self.has_data || is_probed || needs_frames || needs_cells {
            true => self.run_with::<Line>(client),
            false => self.run_with::<()>(client),
        }
    }

    fn run_with<P: Payload>(self, client: &mut impl Client) -> Result<Outcome, InputError> {
        let (config, mut extras) = (self.config, self.extras);
        let prepared = self.prepare_cache(P::IS_REAL);
        extras.cache = extras.cache.or(prepared.as_ref().map(|it| &it.setup));
        let mut watchers = Watchers::new(self, extras.cache, P::IS_REAL);
        let statistics = engine::run::<P>(config, extras, client, &mut watchers)?;
        let mut outcome = watchers.finish(statistics);
        if let Some(prepared) = prepared {
            prepared.report(&mut outcome);
        }
        Ok(outcome)
    }

    /// `None` unless a cache lacks its set-up. Without data there are no cells to test.
    fn prepare_cache(&self, has_data: bool) -> Option<Prepared> {
        let cache =
            Some(&self.config.cache).filter(|it| it.enabled && self.extras.cache.is_none())?;
        let faults = (self.fault_map.cloned()).unwrap_or_else(|| FaultMap::generate(cache));
        Some(match has_data {
            true => tested(
                self.config,
                faults,
                self.verilog.and_then(|it| it.cache.as_deref()),
                self.covers,
            ),
            false => Prepared::untested(self.config, faults),
        })
    }
}
