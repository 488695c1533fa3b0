//! The throttles and the doubled refresh rate, set through their registers and by the governor.

use std::ops::Range;

use twindimm_controller::CommandKind::{Read, Refresh};
use twindimm_controller::fbdimm::LinkRegister;
use twindimm_harness::ScriptedRequest;

use super::{
    CLOCK_NS, T_REFI, address, awake, both_twins, fbdimm_800, get, line_on, readings, set,
};
use crate::support::{Run, lockstep, model, read, script, write};

const DOUBLE_REFRESH: u16 = LinkRegister::DoubleRefresh.address();
/// The longest that a read waits for a status frame, or for another read's frames.
const LINE_FRAMES: u64 = 4;

const fn throttle(dimm: usize) -> u16 {
    LinkRegister::throttle_address(0, dimm)
}

/// The least and the greatest distance between those of `times` that are in `window`.
fn gaps(times: &[u64], window: Range<u64>) -> (u64, u64) {
    let pairs = times
        .windows(2)
        .filter(|pair| pair.iter().all(|at| window.contains(at)));
    let gaps = pairs.map(|pair| pair[1] - pair[0]);
    (gaps.clone().min().unwrap(), gaps.max().unwrap())
}

fn access_times(run: &Run) -> Vec<u64> {
    run.accesses().iter().map(|access| access.cycle.0).collect()
}

#[test]
fn a_throttle_spaces_the_reads_and_writes_of_both_ranks_of_its_dimm() {
    let request = |index: u64| {
        [read, read, write][index as usize % 3](0, address(4 + index % 2, 0, 1, index))
    };
    for (cycles, count) in [(20, 30), (100, 12), (1023, 4)] {
        let requests = Vec::from_iter((0..count).map(request));
        let run = lockstep(
            &awake(&format!("fbdimm.throttle_cycles={cycles}")),
            &requests,
        );
        let (least, greatest) = gaps(&access_times(&run), 0..u64::MAX);
        assert_eq!(least, cycles);
        assert!(greatest <= cycles + LINE_FRAMES, "{greatest} for {cycles}");
    }
}

#[test]
fn a_throttle_changes_while_requests_wait() {
    let config = awake("");
    let requests = Vec::from_iter((0..200).map(|index| read(0, line_on(2, index % 128))));
    let changes = [(0, 50), (600, 15), (1200, 0)].map(|(at, cycles)| set(at, throttle(2), cycles));
    let bench = both_twins(&config).access_registers(&changes);
    let times = access_times(&Run::of(bench, &mut script(&requests)));
    // A value holds from the next access that is picked, which is at the pins 11 clocks later.
    for (window, cycles) in [(0..600, 50), (615..1200, 15), (1215..u64::MAX, 4)] {
        let (least, greatest) = gaps(&times, window);
        assert_eq!(least, cycles);
        assert!(greatest <= cycles + LINE_FRAMES, "{greatest} for {cycles}");
    }
}

#[test]
fn a_throttle_leaves_the_other_dimms_alone() {
    let config = awake("");
    let slow = (0..8).map(|line| read(0, line_on(2, line)));
    let stream = (0..150).map(|index| read(0, line_on(5, index % 128)));
    let requests = Vec::from_iter(slow.chain(stream));
    let throttles = [set(0, throttle(2), 100)];
    let bench = both_twins(&config).access_registers(&throttles);
    let run = Run::of(bench, &mut script(&requests));
    assert_eq!(gaps(&run.times(4, Read), 0..u64::MAX).0, 100);

    // At worst the stream lets one of those reads pass, and then a status frame.
    let (least, greatest) = gaps(&run.times(10, Read), 0..u64::MAX);
    assert!(
        least == LINE_FRAMES && greatest <= 3 * LINE_FRAMES,
        "{greatest}"
    );
}

#[test]
fn doubled_refresh_is_switched_on_and_off_while_running() {
    const PHASE: u64 = 2 * T_REFI;
    // Half-way between two ranks' turns.
    const OFFSET: u64 = T_REFI / 32;
    let config = fbdimm_800("");
    let changes = [
        set(PHASE + OFFSET, DOUBLE_REFRESH, 1),
        set(2 * PHASE + OFFSET, DOUBLE_REFRESH, 0),
    ];
    let bench = both_twins(&config).access_registers(&changes);
    let run = Run::of(bench, &mut script(&[read(3 * PHASE + OFFSET, 0)]));
    for rank in 0..16 {
        let times = run.times(rank, Refresh);
        assert_eq!(times.len(), 2 + 4 + 2, "rank {rank}: {times:?}");
        for (phase, interval) in (0..).zip([T_REFI, T_REFI / 2, T_REFI]) {
            // The turn that is being counted down when the register changes keeps its length.
            let start = phase * PHASE + u64::from(phase > 0) * T_REFI / 16;
            let window = start..start + PHASE + OFFSET;
            assert_eq!(gaps(&times, window), (interval, interval), "rank {rank}");
        }
    }
}

