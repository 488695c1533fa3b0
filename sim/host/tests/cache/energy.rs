//! Busy periods, their rates and the devices' scales, worked out by hand.
//!
//! The disk is 1.5 W above its low power while awake, and 1 W more while it serves. A lone fetch of
//! 1 s keeps it awake for 21 s, so it costs 31.5 + 1 + 8 (transitions) + 10 (base) = 50.5 J.

use twindimm_host::cache::{BlockKey, DeviceIo, Frame, PolicyKind, PolicySettings, Saving};

use crate::host::{DISK, Host, MS};
use crate::key;

fn host(frames: usize) -> Host {
    Host::new(
        vec![0; frames],
        PolicyKind::PS_BC,
        &PolicySettings::default(),
    )
}

fn saving(host: &Host, device: u32, block: u64) -> Saving {
    let frame = host.cache.find(BlockKey { device, block }).unwrap();
    host.cache.saving(frame)
}

#[test]
fn the_blocks_of_a_busy_period_share_its_energy() {
    let mut host = host(9);
    host.read(0, 0, 0);
    assert_eq!(saving(&host, 0, 0).esr_j, 50.5);
    host.read(10_000, 0, 1);
    // Awake for 31 s, and serving for 2.
    let shared = (31.0 * 1.5 + 2.0 + 8.0 + 20.0) / 2.0;
    host.read(31_001, 0, 2);
    let rates = [0, 1, 2].map(|block| saving(&host, 0, block).esr_j);
    assert_eq!(rates, [shared, shared, 50.5]);
}

#[test]
fn overlapping_service_counts_once_and_written_blocks_share_the_energy() {
    let mut host = host(9);
    host.read(0, 0, 0);
    host.read(500, 0, 1);
    host.cache.io_issued(0, 2000 * MS);
    host.cache.io_ended(&DeviceIo {
        first: key(7_u8),
        blocks: 6,
        is_write: true,
        waited_ns: 0,
        issued_ns: 2000 * MS,
        started_ns: 2000 * MS,
        ended_ns: 4000 * MS,
    });
    let expected = (24.0 * 1.5 + 3.5 + 8.0 + 20.0) / 8.0;
    assert_eq!(saving(&host, 0, 0).esr_j, expected);
}

#[test]
fn a_period_lasts_while_io_is_outstanding_and_the_next_starts_from_its_rate() {
    let mut host = host(9);
    host.read(0, 0, 0);
    host.cache.access(key(1_u8), true, 40_000 * MS);
    assert_eq!(saving(&host, 0, 1).esr_j, 50.5);
    host.read(40_000, 0, 2);
    host.cache.io_issued(0, 41_000 * MS);
    host.read(100_000, 0, 3);
    let rates = [0, 1, 2, 3].map(|block| saving(&host, 0, block).esr_j);
    assert_eq!(rates[0], 50.5);
    assert_eq!(rates[1..], [rates[3]; 3]);
}

#[test]
fn a_device_that_never_sleeps_costs_only_its_serving_and_an_unknown_one_nothing() {
    let mut host = host(9);
    host.read(0, 1, 0);
    host.read(0, 2, 0);
    assert_eq!(
        [1, 2].map(|device| saving(&host, device, 0).esr_j),
        [11.0, 0.0]
    );
}

#[test]
fn device_numbers_on_one_unit_share_its_periods() {
    let mut host = host(9);
    host.cache.describe_device(5, DISK);
    host.read(0, 0, 0);
    host.read(10_000, 5, 0);
    assert_eq!(
        [0, 5].map(|device| saving(&host, device, 0).esr_j),
        [38.25; 2]
    );
}

/// Flash blocks push the disk's block 0 out. With the cache to itself, the disk would have made one
/// of its two fetches in the first minute. The one in the second is a cold miss.
#[test]
fn the_scale_is_the_share_of_energy_that_an_exclusive_cache_would_save() {
    let scales = |from_s: u64| {
        let mut settings = PolicySettings::default();
        settings.ps_bc.scale_from_ns = from_s * 1000 * MS;
        let mut host = Host::new(vec![0], PolicyKind::PS_BC, &settings);
        let reads = [
            (0, 0, 0),
            (1, 1, 0),
            (30, 0, 0),
            (60, 0, 1),
            (120, 0, 1),
            (180, 0, 1),
        ];
        reads.map(|(at_s, device, block)| {
            host.read(at_s * 1000, device, block);
            host.cache.saving(Frame(0)).scale
        })
    };
    assert_eq!(scales(0), [1.0, 1.0, 1.0, 0.5, 0.0, 1.0]);
    assert_eq!(scales(61), [1.0, 1.0, 1.0, 1.0, 0.0, 1.0]);
}

#[test]
fn a_period_with_only_write_backs_takes_the_scale_to_0() {
    let mut host = host(9);
    host.cache.access(key(0_u8), true, 0);
    host.cache.io_issued(0, 0);
    host.cache.io_ended(&DeviceIo {
        first: key(0_u8),
        blocks: 1,
        is_write: true,
        waited_ns: 0,
        issued_ns: 0,
        started_ns: 0,
        ended_ns: 1000 * MS,
    });
    host.read(60_000, 0, 0);
    assert_eq!(saving(&host, 0, 0).scale, 0.0);
}

#[test]
fn a_quiet_period_restores_the_scale_though_nothing_happens_in_it() {
    let mut host = host(9);
    host.read(0, 0, 0);
    host.read(120_000, 0, 0);
    assert_eq!(saving(&host, 0, 0).scale, 1.0);
}
