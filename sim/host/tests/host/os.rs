//! Readahead, clustering, write-back and laptop mode, one at a time.

use twindimm_host::storage::DeviceState;
use twindimm_host::{Cause, Report};
use twindimm_traces::block::BlockRequest;

use crate::support::{BLOCK, DMA_S, assert_close, on_both, read_at, write_at};

/// A command takes 1 ms, a seek 10 ms and a block 0.1 ms with its transfer. It times out after 20 s.
const DISK: &str = "storage.a={like=ultrastar,command_ms=1,seek_ms=10,rpm=0} \
    storage.a={read_mb_s=42.666666667,write_mb_s=42.666666667} storage.b.like=a \
    host.devices=[{device=a},{device=b}]";

fn run(sets: &str, trace: &[BlockRequest]) -> [Report; 2] {
    on_both(&format!("{DISK} {sets}"), trace)
}

#[track_caller]
fn assert_blocks(sets: &str, trace: &[BlockRequest], cause: Cause, expected: u64) {
    let found = run(sets, trace).map(|report| report.blocks(cause));
    assert_eq!(found, [expected; 2], "{cause:?}");
}

/// One every tenth of a second.
fn reads(blocks: impl IntoIterator<Item = u64>) -> Vec<BlockRequest> {
    let read = |(step, block)| read_at(step as f64 / 10.0, block);
    blocks.into_iter().enumerate().map(read).collect()
}

fn blocks(count: u64, request: BlockRequest) -> BlockRequest {
    BlockRequest {
        size: count * BLOCK,
        ..request
    }
}

fn on_b(request: BlockRequest) -> BlockRequest {
    BlockRequest {
        device: 1,
        ..request
    }
}

const READAHEAD: &str = "os.readahead_size=128KiB";

#[test]
fn the_windows_grow_as_the_reader_enters_them() {
    // The second read opens 1..5. Then come 5..13, 13..29, 29..61 and 61..93.
    for (count, read_to) in [
        (2, 5),
        (3, 13),
        (5, 13),
        (6, 29),
        (13, 29),
        (14, 61),
        (30, 93),
    ] {
        for report in run(READAHEAD, &reads(0..count)) {
            assert_eq!(report.blocks(Cause::Miss), 2);
            assert_eq!(report.fetches, read_to, "after {count}");
            assert_eq!([report.hits, report.readahead_hits], [count - 2; 2]);
        }
    }
}

#[test]
fn a_large_read_gets_an_ahead_window_at_once() {
    let trace = [read_at(0.0, 0), blocks(40, read_at(1.0, 1))];
    assert_blocks(READAHEAD, &trace, Cause::Readahead, 32);
}

#[test]
fn reads_within_a_block_continue_a_stream() {
    let half = |step: u64| BlockRequest {
        offset: step * BLOCK / 2,
        size: BLOCK / 2,
        ..read_at(step as f64, 0)
    };
    // Blocks 0 to 2, as in whole reads.
    let trace = Vec::from_iter((0..6).map(half));
    assert_blocks(READAHEAD, &trace, Cause::Readahead, 11);
}

#[test]
fn nothing_is_read_ahead_of_random_reads_of_writes_or_of_hits() {
    assert_blocks(READAHEAD, &reads([9, 8, 30, 32, 7]), Cause::Readahead, 0);
    let mut trace = Vec::from_iter((0..8).map(|block| write_at(0.0, block)));
    trace.extend(reads(0..8));
    assert_blocks(READAHEAD, &trace, Cause::Readahead, 0);
    let two_devices = [read_at(0.0, 0), on_b(read_at(1.0, 1))];
    assert_blocks(READAHEAD, &two_devices, Cause::Readahead, 0);
}

#[test]
fn interleaved_readers_each_need_a_stream() {
    let trace = reads([0, 100, 1, 101, 2, 102]);
    for (streams, expected) in [(2, 22), (1, 0)] {
        let sets = format!("{READAHEAD} os.readahead_streams={streams}");
        assert_blocks(&sets, &trace, Cause::Readahead, expected);
    }
}

#[test]
fn cached_blocks_are_not_read_again_and_a_small_cache_bounds_the_windows() {
    let trace = [write_at(0.0, 3), read_at(1.0, 0), read_at(2.0, 1)];
    assert_blocks(READAHEAD, &trace, Cause::Readahead, 2);
    let eight_frames = format!("{READAHEAD} buffer_cache.size=32KiB");
    assert_blocks(&eight_frames, &reads(0..100), Cause::Miss, 2);
}

#[track_caller]
fn assert_commands(sets: &str, trace: &[BlockRequest], commands: u64, busy_ms: f64) {
    for report in run(sets, trace) {
        assert_eq!(report.devices[0].commands, commands);
        assert_close(report.disk_busy_s, busy_ms / 1e3);
    }
}

#[test]
fn a_request_s_blocks_merge_up_to_the_limit() {
    let trace = [blocks(10, read_at(0.0, 0))];
    assert_commands("", &trace, 10, 10.0 + 10.0 + 1.0);
    assert_commands("os.cluster_size=16KiB", &trace, 3, 3.0 + 10.0 + 1.0);
    assert_commands("os.cluster_size=1MiB", &trace, 1, 1.0 + 10.0 + 1.0);
}

