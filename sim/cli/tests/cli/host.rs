//! `twindimm host`.

use serde_json::Value;

use crate::support::{Folder, assert_mentions, shared};

/// With blocks of 64 KiB: 6 accesses, of which the second, fourth and sixth hit.
const TRACE: &str = "time_us,device,op,offset,size
0,0,R,0,4096
10,0,R,61440,8192
20000,0,W,65536,512
20010,1,W,0,65536
40000,0,R,100,100
";

const FAST_DISKS: &str = "--set disks.seek_ms=0 --set disks.rpm=1e9 --set disks.transfer_mb_s=1e5";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("t.csv", TRACE);
    folder
}

fn number(value: &Value) -> f64 {
    value
        .as_f64()
        .unwrap_or_else(|| panic!("{value} is no number"))
}

#[test]
fn every_policy_has_its_results() {
    for engine in ["model", "tlm"] {
        let json = folder().json(&format!("host t.csv --engine {engine} --cache-size 1GiB"));
        assert_eq!(json["format_version"], 1);
        assert_eq!(json["config"]["fbdimm"]["dimms"], 8);
        assert_eq!(json["config"]["buffer_cache"]["size"], 1 << 30);
        let results = json["results"].as_array().unwrap();
        assert!(results.iter().map(|result| &result["policy"]).eq(&[
            "lru",
            "clock",
            "bottom_most"
        ]));
        for result in results {
            assert_eq!([&result["accesses"], &result["hits"]], [6, 3]);
            let (seconds, energy) = (number(&result["time_s"]["completion"]), &result["energy_j"]);
            assert!((0.04..0.040_001).contains(&seconds));
            assert_eq!(number(&energy["base"]), 218.0 * seconds);
            // Idle, the disks draw 122.4 W and the AMBs 19.85 W.
            assert!((122.4..130.0).contains(&(number(&energy["storage"]) / seconds)));
            assert!((19.85..23.0).contains(&(number(&energy["memory"]) / seconds)));
            let [amb, dram] =
                ["amb_mean", "dram_mean"].map(|name| number(&result["temperature_c"][name]));
            assert!(45.0 < dram && dram < amb);
            assert_eq!(result["checks"]["timing_violations"], 0);
            assert_eq!(
                number(&result["checks"]["commands_checked"]) > 0.0,
                engine == "model"
            );
        }
    }
}

#[test]
fn a_policy_s_results_are_the_same_alone_and_from_standard_input() {
    let folder = Folder::new();
    let rows = (0..3000_u64).map(|row| format!("{},R,{},512\n", row * 3, row * row % 61 * 512));
    let trace = "time_us,op,offset,size\n".to_owned() + &rows.collect::<String>();
    folder.write("t.csv", &trace);
    let options = format!("--cache-size 8KiB --block-size 512 {FAST_DISKS}");
    let together = folder
        .feed(trace.as_bytes(), &format!("host - {options} --json -"))
        .out;
    let together: Value = serde_json::from_str(&together).unwrap();
    let alone = folder.json(&format!("host t.csv {options} --policy clock"));
    assert_eq!(alone["results"][0]["requests"], 3000);
    for (field, value) in alone["results"][0].as_object().unwrap() {
        assert!(
            field == "energy_saving" || together["results"][1][field] == *value,
            "{field}"
        );
    }
}

#[test]
fn the_summary_compares_policies_and_says_what_it_assumed() {
    let folder = Folder::new();
    folder.write("t.trace", "0.0 0 0 8 0\n0.5 0 4096 8 1\n0.5 0 0 8 1\n");
    let text = folder
        .expect(
            0,
            "host t.trace --policy clock,lru --set host.max_outstanding=1",
        )
        .out;
    assert_mentions(
        &text,
        &[
            "assumed",
            "--time-unit",
            "33.33%",
            "overlap",
            "saved against clock",
            "steady state",
            "host.max_outstanding",
        ],
    );
    assert!(!text.contains("synthetic"));

    folder.write("made.csv", format!("# synthetic\n{TRACE}"));
    assert_mentions(
        &folder.expect(0, "host made.csv --engine tlm").out,
        &["synthetic trace"],
    );
    assert_eq!(
        folder.json("host t.trace made.csv --engine tlm")["synthetic"],
        true
    );
}

#[test]
fn a_slice_takes_the_first_requests_or_seconds() {
    let folder = folder();
    let requests = |slice| {
        folder.json(&format!("host t.csv --engine tlm {slice}"))["results"][0]["requests"].clone()
    };
    assert_eq!(requests("--first-requests 4"), 4);
    assert_eq!(requests("--first-seconds 0.02"), 2);
    assert_eq!(
        requests("--first-seconds 0.03 --speedup 100 --first-requests 9"),
        4
    );
}

#[test]
fn plain_ddr2_has_no_temperatures() {
    let json = folder().json("host t.csv --preset ddr2-667 --policy lru");
    assert!(json["results"][0]["temperature_c"]["amb_mean"].is_null());
    assert!(number(&json["results"][0]["energy_j"]["memory"]) > 0.0);
}

#[test]
fn the_temperature_log_follows_each_dimm() {
    let folder = folder();
    folder.expect(0, "host t.csv --engine tlm --speedup 0.001 --policy lru,clock --set thermal.start=ambient --temperatures heat.csv");
    let log = folder.read("heat.csv");
    assert!(
        log.starts_with("policy,time_s,channel,dimm,amb_c,dram_c\nlru,0,0,0,45.0000,45.0000\n")
    );
    let last_dimm = log.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let last_dimm = last_dimm.filter(|cells| cells[0] == "clock" && cells[3] == "7");
    let degrees: Vec<f64> = last_dimm.map(|cells| cells[4].parse().unwrap()).collect();
    assert!(degrees.len() > 40 && degrees.is_sorted() && degrees[40] > 50.0);
}

