//! The regression's lockstep alone, for `make mutate` and `make coverage`. The other judges watch
//! the Rust twin, so no change to the Verilog can move them.
//!
//! `lockstep SEEDS` prints each case's name and its builds, with tabs between them.
//! `lockstep SEEDS RTL CASE...` runs those cases in that order. It prints the name and the
//! microseconds of each that passes. At the first that fails it prints the mismatch and exits with
//! 1; an error gives 2.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry as Slot;
use std::error::Error;
use std::process::{self, ExitCode};
use std::time::{Duration, Instant};

use twindimm_controller::Build;
use twindimm_harness::Verilog;
use twindimm_regress::{Suite, compare_twins};
use twindimm_verilator::Sources;

const USAGE: &str = "usage: lockstep SEEDS [RTL CASE...]";
const PATIENCE: Duration = Duration::from_secs(10);

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    execute(&arguments).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn execute(arguments: &[String]) -> Result<ExitCode, Box<dyn Error>> {
    let (seeds, rest) = arguments.split_first().ok_or(USAGE)?;
    let suite = Suite::new(0..seeds.parse().map_err(|_| USAGE)?);
    let Some((rtl, names)) = rest.split_first() else {
        for entry in suite.buses() {
            println!("{}\t{}", entry.name(), entry.build().modules().join("\t"));
        }
        for entry in suite.entries() {
            let builds: Vec<_> = entry.builds().map(describe).collect();
            println!("{}\t{}", entry.name(), builds.join("\t"));
        }
        return Ok(ExitCode::SUCCESS);
    };

    let (sources, mut loaded) = (Sources::from_dir(rtl)?, BTreeMap::new());
    let mut buses = BTreeMap::new();
    for name in names {
        if let Some(entry) = twindimm_buses::Entry::named(name) {
            if let Slot::Vacant(slot) = buses.entry(entry.build()) {
                let announce = |module: &str| eprintln!("Verilating {module}");
                let verilog = twindimm_buses::Verilog::build(&sources, entry.build(), announce)?;
                slot.insert(verilog.with_watchdog(PATIENCE, give_up));
            }
            let start = Instant::now();
            if let Some(fault) = twindimm_buses::run(&entry.case(), &buses[&entry.build()]).fault {
                println!("{}", fault.text);
                return Ok(ExitCode::FAILURE);
            }
            println!("{name}\t{}", start.elapsed().as_micros());
            continue;
        }
        let entry = suite.entries().iter().find(|entry| entry.name() == *name);
        let entry = entry.ok_or_else(|| format!("no case is called {name:?}"))?;
        for build in entry.builds() {
            if let Slot::Vacant(slot) = loaded.entry(build) {
                let announce = || eprintln!("Verilating {}", describe(build));
                let verilog = Verilog::build(&sources, build, announce)?;
                slot.insert(verilog.with_watchdog(PATIENCE, give_up));
            }
        }
        let tops = entry.builds().map(|build| loaded[&build].clone());
        let verilog = tops.reduce(Verilog::behind).expect("a case has a build");

        let start = Instant::now();
        if let Some(mismatch) = compare_twins(&entry.case(), &verilog).mismatch {
            println!("{mismatch}");
            return Ok(ExitCode::FAILURE);
        }
        println!("{name}\t{}", start.elapsed().as_micros());
    }
    Ok(ExitCode::SUCCESS)
}

fn describe(build: Build) -> String {
    let values = build.parameters().into_iter();
    let values: String = values
        .map(|(name, value)| format!(" {name}={value}"))
        .collect();
    format!("{}{values}", build.top())
}

fn give_up(clock: u64) {
    println!("clock {clock} from reset never ends");
    process::exit(1);
}
