//! Energy against values worked from the formulas, and against DRAMPower.
//!
//! A rank of the `ddr2-667` preset has 8 chips at 1.8 V, so 1 mA for 1 ns takes 14.4 pJ.

mod common;

use std::path::Path;

use common::{count, ddr2_667};
use twindimm_controller::{CommandKind, Cycle};
use twindimm_memory::activity::{RankTotals, Totals};
use twindimm_memory::energy::{Parts, Picojoules, price};
use twindimm_memory::{Config, config};

fn first_rank(sets: &[&str], log: &str, end: u64) -> Parts {
    let config = ddr2_667(sets);
    price(&config, &count(&config, log, end)).ranks[0]
}

#[track_caller]
fn assert_close(Picojoules(actual): Picojoules, expected: f64) {
    assert!(
        (actual - expected).abs() <= expected * 1e-12,
        "{actual} is not {expected}"
    );
}

#[test]
fn each_command_has_its_price() {
    let log = "0,ACT 5,RD 9,RD 20,WR 40,RDA 50,REF";
    let parts = first_rank(&["energy.idd4w_ma=155"], log, 100);
    assert_close(parts.activate, 29_160.0); // 85 x 60 - 55 x 45 - 40 x 15 = 2025 mA ns
    assert_close(parts.read, 3.0 * 13_824.0); // (135 - 55) x 12
    assert_close(parts.write, 17_280.0); // (155 - 55) x 12
    assert_close(parts.refresh, 293_760.0); // (215 - 55) x 127.5
    assert_close(parts.background, 229_824.0); // (55 x 88 + 40 x 12) x 3
    assert_close(parts.io, 76_752.0); // (3 x 80 + 88) pins x 19.5 mW x 12 ns
    assert_close(parts.total(), 688_248.0);
}

#[test]
fn bursts_follow_their_length_and_termination() {
    let parts = first_rank(
        &["mode.burst_length=4", "mode.odt_ohms=0"],
        "0,ACT 5,WRA",
        100,
    );
    assert_close(parts.write, 6_912.0); // (135 - 55) x 6
    assert_close(parts.io, 4_593.6); // 88 pins x 8.7 mW x 6 ns
}

#[test]
fn each_state_has_its_current() {
    for (set, log, milliamperes) in [
        ("mode.slow_exit=false", "", 40.0),
        ("mode.slow_exit=false", "0,ACT", 55.0),
        ("mode.slow_exit=false", "0,ACT 0,PDE", 30.0),
        ("mode.slow_exit=true", "0,ACT 0,PDE", 10.0),
        ("energy.idd6_ma=3", "0,PDE", 7.0),
        ("energy.idd6_ma=3", "0,SRE", 3.0),
    ] {
        assert_close(
            first_rank(&[set], log, 100).background,
            14.4 * milliamperes * 300.0,
        );
    }
}

#[test]
fn the_same_idle_time_at_two_clock_rates_is_power_times_time() {
    // 16 chips x 1.8 V x 40 mA = 1.152 W, for 1 ms.
    for (preset, clocks) in [("ddr2-400", 200_000), ("ddr2-800", 400_000)] {
        let config = Config::preset(preset).unwrap();
        let total = price(&config, &count(&config, "", clocks)).overall.total();
        assert_close(total, 1.152e9);
        assert_eq!(total.nanojoules().round(), 1.152e6);
    }
}

#[test]
fn a_sleeping_rank_is_priced_apart_from_an_awake_one() {
    let config = ddr2_667(&[]);
    let energy = price(&config, &count(&config, "0,SRE", 1000));
    assert_close(energy.ranks[0].total(), 302_400.0); // 7 x 3000
    assert_close(energy.ranks[1].total(), 1_728_000.0); // 40 x 3000
    assert_close(energy.overall.total(), 2_030_400.0);
}

/// The mean power of each rank's part of its AMB, when the ranks have these reads and writes in
/// 1000 clocks. There are two channels of three DIMMs, and the last DIMM has one rank.
fn amb_watts(traffic: &[(usize, u64, u64)]) -> Vec<f64> {
    let config = ddr2_667(&["memory.channels=2", "fbdimm.dimms=3", "memory.ranks=5"]);
    let mut ranks: Vec<_> = (0..10)
        .map(|index| RankTotals::new(index / 5, index % 5))
        .collect();
    for &(index, reads, writes) in traffic {
        ranks[index].add_commands(CommandKind::ReadAutoPrecharge, reads);
        ranks[index].add_commands(CommandKind::Write, writes);
    }
    let energy = price(&config, &Totals::new(Cycle(1000), ranks));
    let parts = energy.ranks.iter().map(|parts| parts.amb.unwrap());
    assert_close(
        energy.overall.amb.unwrap(),
        parts.clone().sum::<Picojoules>().0,
    );
    parts
        .map(|Picojoules(energy)| energy.round() / 3e6)
        .collect()
}

