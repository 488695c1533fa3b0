//! What holds for the laptop on any trace, with any policy and any settings of its operating system.

use std::collections::{HashMap, HashSet};

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use twindimm_host::cache::PolicyKind;
use twindimm_host::storage::DeviceState;
use twindimm_host::{Cause, Dma, Frames, Report, Server, tlm};
use twindimm_memory::Config;
use twindimm_memory::config::{Replay, Storage};
use twindimm_memory::engine::Client;
use twindimm_traces::block::BlockRequest;

use crate::support::{BLOCK, configure, on_model, on_tlm};

const CHOICES: &[(&str, &[&str])] = &[
    ("host.replay", &["open", "closed"]),
    ("host.max_outstanding", &["1", "5", "65536"]),
    ("buffer_cache.size", &["4KiB", "64KiB", "512KiB"]),
    ("buffer_cache.flush_at_end", &["true", "false"]),
    ("os.readahead_size", &["0", "16KiB", "128KiB"]),
    ("os.cluster_size", &["0", "8KiB", "512KiB"]),
    ("os.write_back_interval_s", &["off", "0.01", "30"]),
    ("os.dirty_high", &["0.05", "0.4", "1"]),
    ("os.sync_delay_s", &["off", "0", "5"]),
    ("storage.hitachi.timeout_s", &["off", "0", "20"]),
    ("storage.wireless.standby_bytes", &["0", "4096"]),
];

struct Case {
    config: Config,
    policy: PolicyKind,
    trace: Vec<BlockRequest>,
}

/// Requests of any size and alignment, half of them sequential, with gaps of 0 to 50 s.
fn case(seed: u64) -> Case {
    let random = &mut Pcg64::seed_from_u64(seed);
    let set =
        |(key, values): &(&str, &[&str])| format!("{key}={} ", values.choose(random).unwrap());
    let config = configure("laptop", &String::from_iter(CHOICES.iter().map(set)));
    let (mut time_ns, mut ends) = (0, [0; 3]);
    let request = |_| {
        let device = random.random_range(0..3);
        let offset = match random.random() {
            true => ends[device],
            false => random.random_range(0..100 * BLOCK),
        };
        let size = random.random_range(1..5 * BLOCK);
        time_ns += 5 * 10_u64.pow(random.random_range(0..=10)) - 5;
        ends[device] = offset + size;
        BlockRequest {
            time_ns,
            device: device as u32,
            offset,
            size,
            is_write: random.random_bool(0.3),
        }
    };
    Case {
        trace: (0..150).map(request).collect(),
        policy: *PolicyKind::ALL.choose(random).unwrap(),
        config,
    }
}

impl Case {
    fn server<'a>(&'a self, frames: &'a Frames) -> Server<'a> {
        let requests = self.trace.iter().copied().map(Ok);
        Server::new(&self.config, frames, self.policy, requests).unwrap()
    }

    fn report(&self) -> Report {
        let frames = Frames::new(&self.config).unwrap();
        tlm::run(self.server(&frames).with_activity())
            .unwrap()
            .report
    }

    fn written_blocks(&self) -> impl Iterator<Item = (u32, u64)> {
        self.trace.iter().filter(|it| it.is_write).flat_map(|it| {
            (it.offset / BLOCK..(it.offset + it.size).div_ceil(BLOCK))
                .map(|block| (it.device, block))
        })
    }
}

#[track_caller]
fn assert_same(found: f64, expected: f64) {
    let is_same = (found - expected).abs() <= 1e-7 * expected.max(1.0);
    assert!(is_same, "{found}, not {expected}");
}

/// From the device's figures alone. The transitions of the flash drive take no time, and are free.
fn power_w(device: &Storage, state: DeviceState) -> f64 {
    match state {
        DeviceState::Read => device.read_w,
        DeviceState::Write => device.write_w,
        DeviceState::Idle => device.idle_w,
        DeviceState::SpinDown => device.spin_down_j / device.spin_down_s.max(1e-9),
        DeviceState::Standby => device.standby_w,
        DeviceState::SpinUp => device.spin_up_j / device.spin_up_s.max(1e-9),
        DeviceState::StandbyRead => device.standby_read_w,
        DeviceState::StandbyWrite => device.standby_write_w,
        _ => unreachable!(),
    }
}

