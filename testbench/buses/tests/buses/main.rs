//! The bus ports in lockstep.

mod cases;
mod controllers;
mod throughput;

use twindimm_buses::{Build, Verdict, Verilog};
use twindimm_verilator::Sources;

fn verilog(build: Build) -> Verilog {
    Verilog::build(&Sources::embedded(), build, |_| {}).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_passes(name: &str, verdict: &Verdict) {
    if let Some(fault) = &verdict.fault {
        panic!("{name} failed ({:?}): {}", fault.kind, fault.text);
    }
}
