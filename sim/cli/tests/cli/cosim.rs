//! `twindimm run --engine cosim`, and what it says of a faulty edit of the Verilog.

use serde_json::Value;

use crate::support::{Folder, assert_mentions, shared};

/// The build that is quickest to make.
const SMALL: &str = "--engine cosim --set memory.ranks=1 --set controller.queue_depth=8";

/// Writes the Verilog to `rtl`, with `old` replaced in `file`.
fn edit(folder: &Folder, file: &str, old: &str, new: &str) {
    folder.expect(0, "rtl rtl");
    let name = format!("rtl/dram/{file}");
    let text = folder.read(&name);
    assert!(text.contains(old));
    folder.write(&name, text.replace(old, new));
}

#[test]
fn both_engines_give_the_same_results_log_and_waveforms() {
    let [model, cosim] = ["model", "cosim"].map(|engine| {
        let folder = Folder::new();
        let results = folder.json(&format!(
            "run --engine {engine} --commands log --vcd w.vcd --window=-500..3000"
        ));
        (results, folder.read("log"), folder.read("w.vcd"))
    });
    assert!(cosim.0["cosim"]["cycles_compared"].as_u64() > cosim.0["cycles"].as_u64());
    for (field, value) in model.0.as_object().unwrap() {
        assert!(
            ["engine", "cosim"].contains(&field.as_str()) || cosim.0[field] == *value,
            "{field}"
        );
    }
    assert!(model.1 == cosim.1 && model.2 == cosim.2);
}

#[test]
fn gcc_s_trace_completes_in_lockstep() {
    let Some(trace) = shared("traces/memory/403.gcc.gz") else {
        return;
    };
    let results = Folder::new().json(&format!("run {trace} --engine cosim"));
    assert_eq!(results["requests"]["completed"], 50_024);
    assert_eq!(results["checks"]["reads_checked"], 45_675);
    let (checks, cosim) = (&results["checks"], &results["cosim"]);
    assert_eq!(
        [
            &cosim["mismatches"],
            &checks["timing_violations"],
            &checks["data_errors"]
        ],
        [0, 0, 0]
    );
}

#[test]
fn a_mismatch_is_described_drawn_and_reproducible() {
    let folder = Folder::new();
    edit(
        &folder,
        "bank.sv",
        ">= settings_i.t_rcd",
        ">= settings_i.t_rcd - 6'd1",
    );
    folder.write("my trace", "0x2000 READ 10\n");
    let first = folder
        .expect(
            1,
            &format!("run 'my trace' {SMALL} --rtl rtl --json results.json"),
        )
        .errors;
    assert_mentions(
        &first,
        &[
            "mismatch at cycle 18",
            "channel0.rank0.bank1.state",
            "Rust ACTIVATING, Verilog ACTIVE",
            "ACT rank 0 bank 1 row 0x0",
            "mismatch.vcd",
        ],
    );
    assert_mentions(
        &folder.read("mismatch.vcd"),
        &["$scope module rust", "$scope module verilog", "#54000\n"],
    );
    let results: Value = serde_json::from_str(&folder.read("results.json")).unwrap();
    assert_eq!(results["cosim"]["mismatches"], 1);

    let (_, command) = first.trim_end().split_once("to reproduce: ").unwrap();
    let again = folder
        .expect(1, &command[command.find(" run ").unwrap()..])
        .errors;
    assert!(first.ends_with(&again));

    assert_mentions(&folder.expect(2, "rtl rtl").errors, &["bank.sv"]);
}

#[test]
fn an_endless_loop_in_the_verilog_is_reported_as_a_hang() {
    let folder = Folder::new();
    let spin =
        "always_ff @(posedge clk_i) while (is_due) $c(\"asm volatile(\\\"\\\");\");\nendmodule";
    edit(&folder, "refresher.sv", "endmodule", spin);
    assert_mentions(
        &folder.expect(1, &format!("run {SMALL} --rtl rtl")).errors,
        &["hang", "to reproduce"],
    );
}