#[test]
fn the_command_log_passes_the_checker_at_the_same_energy() {
    let folder = folder();
    let json = folder.json(&format!(
        "host t.csv --preset ddr2-667 --speedup 100 {FAST_DISKS} --policy lru --commands log --vcd w.vcd --window 0..500"
    ));
    let checked = folder.json("check log --preset ddr2-667");
    assert_eq!(
        checked["commands"]["WR"],
        json["results"][0]["lines"]["written"]
    );
    let ratio = number(&checked["energy_nj"]["total"])
        / 1e9
        / number(&json["results"][0]["energy_j"]["memory"]);
    assert!((ratio - 1.0).abs() < 1e-3, "{ratio}");
    assert_eq!(folder.names(), ["log", "t.csv", "w.gtkw", "w.vcd"]);
}

#[test]
fn a_slice_in_lockstep_equals_the_model() {
    let folder = folder();
    let [model, cosim] = ["model", "cosim"].map(|engine| {
        let json = folder.json(&format!(
            "host t.csv --engine {engine} --first-requests 2 --block-size 4KiB --policy lru,clock {FAST_DISKS}"
        ));
        json["results"][1].clone()
    });
    assert!(number(&cosim["cosim"]["cycles_compared"]) > number(&cosim["cycles"]));
    assert_eq!(cosim["checks"]["reads_checked"], 192);
    for (field, value) in model.as_object().unwrap() {
        assert!(
            ["checks", "cosim"].contains(&field.as_str()) || cosim[field] == *value,
            "{field}"
        );
    }
}

#[test]
fn a_faulty_edit_of_the_verilog_fails_the_run() {
    let folder = folder();
    folder.expect(0, "rtl rtl");
    let (text, t_rcd) = (folder.read("rtl/dram/bank.sv"), ">= settings_i.t_rcd");
    assert!(text.contains(t_rcd));
    folder.write(
        "rtl/dram/bank.sv",
        text.replace(t_rcd, ">= settings_i.t_rcd - 6'd1"),
    );
    let small = "--preset ddr2-667 --set memory.ranks=1 --set controller.queue_depth=8";
    let failed = folder.expect(
        1,
        &format!("host t.csv --engine cosim --rtl rtl {small} {FAST_DISKS}"),
    );
    assert_mentions(
        &failed.errors,
        &["FAILED: with lru", "mismatch.vcd", "to reproduce"],
    );
}

#[test]
fn bad_input_names_its_cause_and_leaves_no_output() {
    let folder = folder();
    folder.write("bad.csv", format!("{TRACE}50000,0,R,twelve,512\n"));
    folder.write("memory.trace", "0x1000 READ 10\n0x2000 WRITE 20\n");
    folder.write(
        "late.csv",
        "time_s,op,offset,size\n0,R,0,1\n1000000,R,0,1\n",
    );
    for (arguments, cause) in [
        ("", "TRACE"),
        ("missing.csv", "missing.csv: cannot open"),
        ("bad.csv", "bad.csv:7"),
        ("bad.csv --engine tlm", "bad.csv:7"),
        ("memory.trace", "memory.trace"),
        ("late.csv --speedup 1e-6", "2^60"),
        ("t.csv --policy mru", "bottom_most"),
        ("t.csv --policy lru,LRU", "twice"),
        ("t.csv --cache-size lots", "512MiB"),
        ("t.csv --cache-size 8GiB", "larger than the memory"),
        ("t.csv --cache-size 0", "holds no block"),
        ("t.csv --block-size 4kB", "power of two"),
        (
            "t.csv --block-size 1MiB --preset ddr2-667",
            "would not lie in one rank",
        ),
        ("t.csv --speedup 0", "host.speedup"),
        ("t.csv --speedup nan", "host.speedup"),
        ("t.csv --first-seconds 0", "above 0"),
        ("t.csv --set host.buses=0", "host.buses"),
        ("t.csv --set buffer_cache.populate=first", "round-robin"),
        (
            "t.csv --engine tlm --set fbdimm.bit_error_rate=1e-6",
            "no link frames",
        ),
        ("t.csv --rtl rtl", "--engine cosim"),
        ("t.csv --commands log", "single policy"),
        ("t.csv --commands log --policy lru --engine tlm", "tlm"),
        (
            "t.csv --temperatures heat.csv --preset ddr2-800",
            "buffered",
        ),
        ("t.csv --temperatures t.csv", "is an input"),
        ("- --config -", "standard input"),
    ] {
        let failed = folder.expect(2, &format!("host {arguments} --json results.json"));
        assert_mentions(&failed.errors, &[cause]);
    }
    assert_eq!(
        folder.names(),
        ["bad.csv", "late.csv", "memory.trace", "t.csv"]
    );
}

#[test]
fn a_real_week_runs_on_tlm() {
    let Some(trace) = shared("traces/block/rsrch_1.csv") else {
        return;
    };
    let json = Folder::new().json(&format!("host {trace} --engine tlm"));
    assert_eq!(json["results"][0]["requests"], 13_780);
    assert!(number(&json["results"][0]["time_s"]["completion"]) > 6.0 * 86_400.0);
}
