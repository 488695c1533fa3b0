//! `twindimm run` behind the fault-tolerant cache.

use serde_json::Value;

use crate::support::{Folder, assert_mentions};

const L2: &str = "run --preset ddr2-667-l2";
/// Eight sets of four ways.
const SMALL: &str = "--set cache.enabled=true --set cache.size=2KiB --set cache.ways=4 \
    --set cache.outstanding_requests=4 --set cache.selector_cache_size=256";
const HEADING: &str = "twindimm-fault-map 1\nsets 8\nways 4\n";

fn number(results: &Value, pointer: &str) -> f64 {
    let value = results.pointer(pointer).and_then(Value::as_f64);
    value.unwrap_or_else(|| panic!("no number at {pointer}"))
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-9, "{found} for {expected}");
}

#[test]
fn the_preset_runs_in_lockstep_and_agrees_with_the_model() {
    let folder = Folder::new();
    let run = format!("{L2} --set cache.bit_fault_rate=0.005");
    let (model, cosim) = (
        folder.json(&run),
        folder.json(&format!("{run} --engine cosim")),
    );
    assert!(number(&cosim, "/cosim/cycles_compared") > 750_000.0 + number(&cosim, "/cycles"));
    assert_eq!(cosim["checks"]["reads_checked"], cosim["requests"]["reads"]);
    assert!(number(&cosim, "/cache/selector_fetches") > 0.0);
    for field in ["cache", "cycles", "rows", "commands"] {
        assert_eq!(model[field], cosim[field], "{field}");
    }
}

#[test]
fn grouping_keeps_half_of_what_obi_nearly_loses() {
    let [obi, grouping] = ["obi", "grouping"].map(|scheme| {
        let settings = format!("--set cache.bit_fault_rate=0.005 --set cache.scheme={scheme}");
        Folder::new().json(&format!("{L2} {settings}"))
    });
    let sound_blocks = 0.995_f64.powi(533);
    assert!((number(&obi, "/cache/usable_fraction") - sound_blocks).abs() < 0.006);
    assert!((0.45..0.54).contains(&number(&grouping, "/cache/usable_fraction")));
    assert!(number(&obi, "/cache/miss_rate") > number(&grouping, "/cache/miss_rate"));
    assert_eq!(obi["cache"]["selector_fetches"], 0);
}

#[test]
fn a_map_of_known_faults_gives_known_counts() {
    let folder = Folder::new();
    // Set 0 has no usable block, and set 1 only a pair.
    let faults = "0 9\n1 9\n2 9\n3 9\n4 1\n5 2\n6 1\n6 2\n7 1\n7 2\n";
    folder.write("faults.txt", format!("{HEADING}{faults}"));
    let lines = [
        (0, "READ"),
        (1, "WRITE"),
        (1, "READ"),
        (0, "READ"),
        (9, "READ"),
    ];
    let trace = (lines.iter().zip(0..))
        .map(|((line, operation), step)| format!("{:#x} {operation} {}\n", 64 * line, 200 * step));
    folder.write("trace", trace.collect::<String>());
    let run = format!("run trace {SMALL} --fault-map faults.txt --data");
    let results = folder.json(&run);
    assert_eq!(results["cache"]["fault_map"], "faults.txt");
    assert_eq!(results["cache"]["memory_requests"], 5);
    assert_close(number(&results, "/cache/miss_rate"), 0.8);
    assert_close(number(&results, "/cache/usable_fraction"), 25.0 / 32.0);
    assert_mentions(
        &folder.expect(0, &format!("{run} --requests log.csv")).out,
        &[
            "32 blocks of 64 bytes, 4 ways, same-set grouping, faults from faults.txt",
            "1 hits, 2 misses, 2 bypasses: miss rate 80.0%",
            "1 writebacks, 1 selector fetches",
            "78.1% of the cache",
        ],
    );
    let log = folder.read("log.csv");
    let outcomes = log.lines().skip(1).map(|row| row.split(',').nth(7));
    assert_eq!(outcomes.collect::<Vec<_>>(), [Some(""); 5]);
}

