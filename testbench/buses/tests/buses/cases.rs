//! The regression's cases pass, and fail on a bug.

use std::collections::BTreeMap;
use std::fs;

use twindimm_buses::{Build, Entry, FaultKind, Pace, Pauses, Step, Traffic, Verilog, run};
use twindimm_controller::bus::Parameters;
use twindimm_verilator::{Sources, lint};

use crate::{assert_passes, verilog};

#[test]
fn the_directed_cases_and_some_seeds_pass() {
    let mut builds = BTreeMap::new();
    for entry in Entry::all(0..15) {
        let build = entry.build();
        let verilog = builds.entry(build).or_insert_with(|| verilog(build));
        assert_passes(&entry.name(), &run(&entry.case(), verilog));
    }
}

#[test]
fn sizes_out_of_range_are_refused_by_name() {
    for (name, value) in [
        ("DATA_WIDTH", 16),
        ("DATA_WIDTH", 96),
        ("ADDR_WIDTH", 11),
        ("ADDR_WIDTH", 65),
        ("ID_WIDTH", 33),
        ("READ_SLOTS", 24),
        ("WRITE_SLOTS", 512),
    ] {
        let error = lint(&Sources::embedded(), "axi_slave", &[(name, value)]).unwrap_err();
        let text = error.to_string();
        let names_it = |line: &str| line.contains(name) && line.contains("must be");
        assert!(text.lines().any(names_it), "{text}");
    }
}

#[test]
fn a_controller_that_never_answers_is_a_hang() {
    let mut traffic = Traffic::new(Build::Bridges(Parameters::DEFAULT), 0);
    let responses = Pauses {
        percent: 100,
        longest: 1,
    };
    let pace = Pace {
        responses,
        ..Pace::default()
    };
    traffic.add([
        Step::Capacity(1),
        Step::Pace(pace),
        Step::Read(Default::default()),
    ]);
    let case = traffic.finish();
    let fault = run(&case, &verilog(case.build)).fault;
    assert_eq!(fault.map(|fault| fault.kind), Some(FaultKind::Hang));
}

#[test]
fn a_bug_in_the_verilog_is_a_mismatch_that_names_the_port() {
    let folder = tempfile::tempdir().unwrap();
    Sources::embedded().write_to(folder.path()).unwrap();
    let file = folder.path().join("bus/axi_address.sv");
    let text = fs::read_to_string(&file).unwrap();
    assert!(text.contains("len_q < 8'd16"));
    fs::write(&file, text.replace("len_q < 8'd16", "len_q < 8'd17")).unwrap();

    let case = Entry::named("axi-illegal").unwrap().case();
    let sources = Sources::from_dir(folder.path()).unwrap();
    let verilog = Verilog::build(&sources, case.build, |_| {}).unwrap();
    let fault = run(&case, &verilog).fault.expect("the bug shows");
    assert_eq!(fault.kind, FaultKind::Mismatch);
    assert!(
        fault.text.contains("req_valid_o: Rust 0x0, Verilog 0x1"),
        "{}",
        fault.text
    );
}