#[test]
fn an_amb_spends_more_on_its_own_lines_and_on_those_that_pass() {
    let idle = [1.275, 1.275, 1.275, 1.275, 2.0];
    assert_eq!(amb_watts(&[]), [idle, idle].concat());
    // 200 frames of DIMM 1: 2.55 + 0.2 x 0.25 W before it, and 2.55 + 0.2 x 1 W in it.
    let middle = [1.3, 1.3, 1.375, 1.375, 2.0];
    assert_eq!(amb_watts(&[(2, 50, 0)]), [middle, idle].concat());
    assert_eq!(
        amb_watts(&[(7, 30, 0), (8, 0, 10)]),
        [idle, middle].concat()
    );
    // The last AMB goes from 2 W to 3.55 W.
    assert_eq!(amb_watts(&[(4, 0, 25)])[..5], [1.3, 1.3, 1.3, 1.3, 2.31]);
}

#[test]
fn an_amb_with_both_links_full_takes_no_more_than_its_highest_power() {
    // DIMM 1 is local for 600 clocks, and forwards for the other 400 although 1400 frames pass.
    let watts = amb_watts(&[(2, 150, 0), (4, 100, 125)]);
    assert_eq!(watts[..5], [1.4, 1.4, 1.625, 1.625, 3.55]);
}

#[test]
fn only_buffered_dimms_have_an_amb_part() {
    let plain = first_rank(&[], "", 100);
    assert!(plain.named().all(|(name, _)| name != "amb"));
    let buffered = first_rank(&["fbdimm.dimms=1"], "", 100);
    assert_eq!(
        buffered.named().last(),
        Some(("amb", Picojoules(300_000.0)))
    ); // 1 W for 300 ns
    assert_eq!(buffered.dram(), plain.total());
    assert_close(buffered.total(), 472_800.0);
}

fn single_chip() -> Config {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../configs/ddr2-1066-x16.toml"
    );
    let text = std::fs::read_to_string(path).unwrap();
    config::load("ddr2-667", Some((path, &text)), &[]).unwrap()
}

#[test]
fn the_single_chip_example_is_a_device_but_not_for_the_controller() {
    let config = single_chip();
    assert_eq!(config.timing.t_rc_ns.clocks(config.timing.t_ck_ns), 31);
    assert_eq!(config.warnings(), [""; 0]);
    assert!(config.validate_for_controller().is_err());
}

#[test]
fn the_total_is_within_one_percent_of_drampower() {
    // DRAMPower 4.1's results for its own `commands.trace`, in picojoules.
    const CYCLES: u64 = 115_482;
    const TOTAL: f64 = 26_310_866.79;
    const ACTIVATE: f64 = 5_843_428.14 + 1_917_374.86;
    const BACKGROUND: f64 = 5_141_651.03 + 9_632_708.44;
    const PARTS: [f64; 5] = [ACTIVATE, 2_794_383.49, 5_795.12, 975_525.70, BACKGROUND];

    let Some(shared) = std::env::var_os("TWINDIMM_SHARED") else {
        eprintln!("skipped: needs TWINDIMM_SHARED, a folder with energy-reference/commands.trace");
        return;
    };
    let path = Path::new(&shared).join("energy-reference/commands.trace");
    let log = std::fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let config = single_chip();
    let parts = price(&config, &count(&config, &log, CYCLES)).overall;

    let compare = |name: &str, Picojoules(ours): Picojoules, theirs: f64| {
        let percent = 100.0 * (ours / theirs - 1.0);
        println!("{name:10} {ours:12.0} pJ, DRAMPower {theirs:12.0} pJ, {percent:+.3}%");
        percent
    };
    for ((name, ours), theirs) in parts.named().zip(PARTS) {
        compare(name, ours, theirs);
    }
    assert!(compare("total", parts.total(), TOTAL).abs() < 1.0);
}
