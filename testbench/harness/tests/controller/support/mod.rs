//! Short ways to write configurations and requests, and to run them.

pub(crate) mod manual;
mod run;
mod shown;
pub(crate) mod vcd;
mod waves;

use std::collections::BTreeMap;
use std::io::Cursor;
use std::sync::{Mutex, OnceLock};

use twindimm_controller::dram::{Controller, Register};
use twindimm_controller::{Build, Cycle, Inputs, RegisterAccess};
use twindimm_harness::{Script, ScriptedRequest, Stalls, Verilog};
use twindimm_memory::{Config, config, programming};
use twindimm_traces::generate::{Generator, Kind, Parameters};
use twindimm_traces::input::{InputError, Lines};
use twindimm_traces::{ReadOptions, Trace};
use twindimm_verilator::Sources;

pub(crate) use run::{Run, lockstep, model, spacing, with_data};
pub(crate) use shown::Shown;
pub(crate) use waves::Waves;

pub(crate) const PRESETS: [&str; 4] = ["ddr2-400", "ddr2-533", "ddr2-667", "ddr2-800"];

/// Keeps CKE high, unless a later setting says otherwise.
pub(crate) const NO_SLEEP: &str = "power.power_down_timeout=off power.self_refresh_timeout=off";

/// `preset` with a short power-up, and the space-separated `KEY=VALUE`s of `settings` over it.
pub(crate) fn configure(preset: &str, settings: &str) -> Config {
    let sets = format!("timing.t_power_up_ns=100 {settings}");
    let sets: Vec<String> = sets.split_whitespace().map(str::to_owned).collect();
    config::load_for_controller(preset, None, &sets).unwrap_or_else(|error| panic!("{error}"))
}

pub(crate) fn ddr2_667(settings: &str) -> Config {
    configure("ddr2-667", settings)
}

/// As [`ddr2_667`], but with no idle timeouts other than those of `settings`.
pub(crate) fn awake(settings: &str) -> Config {
    ddr2_667(&format!("{NO_SLEEP} {settings}"))
}

/// The `KEY=VALUE`s of `settings`, for the NVRAM called `name`.
pub(crate) fn of_nvram(name: &str, settings: &str) -> String {
    let each = settings.split_whitespace();
    each.map(|setting| format!("nvram.{name}.{setting} "))
        .collect()
}

/// The settings of the second DDR2 build. Each build takes a while, so there is no third.
pub(crate) const WIDE: &str = "memory.channels=2 memory.ranks=3 controller.queue_depth=12";

/// The Verilog for `config`, which all tests share. Each size takes a while to build, so use few.
pub(crate) fn verilog(config: &Config) -> &'static Verilog {
    let memory = built(programming::build(config));
    match programming::cache_build(config) {
        Some(cache) => Box::leak(Box::new(memory.clone().behind(built(cache).clone()))),
        None => memory,
    }
}

pub(crate) fn built(build: Build) -> &'static Verilog {
    static BUILDS: Mutex<BTreeMap<Build, &OnceLock<Verilog>>> = Mutex::new(BTreeMap::new());
    let shared =
        *(BUILDS.lock().unwrap().entry(build)).or_insert_with(|| Box::leak(Box::default()));
    shared.get_or_init(|| {
        Verilog::build(&Sources::embedded(), build, || {}).unwrap_or_else(|error| panic!("{error}"))
    })
}

/// The Rust twin, driven through its register port until it is ready.
pub(crate) fn initialised(config: &Config) -> Controller<()> {
    let mut controller = Controller::new(programming::parameters(config));
    let start = (Register::Start.address(), 1);
    let mut writes = programming::registers(config).into_iter().chain([start]);
    for now in 0..100_000 {
        let mut inputs = Inputs::default();
        inputs.register = writes.next().map(|(address, value)| RegisterAccess {
            address,
            write: Some(value),
        });
        controller.tick(Cycle(now), &inputs, &mut |_| {});
        if controller.is_ready() {
            return controller;
        }
    }
    panic!("initialisation does not end");
}

/// A byte address under the presets' map.
pub(crate) const fn address(rank: u64, bank: u64, row: u64, line: u64) -> u64 {
    (((row * 2 + rank) * 8 + bank) * 128 + line) * 64
}

pub(crate) fn read(at: u64, address: u64) -> ScriptedRequest {
    ScriptedRequest::read(at, address)
}

pub(crate) fn write(at: u64, address: u64) -> ScriptedRequest {
    ScriptedRequest::write(at, address)
}

/// `count` reads that go round one row of rank 0, as fast as they are taken.
pub(crate) fn row_hits(count: u64) -> Vec<ScriptedRequest> {
    let hit = |index| read(0, address(0, 0, 1, index % 128));
    (0..count).map(hit).collect()
}

/// `count` requests over 2 GiB, as fast as they are taken.
pub(crate) fn saturating(kind: Kind, count: u64, write_fraction: f64) -> Vec<ScriptedRequest> {
    let mut parameters = Parameters::default();
    parameters.requests = count;
    parameters.footprint_bytes = 2 << 30;
    parameters.write_fraction = write_fraction;
    let records = Generator::new(kind, &parameters).unwrap();
    records
        .map(|record| match record.is_write {
            true => write(0, record.address),
            false => read(0, record.address),
        })
        .collect()
}

/// Saturating random traffic, with two reads to a write.
pub(crate) fn random(count: u64) -> Vec<ScriptedRequest> {
    saturating(Kind::Random, count, 1.0 / 3.0)
}

/// A client that is always ready for a response.
pub(crate) fn script(requests: &[ScriptedRequest]) -> Script<'_> {
    Script::new(requests, Stalls::default())
}

/// `text`, as the trace file `app.trace`.
pub(crate) fn trace(text: &str) -> Result<Trace, InputError> {
    let lines = Lines::from_reader("app.trace", Cursor::new(text.to_owned()))?;
    Trace::from_lines(lines, &ReadOptions::default())
}
