//! What shows only from outside a process: its output streams, its environment and the cache.
//!
//! Each test starts this test program again, to run [`child`] alone.

mod common;

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use common::folder_with;
use twindimm_verilator::{Design, Port, Sources};

const BUILDING: &str = "child: building";
const DONE: &str = "child: done";
const TALKER: &str = "module top (input logic clk_i, output logic [7:0] count_o);
  always @(posedge clk_i) begin
    count_o <= count_o + 8'd1;
    $display(\"design: display\");
    $warning(\"design: warning\");
    $fdisplay(32'h8000_0001, \"design: descriptor\");
    $fdisplay(1, \"design: channel\");
    $system(\"echo design: system\");
  end
endmodule
";

#[test]
#[ignore = "the other tests run this in a process of its own"]
fn child() {
    let sources = Sources::from_dir(folder_with(&[("top.sv", TALKER)]).path()).unwrap();
    let outputs = [Port::new("count_o", 8)];
    let design = Design::build(&sources, "top", &[], &[], &outputs, || {
        eprintln!("{BUILDING}")
    });
    let mut instance = design.unwrap_or_else(|e| panic!("{e}")).instantiate();
    let mut count = [0];
    instance.clock(&[], &mut count).unwrap();
    assert_eq!(count, [1]);
    eprintln!("{DONE}");
}

fn child_command() -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--ignored", "--exact", "child", "--nocapture"]);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Waits for a child, and gives its standard error.
fn finish(child: Child) -> String {
    let output = child.wait_with_output().unwrap();
    let stdout = String::from_utf8_lossy(&output.stdout);
    assert!(!stdout.contains("design:"), "on standard output: {stdout}");
    String::from_utf8_lossy(&output.stderr).into()
}

fn assert_says(command: &mut Command, parts: &[&str]) {
    let stderr = finish(command.spawn().unwrap());
    for part in parts {
        assert!(stderr.contains(part), "no {part:?} in:\n{stderr}");
    }
}

fn files_named(folder: &Path, name: &str) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder).into_iter().flatten();
    let named = entries.filter(|entry| entry.file_name() == name);
    named.map(|entry| entry.into_path()).collect()
}

#[test]
fn all_that_a_design_prints_goes_to_standard_error() {
    let kinds = ["display", "warning", "descriptor", "channel", "system"];
    let lines = kinds.map(|kind| format!("design: {kind}"));
    assert_says(&mut child_command(), &lines.each_ref().map(String::as_str));
}

#[test]
fn the_cache_survives_a_kill_a_race_and_damage() {
    let cache = folder_with(&[]);
    let cache = cache.path();
    let mut command = child_command();
    command.env("TWINDIMM_CACHE", cache);

    let mut victim = command.spawn().unwrap();
    while files_named(cache, "fast.cpp").is_empty() {
        assert!(victim.try_wait().unwrap().is_none(), "{}", finish(victim));
        thread::sleep(Duration::from_millis(10));
    }
    // Its compilers run on for a moment, as they would after a real kill.
    victim.kill().unwrap();
    assert!(!finish(victim).contains(DONE));

    let racers = [(); 3].map(|()| command.spawn().unwrap());
    for stderr in racers.map(finish) {
        assert!(stderr.contains(DONE), "{stderr}");
    }
    assert!(files_named(cache, "fast.cpp").is_empty());
    let hit = finish(command.spawn().unwrap());
    assert!(hit.contains(DONE) && !hit.contains(BUILDING), "{hit}");

    let [library] = &files_named(cache, "design.so")[..] else {
        panic!("one design should leave one library");
    };
    let bytes = fs::read(library).unwrap();
    fs::write(library, &bytes[..bytes.len() / 2]).unwrap();
    assert_says(&mut command, &[BUILDING, DONE]);
}

#[test]
fn a_wrong_setting_is_named() {
    for (variable, advice) in [
        ("TWINDIMM_VERILATOR", "apt install verilator"),
        ("CXX", "apt install g++"),
        ("TWINDIMM_CACHE", "/dev/null/nothing"),
    ] {
        let mut command = child_command();
        assert_says(
            command.env(variable, "/dev/null/nothing"),
            &[variable, advice],
        );
    }
}

#[test]
fn the_search_passes_over_an_old_verilator_and_says_what_to_install() {
    let machine = folder_with(&[]);
    let install = |name: &str, version: &str| {
        let path = machine.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, format!("#!/bin/sh\necho {version}\n")).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    };
    let mut command = child_command();
    command.env_clear().env("HOME", machine.path());
    command.env("PATH", machine.path().join("bin"));

    assert_says(&mut command, &["Verilator was not found", "make verilator"]);
    install("bin/verilator", "Verilator 4.038 2020-07-11");
    assert_says(
        &mut command,
        &["too old: Verilator 4.038", "make verilator"],
    );
    install(
        ".cache/twindimm/wheel/verilator/bin/verilator",
        "rev vUNKNOWN",
    );
    assert_says(
        &mut command,
        &["No C++ compiler was found", "apt install g++"],
    );
}
