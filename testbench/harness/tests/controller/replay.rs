//! Traces, and the core model that paces them.

use std::path::PathBuf;

use twindimm_harness::Testbench;
use twindimm_memory::engine::Replay;
use twindimm_traces::{ReadOptions, Trace};

use crate::support::{Run, awake, ddr2_667, trace};

fn replay(settings: &str, text: &str) -> Run {
    let config = awake(settings);
    let mut client = Replay::new(trace(text).unwrap(), &config).unwrap();
    Run::of(Testbench::new(&config), &mut client)
}

/// When the request port took each request.
fn arrivals(run: &Run) -> Vec<u64> {
    let numbers = 0..run.completions.len() as u64;
    Vec::from_iter(numbers.map(|number| run.completion(number).accepted.0))
}

#[test]
fn a_timed_trace_keeps_its_arrival_times() {
    let run = replay("", "0x0 READ 7\n0x40 WRITE 500\n0x80 READ 123456\n");
    assert_eq!(arrivals(&run), [7, 500, 123_456]);
}

#[test]
fn the_core_runs_at_its_clock_ratio_and_width() {
    // Accesses after 8,000, 16,000 and 48,000 instructions.
    let text = "8000 0\n7999 64\n31999 128\n";
    for (ratio, width, expected) in [
        (2.0, 4, [1000, 2000, 6000]),
        (8.0, 4, [250, 500, 1500]),
        (0.5, 1, [16_000, 32_000, 96_000]),
    ] {
        let settings = format!("cpu.clock_ratio={ratio} cpu.instructions_per_cycle={width}");
        assert_eq!(arrivals(&replay(&settings, text)), expected);
    }
}

#[test]
fn the_core_has_no_more_misses_in_flight_than_its_limit() {
    let text: String = (0..200).map(|row| format!("0 {}\n", row << 17)).collect();
    for limit in [1, 3, 16] {
        let run = replay(&format!("cpu.outstanding_misses={limit}"), &text);
        let in_flight_at = |now: u64| {
            let completions = run.completions.iter();
            let in_flight =
                completions.filter(|done| (done.accepted.0..=done.completed.0).contains(&now));
            in_flight.count()
        };
        let most = arrivals(&run).into_iter().map(in_flight_at).max();
        assert_eq!(most, Some(limit));
    }
}

#[test]
fn a_stall_delays_all_later_instructions_but_a_write_back_causes_none() {
    let settings = "cpu.outstanding_misses=1 cpu.clock_ratio=1 cpu.instructions_per_cycle=1";
    let run = replay(settings, "0 0 4096\n0 64\n999 128\n");
    let resumes = run.completion(0).completed.0 + 1;
    assert_eq!(arrivals(&run), [0, 1, resumes, resumes + 1000]);
}

#[test]
fn gcc_completes_with_data() {
    const FILE: &str = "traces/memory/403.gcc.gz";
    let Some(folder) = std::env::var_os("TWINDIMM_SHARED") else {
        return eprintln!("skipped: set TWINDIMM_SHARED to the folder that holds {FILE}");
    };
    let trace = Trace::open(&PathBuf::from(folder).join(FILE), &ReadOptions::default()).unwrap();
    let config = ddr2_667("");
    let bench = Testbench::new(&config).carry_data(true);
    let run = Run::of(bench, &mut Replay::new(trace, &config).unwrap());
    assert_eq!(run.statistics.traffic.completed(), 50_024);
    assert_eq!(run.checks.reads_checked, 45_675);
}
