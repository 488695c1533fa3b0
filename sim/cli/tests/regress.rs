//! `twindimm regress`, run as a user runs it.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::tempdir;
use twindimm_harness::Verilog;
use twindimm_regress::{Case, Suite, judge, shrink};
use twindimm_verilator::Sources;

fn twindimm(folder: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_twindimm"));
    command
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap()
}

/// `arguments` are separated by spaces.
fn regress(folder: &Path, arguments: &str) -> Output {
    let words: Vec<_> = ["regress"]
        .into_iter()
        .chain(arguments.split(' '))
        .collect();
    twindimm(folder, &words)
}

/// Standard output, once the exit status is as expected.
#[track_caller]
fn printed(output: Output, status: i32) -> String {
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{out}{errors}");
    out
}

fn list(arguments: &str) -> Vec<String> {
    let names = printed(regress(Path::new("."), &format!("--list {arguments}")), 0);
    names.lines().map(str::to_owned).collect()
}

fn junit(path: &Path) -> quick_junit::Report {
    quick_junit::Report::deserialize_from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

/// Random cases on the build that is quickest to make.
fn one_rank_seeds() -> Vec<String> {
    let suite = Suite::new(0..100);
    let seeds = suite
        .entries()
        .iter()
        .filter(|entry| entry.seed().is_some());
    let is_small =
        |case: Case| case.config().controller.queue_depth == 8 && case.cache_build().is_none();
    let small = seeds.filter(|entry| is_small(entry.case()));
    small
        .take(5)
        .map(|entry| format!("--only {}", entry.name()))
        .collect()
}

#[test]
fn the_directed_cases_and_some_seeds_pass() {
    let folder = tempdir().unwrap();
    let output = regress(folder.path(), "--seeds 12 --json - --junit junit.xml");
    let report: Value = serde_json::from_str(&printed(output, 0)).unwrap();
    let names = list("--seeds 12");
    assert_eq!(report["format_version"], 1);
    assert_eq!(report["passed"], names.len());
    for (case, name) in report["cases"].as_array().unwrap().iter().zip(&names) {
        assert_eq!(case["name"], *name);
        assert!(case["cycles_compared"].as_u64().unwrap() > 200);
    }

    for kind in ["transitions", "timing_rules"] {
        assert_eq!(report["coverage"][kind]["missed"], json!([]));
    }
    assert_eq!(report["coverage"]["unexpected"], json!([]));

    let junit = junit(&folder.path().join("junit.xml"));
    assert_eq!((junit.tests, junit.failures), (names.len(), 0));
    assert!(!folder.path().join("twindimm-failures").exists());
}

#[test]
fn coverage_names_what_one_case_reaches_and_what_it_misses() {
    let folder = tempdir().unwrap();
    let output = regress(folder.path(), "--only active-power-down --json out.json");
    let summary = printed(output, 0);
    assert!(summary.contains("  missed power: AWAKE -> SELF_REFRESH\n"));
    assert!(summary.ends_with(" more, which --json lists\n"));

    let report = fs::read_to_string(folder.path().join("out.json")).unwrap();
    let report: Value = serde_json::from_str(&report).unwrap();
    for (kind, list, goal) in [
        ("transitions", "reached", "power: AWAKE -> ACTIVE_PD"),
        ("transitions", "missed", "link: UP -> FAILED"),
        ("timing_rules", "reached", "DDR2: tXARD"),
        ("timing_rules", "missed", "DDR2: tXARDS"),
    ] {
        let goals = report["coverage"][kind][list].as_array().unwrap();
        assert!(goals.contains(&json!(goal)), "{goal} is not {list}");
    }
}

#[test]
fn shards_partition_the_cases() {
    let mut all = list("--seeds 23 --first-seed 5");
    assert_eq!(all.last().unwrap(), "seed-27");
    all.sort();
    for count in [1, 2, 7] {
        let shard = |number| {
            list(&format!(
                "--seeds 23 --first-seed 5 --shard {number}/{count}"
            ))
        };
        let mut dealt: Vec<_> = (1..=count).flat_map(shard).collect();
        dealt.sort();
        assert_eq!(dealt, all);
    }
}

#[test]
fn the_report_does_not_depend_on_the_thread_count() {
    let (folder, cases) = (tempdir().unwrap(), one_rank_seeds().join(" "));
    let [one, many] = [1, 3].map(|jobs| {
        printed(
            regress(folder.path(), &format!("{cases} --json - --jobs {jobs}")),
            0,
        )
    });
    assert_eq!(one, many);
}

#[test]
fn a_bug_in_the_verilog_is_caught_shrunk_and_reproduced() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    printed(twindimm(folder, &["rtl", "my rtl"]), 0);
    let path = folder.join("my rtl/dram/data_bus.sv");
    let right = fs::read_to_string(&path).unwrap();
    let wrong = right.replace(
        "settings_i.read_to_write",
        "settings_i.read_to_write - 4'd1",
    );
    assert_ne!(wrong, right);
    fs::write(&path, wrong).unwrap();

    let arguments = format!(
        "regress {} --only one-rank --json - --junit junit.xml",
        one_rank_seeds().join(" ")
    );
    let arguments: Vec<_> = arguments.split(' ').chain(["--rtl", "my rtl"]).collect();
    let report: Value = serde_json::from_str(&printed(twindimm(folder, &arguments), 1)).unwrap();
    assert_eq!(report["failed"], junit(&folder.join("junit.xml")).failures);
    let cases = report["cases"].as_array().unwrap().iter();
    let shrunk: Vec<_> = cases
        .filter(|case| case["failure"]["shrunk"].is_object())
        .collect();
    assert_eq!(shrunk.len(), 3);

    for case in shrunk {
        let failure = &case["failure"];
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        assert_eq!(failure["kind"], "mismatch");
        let file = text(&failure["shrunk"]["file"]);
        let small =
            Case::from_toml(&file, &fs::read_to_string(folder.join(&file)).unwrap()).unwrap();
        assert!(case["requests"].as_u64().unwrap() > 40);
        assert!(
            (2..=5).contains(&small.requests().len()),
            "{}",
            small.to_toml()
        );

        let waveform = folder.join(text(&failure["waveform"]));
        assert!(
            fs::read_to_string(&waveform)
                .unwrap()
                .contains("$scope module verilog")
        );
        assert!(waveform.with_extension("gtkw").is_file());

        let mut shell = Command::new("sh");
        shell
            .current_dir(folder)
            .arg("-c")
            .arg(text(&failure["command"]));
        let again = printed(shell.output().unwrap(), 1);
        assert!(
            text(&failure["message"])
                .lines()
                .all(|line| again.contains(line)),
            "{again}"
        );
        printed(regress(folder, &format!("--case {file}")), 0);
    }
}