#[test]
fn the_states_fill_the_run_and_energy_is_their_sum() {
    let mut seen = HashSet::new();
    for seed in 0..100 {
        let case = case(seed);
        let (report, mut storage_j) = (case.report(), 0.0);
        for (device, (_, figures)) in report.devices.iter().zip(case.config.storage_devices()) {
            let (usage, mut end_s) = (&device.usage, 0.0);
            assert_same(usage.time_s.iter().sum(), report.completion_s);
            assert!((1024..=2048).contains(&usage.activity.len()));
            for slice in &usage.activity {
                assert_eq!(std::mem::replace(&mut end_s, slice.end_s), slice.start_s);
            }
            assert_eq!(end_s, report.completion_s);
            for state in DeviceState::ALL {
                let slices = usage.activity.iter();
                let seconds = slices.map(|slice| slice.time_s[state as usize]).sum();
                assert_same(seconds, usage.time_s[state as usize]);
                storage_j += seconds * power_w(&figures, state);
                seen.extend((seconds > 0.0).then_some(state.name()));
            }
            let spin_up_s = usage.time_s[DeviceState::SpinUp as usize];
            assert_same(spin_up_s, usage.spin_ups as f64 * figures.spin_up_s);
            assert!(usage.spin_ups.abs_diff(usage.spin_downs) <= 1);
        }
        assert_same(report.storage_j, storage_j);
        assert_same(report.base_j, 15.8 * report.io_s);
    }
    assert_eq!(seen.len(), DeviceState::ALL.len());
}

#[test]
fn every_request_is_answered_and_every_written_block_is_accounted_for() {
    let mut seen = HashSet::new();
    for seed in 100..200 {
        let case = case(seed);
        let (report, config) = (case.report(), &case.config);
        assert_eq!(report.requests, 150);
        let sum = |count: fn(&_) -> u64| report.devices.iter().map(count).sum::<u64>();
        assert_eq!(sum(|device| device.accesses), report.accesses);
        assert_eq!(sum(|device| device.hits), report.hits);
        assert!(report.readahead_hits <= report.blocks(Cause::Readahead));

        let distinct = HashSet::<_>::from_iter(case.written_blocks()).len();
        let kept = (report.write_backs + report.dirty_blocks) as usize;
        assert!(
            (distinct..=case.written_blocks().count()).contains(&kept),
            "seed {seed}"
        );
        let frames = Frames::new(config).unwrap().ranks().len();
        assert!(report.dirty_blocks as f64 <= config.os.dirty_high * frames as f64);
        assert!(!config.buffer_cache.flush_at_end || report.dirty_blocks == 0);

        if config.host.replay == Replay::Closed {
            assert_same(report.io_s, 150.0 * report.mean_response_s);
            assert_same(report.devices.iter().map(|it| it.io_s).sum(), report.io_s);
            let think_s = case.trace[149].time_ns as f64 / 1e9;
            assert!(report.completion_s > think_s + report.io_s - 1e-6);
        }
        let causes = Cause::ALL.into_iter().filter(|&it| report.blocks(it) > 0);
        seen.extend(causes.map(Cause::name));
    }
    assert_eq!(seen.len(), Cause::ALL.len());
}

/// Each block is written once and never read, so whatever leaves the memory goes to a device.
#[test]
fn no_line_is_overwritten_before_it_has_gone_to_its_device() {
    for seed in 200..300 {
        let mut case = case(seed);
        case.config.buffer_cache.flush_at_end = true;
        let mut blocks = Vec::from_iter(0..150);
        blocks.shuffle(&mut Pcg64::seed_from_u64(seed));
        for (request, block) in case.trace.iter_mut().zip(blocks) {
            (request.offset, request.size, request.is_write) = (block * BLOCK, BLOCK, true);
        }
        let frames = Frames::new(&case.config).unwrap();
        let mut dma = Dma::new(case.server(&frames)).unwrap();
        let mut is_unsaved = HashMap::new();
        while let Some(line) = dma.next() {
            let was_unsaved = is_unsaved.insert(line.address, line.is_write);
            assert_ne!(was_unsaved.unwrap_or(false), line.is_write, "seed {seed}");
            dma.accepted(line.at).unwrap();
        }
        assert!(is_unsaved.values().all(|is_unsaved| !is_unsaved));
        assert_eq!(dma.report().write_backs, 150);
    }
}

#[test]
fn the_engines_agree_on_the_laptop() {
    for seed in 300..310 {
        let (trace, config) = (
            case(seed).trace,
            configure("laptop", "buffer_cache.size=512KiB"),
        );
        let [model, tlm] = [on_model, on_tlm].map(|on| on(&config, PolicyKind::LRU, &trace).report);
        assert_eq!((model.hits, model.write_backs), (tlm.hits, tlm.write_backs));
        for (one, other) in [(model.storage_j, tlm.storage_j), (model.io_s, tlm.io_s)] {
            assert!(
                (one / other - 1.0).abs() < 1e-3,
                "seed {seed}: {one}, {other}"
            );
        }
    }
}