#[test]
fn rows_and_buses_are_those_of_the_memory() {
    for (preset, is_buffered) in [("ddr2-667", false), ("fbdimm-667", true)] {
        let results =
            Folder::new().json(&format!("run --preset {preset} --set cache.enabled=true"));
        let sum = |pointers: &[&str]| pointers.iter().map(|it| number(&results, it)).sum::<f64>();
        let lines = sum(&["/cache/memory_requests"]);
        assert!(lines < sum(&["/requests/completed"]));
        assert_eq!(
            sum(&["/rows/hits", "/rows/misses", "/rows/conflicts"]),
            lines
        );
        assert_close(
            sum(&["/cache/memory_bandwidth_gb_s"]),
            64.0 * lines / sum(&["/time_ns"]),
        );
        // The example fits the cache, so the memory is only read, at four clocks a line.
        assert_eq!(results["cache"]["writebacks"], 0);
        let busy = 4.0 * lines / sum(&["/cycles"]) / sum(&["/config/memory/channels"]);
        assert_close(sum(&["/bus_utilization"]), busy);
        if is_buffered {
            assert_eq!(sum(&["/link/southbound_utilization"]), 0.0);
        }
    }
}

#[test]
fn addresses_wrap_where_the_selectors_begin() {
    let folder = Folder::new();
    folder.write("trace", "0xffffffffc0 READ 0\n");
    let limit = |run: &str| {
        let summary = folder.expect(0, &format!("{run} trace")).out;
        let (_, rest) = summary.split_once("1 at or above 0x").unwrap();
        u64::from_str_radix(rest.split(' ').next().unwrap(), 16).unwrap()
    };
    assert_eq!(limit("run --preset ddr2-667") - limit(L2), 512 << 10);
}

#[test]
fn a_saved_map_repeats_a_run_with_voltage_changes() {
    let folder = Folder::new();
    let run =
        format!("run {SMALL} --set cache.voltages=[0.7,1.1] --set cache.voltage_period_ns=20000");
    let saved = folder.json(&format!("{run} --save-fault-map map.txt"));
    let other_seed = format!("{run} --set cache.seed=2");
    assert_ne!(folder.json(&other_seed)["cache"], saved["cache"]);
    let mut loaded = folder.json(&format!(
        "{other_seed} --engine cosim --fault-map map.txt --save-fault-map again.txt"
    ));
    assert_eq!(folder.read("map.txt"), folder.read("again.txt"));
    assert_eq!(loaded["cache"]["fault_map"].take(), "map.txt");
    assert_eq!(loaded["cache"], saved["cache"]);

    let [low, high] =
        [0, 1].map(|it| number(&saved, &format!("/cache/steps/{it}/usable_fraction")));
    assert!(low < high);
    assert_eq!(saved["cache"]["steps"][1]["volts"], 1.1);
    assert_close(number(&saved, "/cache/usable_fraction"), (low + high) / 2.0);
    let serving = number(&saved, "/time_ns") - number(&saved, "/cache/voltage_change_time_ns");
    let changes = number(&saved, "/cache/voltage_changes");
    assert!(changes > 2.0 && (serving / 20_000.0 - changes).abs() <= 1.0);
    let voltage = format!("{changes} changes took");
    assert_mentions(&folder.expect(0, &run).out, &["at 0.7 V, ", &voltage]);
}

#[test]
fn even_a_late_window_brings_data() {
    let folder = Folder::new();
    folder.write("trace", "0x40 WRITE 0\n0x40 READ 2000000\n");
    let run = format!("run trace {SMALL} --vcd waves.vcd --window 2e6..2000100");
    assert_mentions(&folder.expect(0, &run).out, &["0 errors in 1 reads"]);
}

#[test]
fn misuse_is_refused_and_writes_nothing() {
    let folder = Folder::new();
    folder.write("map.txt", format!("{HEADING}32 0\n"));
    let refuses = |arguments: &str, causes: &[&str]| {
        assert_mentions(
            &folder.expect(2, &format!("run {arguments}")).errors,
            causes,
        );
        assert_eq!(folder.names(), ["map.txt"]);
    };
    refuses("--fault-map map.txt", &["--fault-map needs a cache"]);
    refuses(
        "--save-fault-map out.txt",
        &["--save-fault-map needs a cache"],
    );
    for (arguments, cause) in [
        ("--fault-map none.txt", "none.txt"),
        (
            "--fault-map map.txt --save-fault-map out.txt",
            "there is no block 32",
        ),
        ("--fault-map map.txt --save-fault-map map.txt", "input"),
        ("--save-fault-map out.txt --json out.txt", "out.txt"),
        (
            "--save-fault-map missing/out.txt",
            "cannot write missing/out.txt",
        ),
        ("- --fault-map -", "can be standard input"),
        ("--no-data --vcd waves.vcd", "leaves the cache's SRAM out"),
    ] {
        refuses(&format!("{SMALL} {arguments}"), &[cause]);
    }
}
