//! `twindimm generate` for block I/O.

use twindimm_traces::block::{BlockOptions, BlockTrace, LaptopScenario};

use crate::support::{Folder, assert_mentions};

#[test]
fn every_block_kind_calls_itself_synthetic_and_reads_back() {
    let folder = Folder::new();
    for kind in ["synthetic-tpcc", "synthetic-lm-tbe", "synthetic-msn-befs"] {
        folder.expect(0, &format!("generate {kind} --seconds 0.1 -o trace.csv"));
        let start = format!("# synthetic block trace, version 1: {kind} ");
        assert!(folder.read("trace.csv").starts_with(&start));
        let trace =
            BlockTrace::open(&[folder.path("trace.csv")], &BlockOptions::default()).unwrap();
        assert!(trace.is_synthetic());
        let last = trace.map(Result::unwrap).last().unwrap();
        assert!(
            (90_000_000..=100_000_000).contains(&last.time_ns),
            "{last:?}"
        );
    }
}

#[test]
fn the_laptop_scenario_calls_itself_synthetic_and_reads_back() {
    let folder = Folder::new();
    folder.expect(0, "generate synthetic-laptop --seed 7 -o trace.csv");
    let trace = BlockTrace::open(&[folder.path("trace.csv")], &BlockOptions::default()).unwrap();
    assert!(trace.is_synthetic());
    let requests: Vec<_> = trace.map(Result::unwrap).collect();
    assert!(requests == LaptopScenario::new(7).requests());
}

#[test]
fn the_options_reach_the_trace() {
    let arguments = "generate synthetic-msn-befs --scale 0.001 --request-size 16KiB --disks 1 \
                     --write-fraction 1 --zipf-exponent 0.5 --burstiness 0 --seed 7";
    let trace = Folder::new().expect(0, arguments).out;
    assert_mentions(
        &trace,
        &[
            "zipf_exponent=0.5 burstiness=0 seed=7\n",
            "\n603000000,0,W,",
        ],
    );
    let mut rows = trace.lines().skip(2);
    assert!(rows.all(|row| row.contains(",0,W,") && row.ends_with(",16384")));
}

#[test]
fn a_wrong_kind_or_option_is_explained() {
    let folder = Folder::new();
    for (arguments, part) in [
        ("tpcc", "zipf, synthetic-tpcc"),
        ("synthetic-tpcc --requests 5", "--seconds or --scale"),
        ("synthetic-laptop --scale 2", "only --seed"),
        ("random --seconds 5", "--requests"),
        ("synthetic-tpcc --scale 0", "the scale is 0.0"),
        ("synthetic-tpcc --request-size 1000", "power of two"),
    ] {
        let errors = folder.expect(2, &format!("generate {arguments}")).errors;
        assert_mentions(&errors, &[part]);
    }
}

#[test]
fn run_sends_a_block_trace_to_host() {
    let folder = Folder::new();
    folder.expect(0, "generate synthetic-lm-tbe --seconds 1 -o trace.csv");
    assert_mentions(
        &folder.expect(2, "run trace.csv").errors,
        &["block I/O", "`twindimm host`"],
    );
}
