//! `twindimm run` on the model, with `generate` and `presets`.

use serde_json::{Value, json};

use crate::support::{Folder, assert_mentions};

/// A miss, a hit and a conflict in one bank, and a write beyond the capacity to the other rank.
const FOUR: &str = "0x0 READ 0\n0x40 READ 30\n0x20000 READ 60\n0x80010000 WRITE 61\n";

#[test]
fn the_results_of_four_requests_are_as_worked_out() {
    let folder = Folder::new();
    folder.write("four", FOUR);
    let results =
        folder.json("run four --set power.power_down_timeout=off --requests requests.csv");
    assert_eq!(results["format_version"], 1);
    assert_eq!(
        results["requests"],
        json!({ "reads": 3, "writes": 1, "completed": 4, "wrapped": 1 })
    );
    assert_eq!(
        results["rows"],
        json!({ "hits": 1, "misses": 2, "conflicts": 1 })
    );
    assert_eq!(results["config"]["power"]["power_down_timeout"], "off");

    let log = folder.read("requests.csv");
    let lines = Vec::from_iter(log.lines());
    assert_eq!(
        lines[1..3],
        [
            "0,read,0x0,0,0,22,22,miss,0,0,0,0,0",
            "1,read,0x40,30,30,47,17,hit,0,0,0,0,8"
        ]
    );
    assert_eq!(lines.len(), 5);
    assert_eq!(results["read_latency_ns"]["p50"], 66.0);
    let cycles = results["cycles"].as_f64().unwrap();
    assert_eq!(results["bus_utilization"], 16.0 / cycles);
    assert_eq!(results["bandwidth_gb_s"], 256.0 / (3.0 * cycles));
}

#[test]
fn energy_adds_up_over_parts_and_over_ranks() {
    let results = Folder::new().json("run");
    let number = |value: &Value| value.as_f64().unwrap();
    let energy = &results["energy_nj"];
    let parts = ["activate", "read", "write", "refresh", "background", "io"]
        .map(|part| number(&energy[part]));
    let ranks = results["ranks"]
        .as_array()
        .unwrap()
        .iter()
        .map(|rank| number(&rank["energy_nj"]["total"]));
    assert!(parts.iter().all(|&part| part > 0.0));
    for sum in [parts.iter().sum::<f64>(), ranks.sum()] {
        assert!((sum / number(&energy["total"]) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn the_summary_says_what_was_checked_and_what_wrapped() {
    let folder = Folder::new();
    folder.write("four", FOUR);
    let summary = folder.expect(0, "run four --data").out;
    assert_mentions(
        &summary,
        &[
            "4 completed",
            "1 at or above 0x80000000 wrapped",
            "0 timing violations",
            "0 errors in 3 reads",
        ],
    );
    assert_mentions(
        &folder.expect(0, "run four --no-check").out,
        &["not checked", "not carried"],
    );
    assert_eq!(
        folder.json("run four --no-check")["checks"]["commands_checked"],
        0
    );
}

#[test]
fn an_empty_trace_is_a_run_of_no_cycles() {
    let folder = Folder::new();
    folder.write("empty", "");
    let results = folder.json("run empty");
    assert_eq!(
        [&results["cycles"], &results["requests"]["completed"]],
        [0, 0]
    );
    assert_eq!(
        [&results["bus_utilization"], &results["energy_nj"]["total"]],
        [0.0, 0.0]
    );
}

#[test]
fn every_kind_of_generated_trace_runs_from_standard_input() {
    let folder = Folder::new();
    for kind in ["random", "stream", "strided", "zipf"] {
        let trace = folder
            .expect(0, &format!("generate {kind} --requests 500"))
            .out;
        let results: Value =
            serde_json::from_str(&folder.feed(trace.as_bytes(), "run - --json -").out).unwrap();
        assert_eq!(results["requests"]["completed"], 500);
        assert_eq!(results["requests"]["writes"] == 0, kind == "stream");
    }
}

#[test]
fn a_printed_preset_is_that_preset() {
    let folder = Folder::new();
    let list = folder.expect(0, "presets").out;
    let names = Vec::from_iter(list.lines().map(|line| line.split(' ').next().unwrap()));
    assert_eq!(
        names,
        [
            "ddr2-400",
            "ddr2-533",
            "ddr2-667",
            "ddr2-800",
            "fbdimm-667",
            "fbdimm-800",
            "pcm",
            "pcm-nvmain",
            "memristor",
            "flash",
            "nanostore",
            "hybrid",
            "ddr2-667-l2",
            "laptop",
            "server"
        ]
    );
    for name in names {
        folder.write("my.toml", folder.expect(0, &format!("presets {name}")).out);
        assert_eq!(
            folder.json("run --config my.toml"),
            folder.json(&format!("run --preset {name}"))
        );
    }
}

#[test]
fn a_window_far_into_a_run_has_real_times_and_a_layout() {
    let folder = Folder::new();
    folder.write("late", "0x0 WRITE 0\n0x0 READ 1000000000\n");
    let reads_checked = |window| {
        folder.json(&format!("run late --vcd late.vcd --window {window}"))["checks"]["reads_checked"].clone()
    };
    assert_eq!(
        [reads_checked("0..9"), reads_checked("1e9..1_000_000_100")],
        [1, 0]
    );
    let vcd = folder.read("late.vcd");
    let times = Vec::from_iter(vcd.lines().filter_map(|line| line.strip_prefix('#')));
    assert_eq!(
        [times[0], times[times.len() - 1]],
        ["3000000000000", "3000000300000"]
    );
    assert_mentions(
        &folder.read("late.gtkw"),
        &["late.vcd", "twindimm.channel0.rank1.power_state"],
    );
    assert_mentions(
        &folder.expect(0, "run --vcd none.vcd --window 1e9..").out,
        &["outside the run"],
    );
}
