//! Small scenarios, with their times worked by hand.

use twindimm_host::Report;
use twindimm_host::cache::PolicyKind;
use twindimm_traces::block::BlockRequest;

use crate::support::{BLOCK, configure, on_model, on_tlm, read_at, write_at};

/// A block takes 4 us on a bus and 10 us on the platters. A seek and half a turn take 100 us.
const ROUND_FIGURES: &str = "buffer_cache.block_size=4096 host.bus_gb_s=1.024 \
    disks.transfer_mb_s=409.6 disks.seek_ms=0.07 disks.rpm=1e6 disks.stripe_size=0";

fn read(time_us: u64, block: u64) -> BlockRequest {
    read_at(time_us as f64 / 1e6, block)
}

fn write(time_us: u64, block: u64) -> BlockRequest {
    write_at(time_us as f64 / 1e6, block)
}

/// The reports of `model` and of `tlm`.
fn run(sets: &str, trace: &[BlockRequest]) -> [Report; 2] {
    let config = configure("fbdimm-800", &format!("{ROUND_FIGURES} {sets}"));
    [on_model, on_tlm].map(|engine| engine(&config, PolicyKind::LRU, trace).report)
}

/// Equal to within a line's time, which is what a turn at the bus or the port can cost.
#[track_caller]
fn assert_us<const N: usize>(seconds: [f64; N], expected_us: [f64; N]) {
    let found_us = seconds.map(|seconds| seconds * 1e6);
    let is_close = |(found, expected): (&f64, f64)| (found - expected).abs() <= 0.0626;
    assert!(
        found_us.iter().zip(expected_us).all(is_close),
        "{found_us:?}, not {expected_us:?}"
    );
}

#[test]
fn a_read_miss_takes_the_disk_and_two_transfers() {
    for report in run("", &[read(0, 7)]) {
        assert_eq!(
            (report.hits, report.lines_written, report.lines_read),
            (0, 64, 64)
        );
        assert_us(
            [report.completion_s, report.mean_response_s],
            [100.0 + 10.0 + 4.0 + 4.0; 2],
        );
        assert_us(
            [report.active_s, report.overlap_s, report.idle_s],
            [8.0, 0.0, 16.0 * 118.0 - 8.0],
        );
        let storage_uj = 114.0 * 13.5 + (12.0 * 118.0 - 114.0) * 10.2;
        assert_us(
            [report.storage_j, report.base_j],
            [storage_uj, 118.0 * 218.0],
        );
    }
}

#[test]
fn a_hit_moves_only_the_lines_that_it_overlaps() {
    let part = BlockRequest {
        offset: 7 * BLOCK + 63,
        size: 962,
        ..read(200, 7)
    };
    for report in run("", &[read(0, 7), part]) {
        assert_eq!(
            (report.hits, report.fetches, report.lines_read),
            (1, 1, 64 + 17)
        );
        assert_us([report.completion_s], [200.0 + 17.0 / 16.0]);
    }
}

#[test]
fn a_whole_write_takes_one_transfer_and_stays_dirty() {
    for report in run("", &[write(0, 7)]) {
        assert_eq!(
            (report.fetches, report.write_backs, report.dirty_blocks),
            (0, 0, 1)
        );
        assert_us([report.completion_s, report.disk_busy_s], [4.0, 0.0]);
    }
}

#[test]
fn a_partial_write_that_misses_fetches_its_block_unless_told_not_to() {
    let trace = [BlockRequest {
        size: 1024,
        ..write(0, 7)
    }];
    for report in run("", &trace) {
        assert_us([report.completion_s], [114.0 + 1.0]);
    }
    for report in run("buffer_cache.fetch_on_partial_write=false", &trace) {
        assert_us([report.completion_s], [1.0]);
    }
}

#[test]
fn a_dirty_victim_leaves_its_frame_first() {
    // The write waits 4 us for the frame. The disk goes on for 110 us after that.
    for report in run("buffer_cache.size=4096", &[write(0, 7), write(50, 9)]) {
        assert_eq!((report.write_backs, report.lines_read), (1, 64));
        assert_us(
            [report.max_response_s, report.completion_s],
            [8.0, 50.0 + 4.0 + 110.0],
        );
    }
    // A read's block comes from the same disk, so it waits for that too.
    for report in run("buffer_cache.size=4096", &[write(0, 7), read(50, 9)]) {
        assert_us([report.max_response_s], [114.0 + 118.0]);
    }
}

#[test]
fn a_hit_waits_for_its_block_to_arrive_and_readers_share_a_frame() {
    for report in run("", &[read(0, 7), read(20, 7)]) {
        assert_eq!((report.hits, report.fetches), (1, 1));
        assert_us(
            [report.mean_response_s, report.overlap_s],
            [(118.0 + 98.0) / 2.0, 4.0],
        );
    }
}

#[test]
fn a_frame_in_use_is_not_overwritten() {
    for report in run("buffer_cache.size=4096", &[read(0, 7), write(1, 9)]) {
        assert_us([report.completion_s, report.overlap_s], [118.0 + 4.0, 0.0]);
    }
}

