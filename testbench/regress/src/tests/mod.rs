//! Tests that need no Verilog. Those that do are with the `regress` command.

mod case_file;
mod coverage;
mod judge;
mod links;

use twindimm_controller::Command;
use twindimm_harness::{Outcome, Testbench};

use crate::{Case, Suite};

fn named(name: &str) -> Case {
    Suite::of_names(&[name.to_owned()]).unwrap().entries()[0].case()
}

/// The Rust twin alone, with data and on every cycle.
fn tick_through(case: &Case) -> (Outcome, Vec<Command>) {
    let mut commands = Vec::new();
    let bench = Testbench::new(case.config())
        .carry_data(true)
        .tick_every_cycle();
    let outcome = crate::judge::run(case, bench.on_command(|command| commands.push(*command)));
    (outcome, commands)
}
