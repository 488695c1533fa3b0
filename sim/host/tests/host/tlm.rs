//! `tlm` against `model`.

use std::path::PathBuf;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use twindimm_controller::CommandKind;
use twindimm_host::cache::PolicyKind;
use twindimm_memory::Config;
use twindimm_memory::activity::PowerState;
use twindimm_memory::energy::price;
use twindimm_traces::block::{BlockOptions, BlockRequest, BlockTrace};

use crate::support::{Run, configure, on_model, on_tlm};

/// Disks so fast and a cache so small that the memory has much to do.
const BUSY: &str = "disks.seek_ms=0.01 disks.rpm=1e7 disks.transfer_mb_s=5000 \
    buffer_cache.size=4MiB buffer_cache.placement=spread buffer_cache.populate=round-robin \
    bottom_most.search_window=32 bottom_most.threshold_window=32";

/// Unaligned reads and writes of up to 64 KiB, over four times that cache.
fn synthetic(mean_gap_us: u64) -> Vec<BlockRequest> {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let mut time_ns = 0;
    let request = |_| {
        time_ns += rng.random_range(0..2000 * mean_gap_us);
        BlockRequest {
            time_ns,
            device: rng.random_range(0..2),
            offset: rng.random_range(0..8 << 20),
            size: rng.random_range(1..64 << 10),
            is_write: rng.random_bool(0.3),
        }
    };
    (0..150).map(request).collect()
}

fn dram_energy(config: &Config, run: &Run) -> f64 {
    price(config, &run.activity).overall.dram().0
}

/// The memory's energy is within 3%, and so is the DRAM's alone.
#[track_caller]
fn assert_agreement(name: &str, config: &Config, trace: &[BlockRequest]) {
    let runs = [on_model, on_tlm].map(|engine| engine(config, PolicyKind::LRU, trace));
    let [model, tlm] = runs.each_ref().map(|Run { report, .. }| {
        (
            report.requests,
            report.hits,
            report.write_backs,
            report.lines_read,
            report.lines_written,
        )
    });
    assert_eq!(model, tlm, "{name}");
    let [model, tlm] = runs
        .each_ref()
        .map(|run| price(config, &run.activity).overall);
    let errors = [
        tlm.total().0 / model.total().0,
        tlm.dram().0 / model.dram().0,
    ]
    .map(|ratio| ratio - 1.0);
    assert!(
        errors.iter().all(|error| error.abs() < 0.03),
        "{name}: {errors:?}"
    );
}

#[test]
fn energy_agrees_on_every_kind_of_memory_at_every_load() {
    for preset in ["fbdimm-800", "fbdimm-667", "ddr2-667"] {
        for gap_us in [20, 150, 2000] {
            assert_agreement(
                &format!("{preset}, {gap_us} us"),
                &configure(preset, BUSY),
                &synthetic(gap_us),
            );
        }
    }
}

#[test]
fn energy_agrees_under_every_policy_of_the_controller() {
    for sets in [
        "controller.page_policy=closed",
        "controller.page_policy=timeout",
        "power.power_down_timeout=0",
        "power.power_down_timeout=off",
        "power.power_down_timeout=[off,0,100,5000] fbdimm.dimms=2",
        "power.precharge_power_down_timeout=200",
        "power.self_refresh_timeout=2000",
        "change=[{cycle=4000000,power={power_down_timeout=off}}]",
        "fbdimm.double_refresh=true",
        "fbdimm.throttle_cycles=60",
        "thermal.ambient_c=85 thermal.sample_interval_s=0.001",
        "host.buses=12",
        "host.buses=1",
        "host.bus_gb_s=0.2",
        "memory.channels=2 memory.bank_xor=true",
        "buffer_cache.block_size=4KiB",
    ] {
        let config = configure("fbdimm-800", &format!("{BUSY} {sets}"));
        assert_agreement(sets, &config, &synthetic(150));
    }
}