#[test]
fn a_bug_in_a_bus_port_is_caught() {
    let folder = tempdir().unwrap();
    printed(twindimm(folder.path(), &["rtl", "edited"]), 0);
    let file = folder.path().join("edited/bus/apb_slave.sv");
    let text = fs::read_to_string(&file).unwrap();
    fs::write(file, text.replace("&apb_pstrb_i", "|apb_pstrb_i")).unwrap();

    let cases = "--rtl edited --only apb-transfers --only axi-wlast --json -";
    let report = printed(regress(folder.path(), cases), 1);
    let report: Value = serde_json::from_str(&report).unwrap();
    assert_eq!(
        (&report["passed"], &report["failed"]),
        (&json!(1), &json!(1))
    );
    let failure = &report["cases"][0]["failure"];
    assert_eq!(failure["kind"], "mismatch");
    let (message, command) = (failure["message"].as_str(), failure["command"].as_str());
    assert!(
        message
            .unwrap()
            .contains("reg_valid_o: Rust 0x0, Verilog 0x1")
    );
    assert!(
        command
            .unwrap()
            .ends_with("--only apb-transfers --rtl edited")
    );
    assert_eq!(list("--only bus-seed-7 --only bus-seed-7"), ["bus-seed-7"]);
}

#[test]
fn twins_that_agree_on_breaking_a_rule_fail() {
    let folder = tempdir().unwrap();
    let leaves_self_refresh_early = r#"
        format_version = 1
        preset = "ddr2-667"
        settings = ["timing.t_power_up_ns=100", "power.self_refresh_timeout=10"]
        requests = [{ at = 500, write = 0x40 }]
        registers = [{ at = 0, address = 0x64, write = 5 }]
    "#;
    fs::write(folder.path().join("early.toml"), leaves_self_refresh_early).unwrap();
    let summary = printed(regress(folder.path(), "--case early.toml"), 1);
    assert!(
        summary.starts_with("early failed (timing)") && summary.contains("tXSNR"),
        "{summary}"
    );
}