#[test]
fn the_next_block_needs_no_seek() {
    let long = BlockRequest {
        size: 3 * BLOCK,
        ..read(0, 7)
    };
    for report in run("", &[long]) {
        assert_eq!((report.requests, report.accesses), (1, 3));
        assert_us([report.completion_s], [100.0 + 3.0 * 14.0 + 4.0]);
    }
    for report in run("", &[read(0, 7), read(0, 9), read(0, 8)]) {
        assert_us([report.completion_s], [3.0 * 114.0 + 4.0]);
    }
}

#[test]
fn devices_and_stripes_spread_over_the_disks() {
    let other = |device| BlockRequest {
        device,
        ..read(0, 7)
    };
    for (device, completion_us) in [(1, 118.0), (12, 114.0 + 118.0)] {
        for report in run("", &[read(0, 7), other(device)]) {
            assert_us([report.completion_s], [completion_us]);
        }
    }
    // Blocks 0 and 2 follow each other on one disk, and 1 and 3 on the other. The NIC has a bus
    // of its own, and is busy from 114 to 122 us and from 128 to 136.
    let long = BlockRequest {
        size: 4 * BLOCK,
        ..read(20, 0)
    };
    let idle_nics = [write(0, 100), write(0, 101)];
    for report in run(
        "disks.count=2 disks.stripe_size=4096",
        &[idle_nics[0], idle_nics[1], long],
    ) {
        assert_us([report.max_response_s], [136.0]);
    }
}

#[test]
fn transfers_overlap_on_one_rank_and_not_on_two() {
    let trace = [write(0, 7), write(1, 9)];
    for report in run("buffer_cache.populate=sequential", &trace) {
        assert_us(
            [report.overlap_s, report.active_s, report.completion_s],
            [3.0, 5.0, 5.0],
        );
    }
    for report in run("buffer_cache.populate=round-robin", &trace) {
        assert_us(
            [report.overlap_s, report.active_s, report.completion_s],
            [0.0, 8.0, 5.0],
        );
    }
}

#[test]
fn transfers_on_one_bus_share_its_rate_and_those_of_one_nic_take_turns() {
    let trace = [write(0, 7), write(1, 9)];
    for report in run("host.buses=1", &trace) {
        assert_us(
            [
                report.completion_s,
                report.mean_response_s,
                report.overlap_s,
            ],
            [8.0, 7.0, 6.0],
        );
    }
    for report in run("host.nics=1", &trace) {
        assert_us(
            [
                report.completion_s,
                report.mean_response_s,
                report.overlap_s,
            ],
            [8.0, 5.5, 0.0],
        );
    }
}

#[test]
fn the_flush_writes_dirty_blocks_in_the_order_of_their_addresses() {
    for report in run(
        "buffer_cache.flush_at_end=true",
        &[write(0, 8), write(10, 7)],
    ) {
        assert_eq!((report.write_backs, report.dirty_blocks), (2, 0));
        assert_us(
            [report.completion_s, report.max_response_s],
            [14.0 + 114.0 + 14.0, 4.0],
        );
    }
}

#[test]
fn the_bound_holds_the_trace_back_and_the_wait_counts() {
    let trace = [write(0, 1), write(0, 2), write(0, 3), write(100, 4)];
    for report in run("host.max_outstanding=1", &trace) {
        assert_eq!((report.requests, report.held_back), (4, 2));
        assert_us([report.mean_response_s], [(4.0 + 8.0 + 12.0 + 4.0) / 4.0]);
    }
    let longer_than_the_bound = BlockRequest {
        size: 3 * BLOCK,
        ..write(0, 1)
    };
    for report in run("host.max_outstanding=1", &[longer_than_the_bound]) {
        assert_eq!((report.requests, report.held_back), (1, 1));
        assert_us([report.mean_response_s], [12.0]);
    }
}

#[test]
fn the_speedup_divides_arrivals_and_nothing_else() {
    for report in run("host.speedup=10", &[write(0, 1), write(1000, 2)]) {
        assert_us([report.completion_s], [104.0]);
    }
}

#[test]
fn a_slow_memory_slows_the_transfer() {
    // The bus could do it in 1 us, but each line takes 4 clocks of 2.5 ns.
    let config = configure("ddr2-800", "host.bus_gb_s=64");
    let trace = [BlockRequest {
        size: 64 << 10,
        ..write(0, 0)
    }];
    for engine in [on_model, on_tlm] {
        let completion_us = engine(&config, PolicyKind::LRU, &trace).report.completion_s * 1e6;
        assert!(
            (completion_us / 10.24 - 1.0).abs() < 0.05,
            "{completion_us}"
        );
    }
}

#[test]
fn an_empty_trace_takes_no_time() {
    for report in run("", &[]) {
        assert_eq!(
            (report.requests, report.completion_s, report.mean_response_s),
            (0, 0.0, 0.0)
        );
    }
}
