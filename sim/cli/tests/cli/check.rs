//! `twindimm check`.

use crate::support::{Folder, assert_mentions, shared};

const HEADER: &str = "cycle,channel,rank,command,bank,row,column\n";

#[test]
fn a_run_s_own_log_passes_and_costs_what_the_run_said() {
    let folder = Folder::new();
    let memory = "--preset ddr2-800 --set memory.channels=2 --set mode.burst_length=4";
    let run = folder.json(&format!("run {memory} --commands log.csv"));
    assert!(folder.read("log.csv").starts_with(HEADER));
    let check = folder.json(&format!(
        "check log.csv {memory} --cycles {}",
        run["cycles"]
    ));
    assert_eq!(
        check["checks"]["commands_checked"],
        run["checks"]["commands_checked"]
    );
    assert_eq!(check["ranks"], run["ranks"]);
}

#[test]
fn a_command_one_cycle_early_fails_with_its_line() {
    let folder = Folder::new();
    folder.write(
        "early.csv",
        format!("{HEADER}0,0,0,ACT,0,7,\n4,0,0,RD,0,,0\n"),
    );
    assert_mentions(
        &folder.expect(1, "check early.csv").errors,
        &["early.csv:3", "tRCD"],
    );
    folder.write(
        "on-time.csv",
        format!("{HEADER}0,0,0,ACT,0,7,\n5,0,0,RD,0,,0\n"),
    );
    assert_mentions(
        &folder.expect(0, "check on-time.csv").out,
        &["0 timing violations"],
    );
}

#[test]
fn a_drampower_exit_speed_must_be_the_configured_one() {
    let folder = Folder::new();
    folder.write("slow", "0,ACT,0\n20,PDN_S_ACT,0\n90,PUP_ACT,0\n92,RD,0\n");
    assert_mentions(
        &folder.expect(2, "check slow").errors,
        &["slow:2", "mode.slow_exit=true"],
    );
    assert_mentions(
        &folder
            .expect(1, "check slow --set mode.slow_exit=true")
            .errors,
        &["tXARDS"],
    );
}

#[test]
fn drampower_s_trace_costs_within_a_percent_of_its_figure() {
    let Some(trace) = shared("energy-reference/commands.trace") else {
        return;
    };
    let folder = Folder::new();
    folder.write(
        "chip.toml",
        include_str!("../../../../configs/ddr2-1066-x16.toml"),
    );
    let results = folder.json(&format!("check {trace} --config chip.toml"));
    let total = results["energy_nj"]["total"].as_f64().unwrap();
    assert!((total / 26_310.866_79 - 1.0).abs() < 0.01, "{total}");
}
