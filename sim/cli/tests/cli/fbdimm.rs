//! `run` on buffered DIMMs.

use crate::support::Folder;

const RUN: &str = "run trace --preset fbdimm-800";

fn with_trace() -> Folder {
    let folder = Folder::new();
    folder.expect(
        0,
        "generate random --requests 3000 --footprint 4GiB -o trace",
    );
    folder
}

#[test]
fn results_have_both_links_the_ambs_and_temperatures() {
    let folder = with_trace();
    let results = folder.json(&format!("{RUN} --temperatures heat.csv"));
    let number = |pointer: &str| results.pointer(pointer).unwrap().as_f64().unwrap();

    let north = 4.0 * number("/requests/reads") / number("/cycles");
    let south = 8.0 * number("/requests/writes") / number("/cycles");
    assert!((number("/link/northbound_utilization") - north).abs() < 1e-12);
    assert!((number("/link/southbound_utilization") - south).abs() < 1e-12);
    assert!((number("/bus_utilization") - north.max(south)).abs() < 1e-12);
    assert!(number("/energy_nj/amb") > 0.0);
    assert!(number("/temperature_c/amb_steady") > number("/temperature_c/amb_mean") + 5.0);

    let log = folder.read("heat.csv");
    assert!(
        log.starts_with("time_s,channel,dimm,amb_c,dram_c\n0,0,0,"),
        "{log}"
    );
    assert!(folder.json("run trace").get("link").is_none());
}

#[test]
fn the_command_log_is_in_cycle_order_and_passes_the_checker() {
    let folder = with_trace();
    let results = folder.json(&format!("{RUN} --commands log.csv"));
    let log = folder.read("log.csv");
    let cycle = |line: &str| line.split(',').next().unwrap().parse::<u64>().unwrap();
    assert!(log.lines().skip(1).map(cycle).is_sorted());
    assert_eq!(
        folder.json("check log.csv --preset fbdimm-800")["commands"],
        results["commands"]
    );
}

#[test]
fn bit_errors_are_replayed_and_counted() {
    let results = with_trace().json(&format!("{RUN} --set fbdimm.bit_error_rate=2e-7"));
    let count = |name: &str| results["link"][name].as_u64().unwrap();
    assert!((1..=count("injected_errors")).contains(&count("replays")));
    assert_eq!(results["requests"]["completed"], 3000);
    assert_eq!(
        results["checks"]["reads_checked"],
        results["requests"]["reads"]
    );
}

#[test]
fn a_link_that_keeps_failing_fails_the_run() {
    let folder = with_trace();
    let error = folder
        .expect(
            1,
            &format!("{RUN} --set fbdimm.bit_error_rate=0.01 --json out.json"),
        )
        .errors;
    assert!(error.contains("link failure: channel 0"), "{error}");
    assert!(folder.read("out.json").contains("\"link_failures\": 1"));
}

#[test]
fn options_that_the_memory_cannot_serve_are_refused() {
    let folder = with_trace();
    for (arguments, cause) in [
        ("run trace --temperatures heat.csv", "needs buffered DIMMs"),
        (
            &format!("{RUN} --no-data --vcd waves.vcd"),
            "sends no FB-DIMM frames",
        ),
    ] {
        let error = folder.expect(2, arguments).errors;
        assert!(error.contains(cause), "{error}");
    }
}
