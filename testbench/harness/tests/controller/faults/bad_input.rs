//! Input that must be refused, with a message that leads to the mistake.

use twindimm_harness::Testbench;
use twindimm_memory::config;
use twindimm_memory::engine::Replay;

use super::design::{Design, on_every_design};
use crate::support::trace;

on_every_design!(
    a_misspelt_configuration_key,
    a_timestamp_that_goes_backwards,
    a_malformed_line,
);

/// Why replaying a trace fails, whose line 50,001 is `bad_line`: far enough in for a run to begin.
fn refusal(design: Design, bad_line: &str) -> String {
    let mut text: String = (0..50_000).map(|at| format!("0x40 READ {at}\n")).collect();
    text.push_str(bad_line);
    let config = design.at_667("");
    let mut replay = Replay::new(trace(&text).unwrap(), &config).unwrap();
    let error = Testbench::new(&config).run(&mut replay).unwrap_err();
    error.to_string()
}

#[track_caller]
fn assert_names(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in {message:?}");
    }
}

fn a_misspelt_configuration_key(design: Design) {
    let file = ("my.toml", "[controller]\nqueue_dpeth = 16\n");
    let (preset, _) = design.presets()[0];
    let error = config::load_for_controller(preset, Some(file), &[]).unwrap_err();
    assert_names(
        &error.to_string(),
        &["my.toml:2", "queue_dpeth", "queue_depth"],
    );
}

fn a_timestamp_that_goes_backwards(design: Design) {
    let message = refusal(design, "0x40 READ 17\n");
    assert_names(&message, &["app.trace:50001: ", "goes backwards"]);
}

fn a_malformed_line(design: Design) {
    for (line, cause) in [
        ("0x40 READ\n", "the cycle is missing"),
        ("0x40 RAED 60000\n", "RAED"),
        ("0x40 READ -1\n", "-1"),
        // 2^64 + 60000, which would wrap to a plausible cycle.
        ("0x40 READ 18446744073709611616\n", "18446744073709611616"),
    ] {
        assert_names(&refusal(design, line), &["app.trace:50001: ", cause]);
    }
}
