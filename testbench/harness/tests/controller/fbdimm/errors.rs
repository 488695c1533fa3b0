//! Bit errors on the link are caught, and the replay loses nothing.

use std::fs;

use twindimm_controller::CommandKind::Read;
use twindimm_controller::Cycle;
use twindimm_controller::fbdimm::Direction::{North, South};
use twindimm_controller::fbdimm::Fault;
use twindimm_harness::{Script, ScriptedRequest, Stalls, Testbench, Verilog};
use twindimm_memory::engine::pattern;
use twindimm_memory::{Config, programming};
use twindimm_verilator::Sources;

use super::{VARIABLE, awake, both_twins, fbdimm_800, flip, line_on};
use crate::support::{Run, model, read, script, write};

const LINE: u64 = line_on(3, 0);

/// Runs with one error. The Verilog is far slower than its twin, so few such runs can have it.
fn run_with(
    config: &Config,
    requests: &[ScriptedRequest],
    fault: (Cycle, Fault),
    has_verilog: bool,
) -> Run {
    // Shown only if the test fails.
    println!("{fault:?}");
    let bench = match has_verilog {
        true => both_twins(config),
        false => Testbench::new(config),
    };
    Run::of(bench.inject(&[fault]), &mut script(requests))
}

#[test]
fn every_bit_of_either_frame_is_caught() {
    /// A recovery and then a status frame, which shows that the link works.
    const SPACING: u64 = 760;
    // So errors that are not in a row must not count towards the limit.
    let config = awake("fbdimm.retry_limit=1");
    let bits = (0..120).map(|bit| (South, bit));
    let bits = bits.chain((0..168).map(|bit| (North, bit)));
    let faults = Vec::from_iter((0..).zip(bits).map(|(index, (direction, bit))| {
        flip(100 + index * SPACING, (index % 8) as u8, direction, bit)
    }));
    let requests = [write(0, LINE), read(100 + 288 * SPACING, LINE)];

    let run = Run::of(both_twins(&config).inject(&faults), &mut script(&requests));
    let errors = run.statistics.link_errors;
    assert_eq!([errors.injected, errors.replays], [288; 2]);
    assert_eq!(run.data, [pattern(0).bytes]);
}

#[test]
fn an_error_at_any_cycle_of_a_write_and_its_reads_loses_nothing() {
    /// An error that comes this close to the end may not reach the controller in time.
    const ROUND_TRIP: u64 = 20;
    let requests = [write(0, LINE), read(0, LINE), read(0, LINE)];
    // The hop next to the controller, the DIMM's own, and one behind it.
    let places = [0, 3, 7].map(|dimm| [(dimm, South), (dimm, North)]);
    for mode in ["", VARIABLE] {
        let config = fbdimm_800(mode);
        let end = model(&config, &requests).completion(2).completed.0;
        let errors = (0..end).flat_map(|at| places.as_flattened().iter().map(move |&p| (at, p)));
        for (index, (at, (dimm, direction))) in (0..).zip(errors) {
            let fault = flip(at, dimm, direction, 11 * index);
            let run = run_with(&config, &requests, fault, index % 53 == 0);
            assert_eq!(run.order(), [0, 1, 2]);
            assert_eq!(run.data, [pattern(0).bytes; 2]);
            let replays = run.statistics.link_errors.replays;
            assert!(replays == 1 || replays == 0 && at + ROUND_TRIP > end);
        }
    }
}

#[test]
fn a_replayed_read_does_not_see_the_write_that_follows_it() {
    let config = awake("");
    let requests = [
        write(0, LINE),
        read(100, LINE),
        write(100, LINE),
        read(100, LINE),
    ];
    let answered = model(&config, &requests).completion(1).completed.0;
    let mut read_twice = 0;
    for at in 100..answered {
        for fault in [flip(at, 3, South, 0), flip(at, 0, North, 24)] {
            let run = run_with(&config, &requests, fault, at % 16 == 0);
            assert_eq!(run.order(), [0, 1, 2, 3]);
            assert_eq!(run.data, [pattern(0).bytes, pattern(2).bytes]);
            read_twice += u32::from(run.times(6, Read).len() == 3);
        }
    }
    assert!(
        read_twice >= 20,
        "the devices served only {read_twice} reads twice"
    );
}

#[test]
fn verilog_that_ignores_one_bit_of_a_crc_is_caught() {
    let folder = tempfile::tempdir().unwrap();
    Sources::embedded().write_to(&folder).unwrap();
    // Each check passes every frame whose highest CRC bit is the only fault.
    for (file, check, careless) in [
        ("amb.sv", "syndrome_q == '0", "syndrome_q[20:0] == '0"),
        (
            "northbound.sv",
            "frame_q.crc != north_crc({frame_q.ecc, frame_q.data})",
            "frame_q.crc[22:0] != 23'(north_crc({frame_q.ecc, frame_q.data}))",
        ),
    ] {
        let path = folder.path().join("fbdimm").join(file);
        let text = fs::read_to_string(&path).unwrap();
        assert!(text.contains(check), "{file} has changed");
        fs::write(&path, text.replace(check, careless)).unwrap();
    }
    // The build that is quickest to make.
    let config = awake("fbdimm.dimms=1 controller.queue_depth=2");
    let sources = Sources::from_dir(&folder).unwrap();
    let verilog = Verilog::build(&sources, programming::parameters(&config), || {}).unwrap();

    let differing_signals = |direction, bit| {
        let faults = [flip(20, 0, direction, bit)];
        let bench = Testbench::new(&config).lockstep(&verilog).inject(&faults);
        let outcome = bench.run(&mut script(&[read(0, 0)])).unwrap();
        let differences = outcome
            .cosim
            .unwrap()
            .mismatch
            .into_iter()
            .flat_map(|m| m.differences);
        Vec::from_iter(differences.map(|difference| difference.signal))
    };
    assert_eq!(differing_signals(South, 20), [""; 0]);
    assert_eq!(differing_signals(North, 22), [""; 0]);
    assert!(differing_signals(South, 21).contains(&"channel0.dimm0.amb_state".to_owned()));
    assert!(differing_signals(North, 23).contains(&"channel0.link_state".to_owned()));
}

#[test]
fn errors_far_apart_do_not_add_up_while_the_client_takes_no_response() {
    let config = awake("fbdimm.retry_limit=1");
    let requests = Vec::from_iter((0..40).map(|line| read(0, line_on(3, line))));
    let faults = [1000, 2000, 3000].map(|at| flip(at, 0, North, 0));
    let stalls = Stalls {
        period: 100_000,
        stalled: 4000,
    };
    let run = Run::of(
        both_twins(&config).inject(&faults),
        &mut Script::new(&requests, stalls),
    );
    assert_eq!(run.statistics.link_errors.replays, 3);
    assert_eq!(run.statistics.traffic.completed(), 40);
}
