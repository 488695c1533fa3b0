//! Seeded faults and crowded traffic, in front of every controller: no data is wrong, the twins
//! agree, and so do the ways to run them.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use twindimm_harness::{Script, ScriptedRequest, Stalls, Testbench};
use twindimm_memory::cache::{FaultMap, Setup};

use super::{COARSE, SMALL, behind};
use crate::support::{Run, verilog};

const SEEDS: u64 = 28;
const RATES: [f64; 7] = [0.0, 0.0005, 0.002, 0.005, 0.01, 0.02, 0.05];

fn faults(dice: &mut Pcg64, seed: u64) -> String {
    let mut pick = |words: &[&'static str]| *words.choose(dice).unwrap();
    format!(
        "seed={seed} bit_fault_rate={} scheme={} pairing={} matching={} fault_kind={} {}",
        RATES[seed as usize % RATES.len()],
        pick(&["obi", "grouping", "grouping", "grouping"]),
        pick(&["adjacent", "same-set", "whole-cache", "whole-cache"]),
        pick(&["greedy", "maximum"]),
        pick(&["mixed", "stuck-at-zero", "stuck-at-one", "random"]),
        pick(&[
            "",
            "",
            "voltages=[0.7,1.1,0.85] voltage_period_ns=1500",
            "voltages=[0.8,0.9] voltage_period_ns=3"
        ]),
    )
}

fn requests(dice: &mut Pcg64, has_strobes: bool) -> Vec<ScriptedRequest> {
    let (mut at, pace) = (0, 1 << dice.random_range(0..7));
    // Lines whose tags differ in every bit that the memory has.
    let lines =
        Vec::from_iter((0..dice.random_range(4..90)).map(|_| dice.random_range(0..1 << 27)));
    let mut request = || {
        at += dice.random_range(0..pace);
        let address = 64 * lines.choose(dice).unwrap();
        match dice.random_range(0..8) {
            0 if has_strobes => ScriptedRequest::partial_write(at, address, dice.random()),
            0..3 => ScriptedRequest::write(at, address),
            _ => ScriptedRequest::read(at, address),
        }
    };
    (0..300).map(|_| request()).collect()
}

fn agree(sizes: &str, preset: &str, seeds: u64) {
    for seed in 0..seeds {
        let dice = &mut Pcg64::seed_from_u64(seed);
        let faults = faults(dice, seed);
        println!("seed {seed}: {faults}");
        let config = &behind(&format!("{sizes} {faults}"), preset, "");
        let has_strobes = seed % 2 == 0;
        let requests = requests(dice, has_strobes);
        let stalls = Stalls {
            period: 50,
            stalled: [0, 0, 40][seed as usize % 3],
        };
        let run = |bench| Run::of(bench, &mut Script::new(&requests, stalls));

        let both = run(Testbench::new(config).lockstep(verilog(config)));
        let counts = both.statistics.cache.as_ref().unwrap().counts;
        assert_eq!([counts.requests(), both.completions.len() as u64], [300; 2]);
        let jumping = run(Testbench::new(config).carry_data(true));
        assert_eq!(jumping.statistics, both.statistics);
        if !has_strobes {
            let bare = run(Testbench::new(config).carry_data(false));
            assert_eq!(bare.completions, both.completions);
            assert_eq!(bare.commands, both.commands);
            assert_eq!(bare.nvram_commands, both.nvram_commands);
            assert_eq!(bare.statistics.cache, both.statistics.cache);
        }
    }
}

#[test]
fn in_front_of_ddr2() {
    agree(SMALL, "ddr2-667", SEEDS);
}

#[test]
fn with_shared_selectors() {
    agree(COARSE, "ddr2-667", SEEDS);
}

#[test]
fn in_front_of_fbdimm() {
    agree(SMALL, "fbdimm-800", SEEDS / 4);
}

#[test]
fn in_front_of_an_nvram() {
    agree(SMALL, "pcm", SEEDS / 4);
}

#[test]
fn in_front_of_a_hybrid_memory() {
    agree(SMALL, "hybrid", SEEDS / 4);
}

#[test]
fn the_whole_cache_under_load_keeps_its_timing_without_data() {
    let memories = ["", "memory.channels=2", "controller.queue_depth=4"];
    for (seed, settings) in (0..).zip(memories) {
        let config = &behind("bit_fault_rate=0.005", "ddr2-667", settings);
        let dice = &mut Pcg64::seed_from_u64(seed);
        // Few sets and many tags, so that dirty pairs are evicted and requests meet.
        let requests = Vec::from_iter((0..5000).map(|_| {
            let line = dice.random_range(0..300) + 2048 * dice.random_range(0..12);
            [ScriptedRequest::read, ScriptedRequest::write][dice.random_range(0..2)](0, 64 * line)
        }));
        let stalls = Stalls {
            period: 500,
            stalled: 100,
        };
        let setup = Setup::known(&config.cache, FaultMap::generate(&config.cache));
        let [full, bare] = [true, false].map(|has_data| {
            let bench = Testbench::new(config)
                .cache_setup(&setup)
                .carry_data(has_data);
            Run::of(bench, &mut Script::new(&requests, stalls))
        });
        assert_eq!(bare.completions, full.completions, "{settings}");
        assert_eq!(bare.commands, full.commands, "{settings}");
    }
}