#[test]
fn a_block_joins_a_waiting_command_but_not_one_under_way() {
    // Block 0 is under way when the others come. Block 51 goes before 90, and saves a seek.
    let mut trace = vec![read_at(0.0, 0)];
    trace.extend([50, 90, 51, 1].map(|block| read_at(0.001, block)));
    assert_commands("", &trace, 5, 5.0 + 50.0 + 0.5);
    assert_commands("os.cluster_size=1MiB", &trace, 4, 4.0 + 40.0 + 0.5);
}

#[test]
fn a_command_grows_during_a_spin_up() {
    let sets = "os.cluster_size=1MiB storage.a.starts_in_standby=true";
    let trace = [read_at(0.0, 0), read_at(1.0, 50), read_at(10.0, 1)];
    assert_commands(sets, &trace, 2, 2.0 + 20.0 + 0.3);
}

#[test]
fn a_read_joins_no_write_and_overtakes_none_of_its_own_block() {
    // With no dirty block allowed, each write goes to the queue at once.
    let sets = "os.cluster_size=1MiB os.dirty_high=0 buffer_cache.size=16KiB";
    let commands = |trace: &[_]| run(sets, trace).map(|report| report.devices[0].commands);
    let trace = [read_at(0.0, 0), write_at(0.001, 50), read_at(0.002, 51)];
    assert_eq!(commands(&trace), [3; 2]);
    // While 0 is under way, 51 is written, evicted, and read again into a frame that is free.
    let trace = [
        on_b(read_at(0.0, 1)),
        read_at(1.0, 0),
        read_at(1.001, 50),
        write_at(1.002, 51),
        on_b(read_at(1.003, 1)),
        read_at(1.003, 0),
        read_at(1.003, 50),
        on_b(read_at(1.004, 9)),
        read_at(1.005, 51),
    ];
    assert_eq!(commands(&trace), [4; 2]);
}

#[test]
fn the_interval_writes_each_dirty_block_once_in_address_order() {
    let sets = "os.write_back_interval_s=10";
    let writes = [write_at(1.0, 8), write_at(2.0, 7), write_at(3.0, 8)];
    let until = |end_s| [&writes[..], &[read_at(end_s, 7)]].concat();
    assert_blocks(sets, &until(9.9), Cause::Interval, 0);
    for report in run(sets, &until(10.1)) {
        assert_eq!(
            (report.blocks(Cause::Interval), report.dirty_blocks),
            (2, 0)
        );
        assert_close(report.disk_busy_s, 0.002 + 0.010 + 0.0002);
        assert_close(report.io_s, 4.0 * DMA_S);
    }
}

#[test]
fn the_interval_wakes_a_device_only_for_dirty_blocks_and_lengthens_no_run() {
    let trace = [write_at(0.0, 7), write_at(1000.0, 7), write_at(1300.0, 7)];
    for report in run("os.write_back_interval_s=100", &trace) {
        // At 100 s and at 1100 s.
        assert_eq!(report.devices[0].usage.spin_ups, 2);
        assert_eq!((report.write_backs, report.dirty_blocks), (2, 1));
        assert_close(report.completion_s, 1300.0 + DMA_S);
    }
}

#[test]
fn passing_the_high_limit_writes_the_oldest_blocks_down_to_the_low_one() {
    let sets = "buffer_cache.size=400KiB os.dirty_high=0.4 os.dirty_low=0.05";
    let oldest = on_b(blocks(30, write_at(0.0, 500)));
    let trace = |count| [oldest, blocks(count, write_at(1.0, 0))];
    assert_blocks(sets, &trace(10), Cause::DirtyLimit, 0);
    for report in run(sets, &trace(11)) {
        let written = report.devices.iter();
        let written = written.map(|device| device.blocks[Cause::DirtyLimit as usize]);
        assert_eq!(Vec::from_iter(written), [6, 30]);
        assert_eq!(report.dirty_blocks, 5);
    }
}

const LAPTOP_MODE: &str = "os.sync_delay_s=5";

#[test]
fn laptop_mode_syncs_a_device_after_its_last_io() {
    let start = [write_at(0.0, 7), on_b(write_at(0.0, 7)), read_at(1.0, 50)];
    let then = |more: &[BlockRequest]| [&start[..], more].concat();
    let synced = |trace: &[_], count| assert_blocks(LAPTOP_MODE, trace, Cause::LaptopMode, count);
    synced(&then(&[read_at(6.0, 50)]), 0);
    synced(&then(&[read_at(6.1, 50)]), 1);
    synced(&then(&[read_at(4.0, 90), read_at(9.0, 50)]), 0);
    synced(&then(&[read_at(4.0, 90), read_at(9.1, 50)]), 1);
    // The sync sets no timer for another.
    synced(&then(&[write_at(7.0, 8), read_at(100.0, 50)]), 1);
}

#[test]
fn laptop_mode_saves_the_spin_up_of_the_periodic_write_back() {
    let trace = [write_at(0.0, 7), read_at(1.0, 50), read_at(700.0, 50)];
    for (mode, spin_ups) in [("", 1), (LAPTOP_MODE, 0)] {
        for report in run(&format!("os.write_back_interval_s=600 {mode}"), &trace) {
            let usage = &report.devices[0].usage;
            assert_eq!((usage.spin_ups, report.write_backs), (spin_ups, 1));
            assert_close(usage.time_s[DeviceState::Write as usize], 0.0111);
        }
    }
}

#[test]
fn laptop_mode_wakes_no_device() {
    let sets = format!("{LAPTOP_MODE} storage.a.timeout_s=4");
    let trace = [write_at(0.0, 7), read_at(1.0, 50), read_at(100.0, 50)];
    assert_blocks(&sets, &trace, Cause::LaptopMode, 0);
}
