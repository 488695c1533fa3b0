//! How busy the default top keeps its DDR2 bus. With `--nocapture`, these print docs/buses.md's figures.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use twindimm_buses::{Build, Step, Tally, Traffic, run};
use twindimm_controller::bus::{BurstKind, Parameters};
use twindimm_memory::{Config, programming};

use crate::{assert_passes, verilog};

/// That takes 50 refresh intervals, so the 8 that can be postponed count for little.
const LINES: u64 = 32_768;

fn measure(add: impl FnOnce(&mut Traffic, u64)) -> Tally {
    let config = Config::preset("ddr2-667").unwrap();
    let build = Build::Top(programming::parameters(&config), Parameters::DEFAULT);
    let mut traffic = Traffic::new(build, 0);
    traffic.add(Step::start_up(&config));
    traffic.add([Step::AwaitReady, Step::Measure]);
    add(&mut traffic, programming::capacity_in_lines(&config) * 64);
    let verdict = run(&traffic.finish(), &verilog(build));
    assert_passes("the measurement", &verdict);
    verdict.tally
}

/// Every `write_every`th burst is a write. Reads and writes that are not random form two streams.
fn utilization(bytes: u64, is_random: bool, write_every: u64) -> f64 {
    let tally = measure(|traffic, capacity| {
        let mut rng = Pcg64::seed_from_u64(1);
        let mut streams = [0, capacity / 2 + (1 << 15)];
        for number in 1..=LINES * 64 / bytes {
            let is_write = number % write_every == 0;
            let next = &mut streams[usize::from(is_write)];
            if is_random {
                *next = rng.random_range(0..capacity / bytes) * bytes;
            }
            let burst = traffic.burst(BurstKind::Incr, *next, bytes / 16, 4);
            *next += bytes;
            match is_write {
                true => traffic.write(burst),
                false => traffic.add([Step::Read(burst)]),
            }
        }
    });
    assert_eq!(tally.data_clocks, 4 * LINES, "each line is moved once");
    tally.data_clocks as f64 / tally.clocks as f64
}

#[test]
fn the_data_bus_stays_busy() {
    let mut shortfalls = Vec::new();
    for (bytes, is_random, floors) in [
        (4096, false, [0.99, 0.99, 0.96]),
        (64, false, [0.99, 0.99, 0.96]),
        (64, true, [0.97, 0.955, 0.93]),
    ] {
        let mixes = [("reads", u64::MAX), ("writes", 1), ("both", 2)];
        for ((mix, write_every), floor) in mixes.into_iter().zip(floors) {
            let found = utilization(bytes, is_random, write_every);
            let line = format!("{mix} of {bytes} bytes, random {is_random}: {found:.3}");
            println!("{line}");
            shortfalls.extend((found < floor).then_some(line));
        }
    }
    assert!(shortfalls.is_empty(), "{shortfalls:#?}");
}

#[test]
fn a_lone_beat_on_an_open_row_has_the_documented_latency() {
    let clocks = |is_write| {
        let tally = measure(|traffic, _| {
            let burst = traffic.burst(BurstKind::Incr, 0, 1, 4);
            // The first read wakes the rank and opens the row.
            traffic.add([Step::Read(burst), Step::Drain, Step::Measure]);
            match is_write {
                true => traffic.write(burst),
                false => traffic.add([Step::Read(burst)]),
            }
        });
        tally.clocks - 1
    };
    assert_eq!([clocks(false), clocks(true)], [31, 28]);
}