#[test]
fn energy_agrees_on_slow_or_interleaved_memory() {
    for (preset, sets) in [
        ("ddr2-400", ""),
        ("ddr2-533", "mode.burst_length=4"),
        (
            "fbdimm-800",
            "memory.address_map=rank:channel:row:column:bank",
        ),
    ] {
        let config = configure(preset, &format!("{BUSY} {sets}"));
        assert_agreement(preset, &config, &synthetic(150));
    }
}

#[test]
fn the_saving_of_bottom_most_agrees() {
    let (config, trace) = (configure("fbdimm-800", BUSY), synthetic(20));
    let [model, tlm] = [on_model, on_tlm].map(|engine| {
        let energy = |policy| dram_energy(&config, &engine(&config, policy, &trace));
        1.0 - energy(PolicyKind::BOTTOM_MOST) / energy(PolicyKind::LRU)
    });
    assert!((model - tlm).abs() < 0.01, "{model} against {tlm}");
}

#[test]
fn energy_agrees_on_real_traces() {
    let Some(folder) = std::env::var_os("TWINDIMM_SHARED") else {
        return eprintln!("this test needs TWINDIMM_SHARED to name the folder with traces/block");
    };
    // With so many disks, transfers crowd into the banks of one rank.
    const CROWDED: &str = "disks.count=305";
    for (name, sets, requests) in [
        ("Financial1.head.spc", "", 1000),
        ("wdev_1.csv", "", 1000),
        ("wdev_3.csv", "", 1000),
        ("tpcc-small.trace", "", 1000),
        ("tpcc-small.trace", CROWDED, 300),
        ("MSN-FS.trace.gz", "", 1000),
    ] {
        let config = configure("fbdimm-800", &format!("host.speedup=10 {sets}"));
        let path = PathBuf::from(&folder).join("traces/block").join(name);
        let trace = BlockTrace::open(&[path], &BlockOptions::default()).unwrap();
        let trace: Result<Vec<_>, _> = trace.take(requests).collect();
        assert_agreement(name, &config, &trace.unwrap());
    }
}

/// Two writes of a block, `apart_s` seconds apart.
fn two_writes(apart_s: u64) -> [BlockRequest; 2] {
    [0, apart_s].map(|seconds| BlockRequest {
        time_ns: seconds * 1_000_000_000,
        device: 0,
        offset: 0,
        size: 64 << 10,
        is_write: true,
    })
}

#[test]
fn every_clock_of_a_week_is_in_one_state() {
    let config = configure("fbdimm-800", "");
    let activity = on_tlm(&config, PolicyKind::LRU, &two_writes(7 * 86_400)).activity;
    for rank in &activity.ranks {
        assert_eq!(
            PowerState::ALL
                .map(|state| rank.clocks(state))
                .iter()
                .sum::<u64>(),
            activity.end.0
        );
        assert!(
            rank.commands(CommandKind::Refresh)
                .abs_diff(activity.end.0 / 3120)
                <= 1
        );
    }
    assert_eq!(activity.ranks[0].commands(CommandKind::Write), 2048);
}

#[test]
fn a_hot_memory_refreshes_twice_as_often_and_is_throttled() {
    let run = |sets| {
        on_tlm(
            &configure("fbdimm-800", sets),
            PolicyKind::LRU,
            &two_writes(10),
        )
    };
    let (cool, hot) = (
        run(""),
        run("thermal.ambient_c=85 thermal.throttle_step=10"),
    );
    let [once, twice] =
        [&cool, &hot].map(|run| run.activity.ranks[1].commands(CommandKind::Refresh));
    assert!(
        (twice as f64 / once as f64 - 2.0).abs() < 1e-3,
        "{twice} against {once}"
    );
    // By the second write, eleven samples have tightened the throttle to 110 clocks a line.
    let expected_s = 1024.0 * 110.0 * 2.5e-9;
    assert!(
        (hot.report.max_response_s / expected_s - 1.0).abs() < 0.01,
        "{:?}",
        hot.report
    );
}