#[test]
fn doubled_refresh_from_the_start() {
    let requests = [read(10 * T_REFI, 0)];
    let run = model(&awake("fbdimm.double_refresh=true"), &requests);
    let counts = (0..16).map(|rank| run.times(rank, Refresh).len());
    assert_eq!(Vec::from_iter(counts), [20; 16]);
}

#[test]
fn the_governor_cools_a_hot_start_and_then_lets_go() {
    const SAMPLE: u64 = 1600;
    // From 100 C towards 59.7 C, the DRAM is at 92.7, 86.7 and 81.8 C at the samples that follow.
    let config = fbdimm_800(
        "thermal.start=100 thermal.tau_dram_s=20e-6 thermal.tau_amb_s=20e-6 \
         thermal.sample_interval_s=4e-6",
    );
    let (throttles, is_hot) = ([4, 8, 12, 8, 4, 0, 0], [1, 1, 1, 0, 0, 0, 0]);
    let after_sample = |sample: u64| sample * SAMPLE + 100;
    let accesses = Vec::from_iter((0..7).map(after_sample).flat_map(|at| {
        [
            get(at, throttle(0)),
            get(at + 1, throttle(7)),
            get(at + 2, DOUBLE_REFRESH),
        ]
    }));
    let burst = |sample| (0..4).map(move |line| read(after_sample(sample), line_on(7, line)));
    let requests: Vec<ScriptedRequest> = (0..7).flat_map(burst).collect();
    let (run, found) = readings(both_twins(&config), &config, &requests, &accesses);

    let times = access_times(&run);
    for (sample, found) in found.chunks(3).enumerate() {
        let cycles = throttles[sample];
        assert_eq!(found, [cycles, cycles, is_hot[sample]], "sample {sample}");
        assert_eq!(
            gaps(&times[4 * sample..][..4], 0..u64::MAX).0,
            cycles.max(4)
        );
    }
    // 16 ranks take turns, so a REF comes every 195 clocks, or every 97.5 after the first.
    let refreshes = |samples: Range<u64>| {
        let window = samples.start * SAMPLE..samples.end * SAMPLE;
        let refreshes = run
            .commands
            .iter()
            .filter(|command| command.kind == Refresh);
        refreshes
            .filter(|command| window.contains(&command.cycle.0))
            .count()
    };
    let [hot, cool] = [0..3, 3..6].map(refreshes);
    assert!(
        hot.abs_diff(48) <= 1 && cool.abs_diff(25) <= 1,
        "{hot} and {cool}"
    );
    let temperatures = run.statistics.temperatures.unwrap();
    // A sample counts the commands on their way to the pins, so it ends up to 16 clocks late.
    for (seconds, samples) in [(temperatures.hot_s, 3), (temperatures.throttled_s, 5)] {
        let clocks = (seconds * 1e9 / CLOCK_NS).round() as u64;
        assert!(clocks.abs_diff(samples * SAMPLE) <= 16, "{clocks}");
    }
}

#[test]
fn temperatures_follow_the_load() {
    /// What Equation 1 gives for an AMB of this many watts, beside idle DRAM of 0.247 W.
    fn amb_c(watts: f64) -> f64 {
        45.0 + 11.2 * watts + 4.3 * 0.247
    }
    let config = fbdimm_800(
        "thermal.tau_dram_s=20e-6 thermal.tau_amb_s=20e-6 thermal.sample_interval_s=10e-6 \
         thermal.throttle=false thermal.hot_refresh=false",
    );
    // Ten time constants of reads from DIMM 3, and then ten of rest.
    let mut requests = Vec::from_iter((0..19_000).map(|index| read(0, line_on(3, index % 128))));
    requests.push(read(160_000, 0));
    let temperatures = model(&config, &requests).statistics.temperatures.unwrap();

    // The stream fills 96% of the link, for which time the nearer AMBs forward it.
    let forwarding = 2.55 + 0.96 * (2.8 - 2.55);
    for dimm in &temperatures.dimms {
        let (idle, amb) = (if dimm.dimm == 7 { 2.0 } else { 2.55 }, dimm.amb);
        match dimm.dimm {
            0..3 => assert!((amb.peak_c - amb_c(forwarding)).abs() < 0.2, "{dimm:?}"),
            // Its DRAM is busy too: 8 chips at 1.8 V and 145 mA take 2 W.
            3 => assert!(amb.peak_c > amb_c(3.5) + 4.3 * 1.8, "{dimm:?}"),
            _ => assert!((amb.peak_c - amb_c(idle)).abs() < 0.2, "{dimm:?}"),
        }
        assert!((amb.final_c - amb_c(idle)).abs() < 0.2, "{dimm:?}");
    }
    let busy = Vec::from_iter(temperatures.series.iter().map(|point| point.dimms[3].dram));
    assert!(busy[..8].is_sorted_by(|a, b| a < b), "{busy:?}");
    assert!(busy[21..29].is_sorted_by(|a, b| a > b), "{busy:?}");
}
