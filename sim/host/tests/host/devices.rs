//! Each of the paper's devices on a small scenario, with its energy worked by hand.

use twindimm_host::Report;
use twindimm_host::storage::DeviceState::{self, *};
use twindimm_traces::block::BlockRequest;

use crate::support::{BLOCK, DMA_S, assert_close, configure, on_both, on_tlm, read_at, write_at};

/// The paper's devices without its operating system, in an open replay.
fn run(device: &str, sets: &str, trace: &[BlockRequest]) -> [Report; 2] {
    on_both(&format!("host.devices=[{{device={device}}}] {sets}"), trace)
}

/// The states that are not listed took no time and no energy.
#[track_caller]
fn assert_usage(report: &Report, expected: &[(DeviceState, f64, f64)]) {
    let usage = &report.devices[0].usage;
    for state in DeviceState::ALL {
        let listed = expected.iter().find(|row| row.0 == state);
        let (_, seconds, joules) = listed.copied().unwrap_or((state, 0.0, 0.0));
        assert_close(usage.time_s[state as usize], seconds);
        assert_close(usage.energy_j[state as usize], joules);
    }
    assert_close(report.storage_j, expected.iter().map(|row| row.2).sum());
}

#[test]
fn the_hitachi_spins_up_twice_and_down_once() {
    // A command, a seek, half a turn at 4200 RPM, the platters and the bus.
    let access = 0.0001 + 0.013 + 30.0 / 4200.0 + 4096.0 / 35e6 + DMA_S;
    let standby = 100.0 - 1.6 - access - 20.0 - 2.3;
    // The second block follows the first, but the heads were parked.
    for report in run("hitachi", "", &[read_at(0.0, 7), read_at(100.0, 8)]) {
        assert_usage(
            &report,
            &[
                (SpinUp, 2.0 * 1.6, 2.0 * 5.0),
                (Read, 2.0 * access, 2.0 * access * 2.0),
                (Idle, 20.0 + DMA_S, (20.0 + DMA_S) * 1.6),
                (SpinDown, 2.3, 2.94),
                (Standby, standby, standby * 0.15),
            ],
        );
        assert_eq!(report.devices[0].usage.spin_ups, 2);
        assert_eq!(report.devices[0].usage.spin_downs, 1);
        assert_close(report.max_response_s, 1.6 + access + DMA_S);
    }
}

const ULTRASTAR_ACCESS_S: f64 = 0.0001 + 0.0034 + 0.002 + 4096.0 / 53e6 + DMA_S;

#[test]
fn the_ultrastar_finishes_its_spin_down_before_it_spins_up() {
    let access = ULTRASTAR_ACCESS_S;
    let trace = [read_at(0.0, 7), read_at(access + 20.5, 70)];
    for report in run("ultrastar", "", &trace) {
        assert_usage(
            &report,
            &[
                (Read, 2.0 * access, 2.0 * access * 13.5),
                (Idle, 20.0 + DMA_S, (20.0 + DMA_S) * 10.2),
                (SpinDown, 1.5, 13.0),
                (SpinUp, 10.9, 135.0),
            ],
        );
        assert_close(report.max_response_s, 1.0 + 10.9 + access + DMA_S);
    }
}

#[test]
fn each_access_restarts_the_timeout_and_a_hit_does_not() {
    let spin_ups = |trace: &[BlockRequest]| {
        run("ultrastar", "", trace).map(|report| report.devices[0].usage.spin_ups)
    };
    let [first, last] = [read_at(0.0, 7), read_at(39.9, 700)];
    assert_eq!(spin_ups(&[first, read_at(20.0, 70), last]), [0; 2]);
    assert_eq!(spin_ups(&[first, read_at(20.0, 7), last]), [1; 2]);
}

#[test]
fn a_spin_down_that_the_end_cuts_short_counts_in_proportion() {
    let access = ULTRASTAR_ACCESS_S;
    let hit = read_at(access + 20.5 - DMA_S, 7);
    for report in run("ultrastar", "", &[read_at(0.0, 7), hit]) {
        assert_usage(
            &report,
            &[
                (Read, access, access * 13.5),
                (Idle, 20.0, 204.0),
                (SpinDown, 0.5, 13.0 / 3.0),
            ],
        );
    }
}

#[test]
fn the_flash_drive_sleeps_whenever_it_has_no_work() {
    let [read, write] = [12e6, 8e6].map(|rate| 0.0005 + 4096.0 / rate + DMA_S);
    let asleep = 1000.0 + DMA_S - read;
    let trace = [read_at(0.0, 7), write_at(1000.0, 9)];
    for report in run("flash-drive", "buffer_cache.flush_at_end=true", &trace) {
        assert_usage(
            &report,
            &[
                (Read, read, read * 0.37),
                (Write, write, write * 0.37),
                (Standby, asleep, asleep * 0.0006),
            ],
        );
    }
}

#[test]
fn a_transition_that_takes_no_time_still_costs_its_energy() {
    let sets = "storage.flash-drive={spin_up_j=3,spin_down_j=2}";
    for report in run("flash-drive", sets, &[read_at(0.0, 7), read_at(1.0, 70)]) {
        let energy_j = report.devices[0].usage.energy_j;
        assert_eq!(energy_j[SpinUp as usize], 6.0);
        assert_eq!(energy_j[SpinDown as usize], 4.0);
    }
}

