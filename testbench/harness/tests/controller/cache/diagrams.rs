//! Timing diagrams of the Verilog's ports, and the same events in the VCD file of either engine.

use twindimm_harness::{ScriptedRequest, Testbench};
use twindimm_memory::Config;
use twindimm_memory::engine::pattern;
use twindimm_waveforms::Diagram;

use super::{TWO_PAIRS_AND_A_DEAD_SET, address, fault_map, small};
use crate::support::{Shown, Waves, read, script, write};

fn draw(waves: &Waves) -> Diagram {
    let values = |signal: &str| waves.values(&format!("cache.{signal}"));
    let labels = |signal: &str| waves.labels(&format!("cache.{signal}"));
    let each = |describe: &dyn Fn(usize) -> Option<String>| {
        Vec::from_iter((0..waves.frames.len()).map(|now| describe(now).unwrap_or_default()))
    };
    let requests = |port: &str| {
        let [valid, ready, write, id] =
            ["valid", "ready", "write", "id"].map(|it| values(&format!("{port}_{it}")));
        each(&|now| {
            (valid[now] & ready[now] != 0)
                .then(|| format!("{} {}", ["read", "write"][write[now] as usize], id[now]))
        })
    };
    let responses = |port: &str| {
        let [valid, ready, id] = ["valid", "ready", "id"].map(|it| values(&format!("{port}_{it}")));
        each(&|now| (valid[now] & ready[now] != 0).then(|| id[now].to_string()))
    };
    let sram = |port: [&str; 3]| {
        let [places, reads, writes] = port.map(|it| values(&format!("sram_{it}")));
        each(&|now| match (reads[now], writes[now]) {
            (0, 0) => None,
            (0, _) => Some(format!("write {}", places[now])),
            _ => Some(format!("read {}", places[now])),
        })
    };
    Diagram::new()
        .numbered_from(waves.frames[0].0 as u64)
        .event("request", requests("req"))
        .state("mode", labels("mode"))
        .state("lookup", labels("lookup_step"))
        .event("tags of set", sram(["set", "read_tags", "write_ways"]))
        .state("sequencer", labels("step"))
        .event("data of block", sram(["block", "read_data", "strobe"]))
        .event("to memory", requests("mem_req"))
        .event("from it", responses("mem_rsp"))
        .event("response", responses("rsp"))
}

/// Runs in lockstep, and holds the diagram from cycle `from` on against the snapshot called `name`.
#[track_caller]
fn snapshot(
    name: &str,
    config: &Config,
    cells: &str,
    requests: &[ScriptedRequest],
    from: i64,
) -> Shown {
    let faults = fault_map(config, cells);
    let shown = Shown::new(
        || Testbench::new(config).fault_map(&faults),
        config,
        &script(requests),
        from,
    );
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, draw(&shown.waves));
    });
    shown
}

#[test]
fn miss_and_hit() {
    let requests = [read(0, address(2, 1)), read(40, address(2, 1))];
    let shown = snapshot("miss_and_hit", &small(""), "", &requests, 0);
    assert_eq!(shown.run.latency(1), 9);
}

#[test]
fn grouped_write_and_read() {
    // The first read fetches the pair's selectors, and starts again.
    let line = address(0, 5);
    let requests = [write(0, line), read(10, line), read(65, line)];
    let shown = snapshot(
        "grouped_write_and_read",
        &small(""),
        TWO_PAIRS_AND_A_DEAD_SET,
        &requests,
        0,
    );
    assert_eq!(shown.run.data, [pattern(0).bytes; 2]);
    assert_eq!(shown.run.latency(2), 10);
    let steps = shown.labels("cache.step");
    assert!(
        steps.starts_with("IDLE START FINISH PARTNER IDLE START FIRST SECOND IDLE LOAD INSTALL"),
        "{steps}"
    );
    assert!(steps.contains("IDLE START FIRST SECOND FINISH"), "{steps}");
}

#[test]
fn bypass() {
    let requests = [write(0, address(1, 5)), read(30, address(1, 5))];
    let shown = snapshot("bypass", &small(""), TWO_PAIRS_AND_A_DEAD_SET, &requests, 0);
    assert_eq!(shown.run.data, [pattern(0).bytes]);
    assert_eq!(shown.values("cache.sram_strobe"), [0]);
    assert_eq!(
        shown.values("cache.mem_req_line_address"),
        [0, 41, 0, 41, 0]
    );
}

#[test]
fn voltage_change() {
    // The dirty line is in block 3, which fails at the lower voltage. It comes back into block 2.
    let config = small("voltages=[1.0,0.8] voltage_period_ns=150");
    let requests = [write(0, address(0, 5)), read(60, address(0, 5))];
    let shown = snapshot(
        "voltage_change",
        &config,
        "voltage 1.0;voltage 0.8;3 0 random",
        &requests,
        45,
    );
    assert_eq!(shown.run.data, [pattern(0).bytes]);
    assert_eq!(
        shown.labels("cache.mode"),
        "RUNNING FLUSHING STOPPED RUNNING"
    );
}