#[test]
fn an_error_rate_shrinks_to_the_errors_that_matter() {
    let requests: Vec<_> = (0..40)
        .map(|index| format!("{{ at = {}, write = {} }}", 30 * index, 64 * index))
        .collect();
    let gives_up_early = format!(
        r#"
        format_version = 2
        preset = "fbdimm-800"
        settings = [
            "timing.t_power_up_ns=100", "fbdimm.dimms=1", "controller.queue_depth=12",
            "fbdimm.bit_error_rate=1e-4", "fbdimm.retry_limit=1",
        ]
        requests = [{}]
        "#,
        requests.join(",")
    );
    let case = Case::from_toml("case", &gives_up_early).unwrap();
    let verilog = Verilog::build(&Sources::embedded(), case.build(), || {}).unwrap();
    let fault = judge(&case, &verilog).fault.unwrap();
    let (small, _) = shrink(case, fault, &verilog);

    let text = small.to_toml();
    assert_eq!(small.requests().len(), 1, "{text}");
    assert_eq!(text.matches("dimm = 0").count(), 2, "{text}");
    assert!(!text.contains("bit_error_rate"), "{text}");
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("small.toml"), text).unwrap();
    let summary = printed(regress(folder.path(), "--case small.toml"), 1);
    assert!(summary.starts_with("small failed (link)"), "{summary}");
}

#[test]
fn orders_shrink_to_the_lines_that_matter() {
    // Only a write to the PCM, which starts at 1 GiB, can move its gap.
    let expects_no_gap_move = r#"
        format_version = 3
        preset = "hybrid"
        settings = ["timing.t_power_up_ns=100", "nvram.pcm.gap_interval=1"]
        requests = [{ at = 0, read = 0 }, { at = 5, write = 0x40 }, { at = 2000, read = 0x80 }]
        orders = [
            { after = 1, source = 0, target = 0x1000, lines = 8 },
            { after = 2, source = 0x2000, target = 0x3fffff00, lines = 9, swap = true },
            { after = 3, source = 0, target = 0x1000, lines = 64 },
        ]
        registers = [
            { at = 0, address = 0x180, write = 0 },
            { at = 1500, address = 0x240, expect = 0 },
        ]
    "#;
    let case = Case::from_toml("case", expects_no_gap_move).unwrap();
    let verilog = Verilog::build(&Sources::embedded(), case.build(), || {}).unwrap();
    let fault = judge(&case, &verilog).fault.unwrap();
    let (small, _) = shrink(case, fault, &verilog);

    let text = small.to_toml();
    assert_eq!(
        (small.requests().len(), small.orders().len()),
        (1, 1),
        "{text}"
    );
    let first_line_of_the_pcm = "source = 0x2100, target = 0x40000000, lines = 1 }";
    assert!(text.contains(first_line_of_the_pcm), "{text}");
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("small.toml"), text).unwrap();
    let summary = printed(regress(folder.path(), "--case small.toml"), 1);
    assert!(summary.starts_with("small failed (register)"), "{summary}");
}