#[test]
fn the_flash_disk_never_sleeps() {
    let [read, write] = [65e6, 55e6].map(|rate| 0.0001 + 4096.0 / rate + DMA_S);
    let idle = 1000.0 + DMA_S - read;
    let trace = [read_at(0.0, 7), write_at(1000.0, 9)];
    for report in run("flash-disk", "buffer_cache.flush_at_end=true", &trace) {
        assert_usage(
            &report,
            &[
                (Read, read, read * 2.0),
                (Write, write, write * 2.0),
                (Idle, idle, idle * 1.75),
            ],
        );
    }
}

#[test]
fn the_wireless_card_leaves_psm_for_a_block_of_several_packets() {
    let access = 0.001 + 4096.0 * 8.0 / 11e6 + DMA_S;
    let psm = 10.0 + DMA_S - 0.4 - access - 0.8 - 0.41;
    let trace = [read_at(0.0, 7), write_at(10.0, 9)];
    for report in run("wireless", "buffer_cache.flush_at_end=true", &trace) {
        assert_usage(
            &report,
            &[
                (SpinUp, 0.8, 1.02),
                (Read, access, access * 2.61),
                (Idle, 0.8, 0.8 * 1.41),
                (SpinDown, 0.41, 0.53),
                (Standby, psm, psm * 0.39),
                (Write, access, access * 3.69),
            ],
        );
    }
}

#[test]
fn the_wireless_card_serves_a_lone_packet_in_psm() {
    let (sets, dma) = (
        "buffer_cache.block_size=1024 buffer_cache.flush_at_end=true",
        DMA_S / 4.0,
    );
    let access = 0.001 + 1024.0 * 8.0 / 11e6 + dma;
    let packets = |count: u64, request| BlockRequest {
        size: count * BLOCK / 4,
        ..request
    };
    let trace = [packets(1, read_at(0.0, 7)), packets(1, write_at(10.0, 9))];
    let psm = 10.0 + dma - access;
    for report in run("wireless", sets, &trace) {
        assert_usage(
            &report,
            &[
                (StandbyRead, access, access * 1.42),
                (Standby, psm, psm * 0.39),
                (StandbyWrite, access, access * 2.48),
            ],
        );
    }
    for report in run("wireless", sets, &[packets(2, read_at(0.0, 7))]) {
        assert_usage(
            &report,
            &[
                (StandbyRead, access, access * 1.42),
                (SpinUp, 0.4, 0.51),
                (Read, access, access * 2.61),
                (Idle, dma, dma * 1.41),
            ],
        );
    }
}

#[test]
fn base_energy_is_base_power_times_io_time() {
    // Two misses that overlap, and then a hit.
    let trace = [read_at(0.0, 7), read_at(0.001, 70), read_at(5.0, 7)];
    let io_s = 2.0 * ULTRASTAR_ACCESS_S + 2.0 * DMA_S;
    for (base_time, seconds) in [("io", io_s), ("run", 5.0 + DMA_S)] {
        let sets = format!("host.base_time={base_time}");
        for report in run("ultrastar", &sets, &trace) {
            assert_close(report.io_s, io_s);
            assert_close(report.devices[0].io_s, io_s);
            assert_close(report.base_j / 218.0, seconds);
        }
    }
}

#[test]
fn a_closed_replay_keeps_the_think_times_and_adds_the_io_time() {
    let trace = [read_at(0.0, 7), read_at(0.001, 70), read_at(5.0, 7)];
    let io_s = 2.0 * ULTRASTAR_ACCESS_S + 3.0 * DMA_S;
    for (speedup, think_s) in [(1, 5.0), (10, 0.5)] {
        let sets = format!("host.replay=closed host.speedup={speedup}");
        for report in run("ultrastar", &sets, &trace) {
            assert_close(report.io_s, io_s);
            assert_close(report.completion_s, think_s + io_s);
            assert_close(report.max_response_s, ULTRASTAR_ACCESS_S + DMA_S);
            assert_eq!(report.held_back, 0);
        }
    }
}

/// They can do so only if the server has told the cache of its devices and their I/O.
#[test]
fn policies_that_weigh_energy_keep_the_disk_s_blocks_through_a_scan_of_the_flash_drive() {
    let config = configure("laptop", "buffer_cache.size=1MiB os.readahead_size=0");
    let on_disk = |start_s: f64| (0..64).map(move |block| read_at(start_s, block));
    let on_flash = (0..512).map(|block| BlockRequest {
        device: 1,
        ..read_at(30.0, block)
    });
    let trace = Vec::from_iter(on_disk(0.0).chain(on_flash).chain(on_disk(40.0)));
    for (policy, spin_ups) in [("lru", 2), ("linux", 2), ("greedy_dual", 1), ("ps_bc", 1)] {
        let report = on_tlm(&config, policy.parse().unwrap(), &trace).report;
        assert_eq!(report.devices[0].usage.spin_ups, spin_ups, "{policy}");
    }
}
