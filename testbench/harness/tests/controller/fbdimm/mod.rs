//! What the FB-DIMM controller and its AMBs do, on `fbdimm-800`.
//!
//! In clocks of 2.5 ns, that has CL 6, WL 5, tRCD 6, tRP 6, tRFC 30 and tREFI 3120. A frame takes
//! one clock through an AMB, and every 41st is a sync frame.

mod bandwidth;
mod cooling;
mod diagrams;
mod drawing;
mod ending;
mod errors;
mod failure;
mod idle;
mod latency;
mod registers;
mod vcd;

use twindimm_controller::fbdimm::{Direction, Fault};
use twindimm_controller::{Cycle, RegisterAccess};
use twindimm_harness::{ScriptedRequest, Testbench};
use twindimm_memory::Config;

use crate::support::{NO_SLEEP, Run, Waves, configure, verilog};

const DIMMS: u64 = 8;
const T_REFI: u64 = 3120;
const SYNC_INTERVAL: u64 = 41;
const CLOCK_NS: f64 = 2.5;

const VARIABLE: &str = "fbdimm.latency_mode=variable";
/// Two clocks through each AMB.
const SLOW: &str = "fbdimm.pass_through_ns=3.9";

fn fbdimm_800(settings: &str) -> Config {
    configure("fbdimm-800", settings)
}

/// As [`fbdimm_800`], but with no idle timeouts other than those of `settings`.
fn awake(settings: &str) -> Config {
    fbdimm_800(&format!("{NO_SLEEP} {settings}"))
}

/// A byte address under the preset's map.
const fn address(rank: u64, bank: u64, row: u64, line: u64) -> u64 {
    (((rank * 8192 + row) * 4 + bank) * 128 + line) * 64
}

/// A line of one row in a DIMM's first rank.
const fn line_on(dimm: u64, line: u64) -> u64 {
    address(2 * dimm, 0, 1, line)
}

/// Flips one bit on the wires to the north of `dimm`.
fn flip(at: u64, dimm: u8, direction: Direction, bit: u32) -> (Cycle, Fault) {
    (Cycle(at), Fault::at(0, dimm).flipping(direction, bit))
}

fn set(at: u64, address: u16, value: u32) -> (Cycle, RegisterAccess) {
    let write = Some(value);
    (Cycle(at), RegisterAccess { address, write })
}

fn get(at: u64, address: u16) -> (Cycle, RegisterAccess) {
    let write = None;
    (Cycle(at), RegisterAccess { address, write })
}

/// The name of one of a DIMM's signals.
fn of_dimm(dimm: u64, signal: &str) -> String {
    format!("channel0.dimm{dimm}.{signal}")
}

/// Runs `bench`, and returns what each of `accesses` that only reads got.
#[track_caller]
fn readings(
    bench: Testbench<'_>,
    config: &Config,
    requests: &[ScriptedRequest],
    accesses: &[(Cycle, RegisterAccess)],
) -> (Run, Vec<u64>) {
    let read_at = accesses.iter().filter(|(_, access)| access.write.is_none());
    let end = read_at.clone().next_back().map_or(0, |(at, _)| at.0 + 2);
    let bench = bench.access_registers(accesses);
    let (run, waves) = Waves::of(bench, config, requests, 0..end as i64);
    let values = waves.values("reg_rdata");
    let found = read_at.map(|(at, _)| values[at.0 as usize + 1]);
    (run, found.collect())
}

fn both_twins(config: &Config) -> Testbench<'_> {
    Testbench::new(config).lockstep(verilog(config))
}