#[test]
fn a_self_test_that_is_too_short_fails_and_shrinks_behind_the_same_cache() {
    // With one pass of each read, one in 32 of the cells that read at random is not found.
    // Such a cell reads right half the time, so each line is read more than once. What it
    // reads depends on the cycle, so the requests are far enough apart to keep theirs.
    let rows = ["write", "read", "read", "read", "read"]
        .map(|kind| (0..16).map(move |line| (kind, 64 * line)));
    let requests: Vec<_> = (rows.into_iter().flatten())
        .zip((0..).step_by(60))
        .map(|((kind, address), at): (_, u32)| format!("{{ at = {at}, {kind} = {address} }}"))
        .collect();
    let hasty = format!(
        r#"
        format_version = 3
        preset = "ddr2-667"
        settings = [
            "timing.t_power_up_ns=100", "controller.page_policy=closed", "cache.enabled=true",
            "cache.size=2KiB", "cache.ways=4", "cache.outstanding_requests=4",
            "cache.selector_cache_size=256", "cache.bit_fault_rate=0.02",
            "cache.fault_kind=random", "cache.test_reads=1",
        ]
        requests = [{}]
        "#,
        requests.join(",")
    );
    let case = Case::from_toml("case", &hasty).unwrap();
    let builds = [case.build(), case.cache_build().unwrap()];
    let [memory, cache] = builds.map(|it| Verilog::build(&Sources::embedded(), it, || {}).unwrap());
    let verilog = memory.behind(cache);
    let fault = judge(&case, &verilog).fault.unwrap();
    let (small, _) = shrink(case, fault, &verilog);

    let text = small.to_toml();
    assert!(small.requests().len() <= 4, "{text}");
    assert_eq!(small.cache_build(), Some(builds[1]));
    assert!(
        text.contains("test_reads=1") && !text.contains("page_policy"),
        "{text}"
    );
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("small.toml"), text).unwrap();
    let summary = printed(regress(folder.path(), "--case small.toml"), 1);
    assert!(summary.starts_with("small failed (data)"), "{summary}");
}

#[test]
fn bad_input_gets_status_2_and_a_cause() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("new.toml"), "format_version = 9").unwrap();
    fs::write(folder.path().join("binary.toml"), [0xff, 0xfe, 0]).unwrap();
    let overlapping = "format_version = 3\npreset = 'hybrid'\nrequests = []\n\
        orders = [{ after = 0, source = 0, target = 64, lines = 2 }]";
    fs::write(folder.path().join("order.toml"), overlapping).unwrap();
    for (arguments, cause) in [
        ("--shard 0/4", "shards count from 1"),
        ("--shard 5/4", "choose 1/4 to 4/4"),
        ("--shard 0/0", "expected I/N"),
        ("--jobs 0", "--jobs"),
        ("--seeds 99999999", "--seeds"),
        ("--seeds 2 --first-seed 18446744073709551615", "go past"),
        ("--only nothing", "no case is called \"nothing\""),
        ("--rtl nowhere", "nowhere"),
        ("--case absent.toml", "absent.toml: No such file"),
        ("--case new.toml", "new.toml:1: version 9 needs a newer"),
        ("--case binary.toml", "binary.toml: is not UTF-8"),
        ("--case order.toml", "order.toml:4: the source at 0x0 and"),
        ("--json - --junit -", "two outputs"),
        (
            "--junit nowhere/junit.xml",
            "cannot write nowhere/junit.xml",
        ),
    ] {
        let output = regress(folder.path(), arguments);
        let message = String::from_utf8_lossy(&output.stderr).into_owned();
        assert_eq!(printed(output, 2), "");
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}
