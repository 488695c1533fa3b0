//! Rows, bursts and turnarounds.

use twindimm_controller::CommandKind::{Activate, Read, Write};
use twindimm_harness::ScriptedRequest;

use super::Column::{Bank, DataBus, Odt, Ports};
use super::{Column, WHOLE_RUN, snapshot};
use crate::support::{Run, Waves, address, awake, configure, read, spacing, write};

const LINE: u64 = address(0, 0, 1, 0);
const NEXT_LINE: u64 = address(0, 0, 1, 1);
const OTHER_ROW: u64 = address(0, 0, 2, 0);

const ROWS: &[Column] = &[Bank(0), DataBus, Ports];
const BUS: &[Column] = &[Odt(0), Odt(1), DataBus];
const READ_DATA: &str = "channel0.dfi_rddata_valid";
const WRITE_DATA: &str = "channel0.dfi_wrdata_en";

#[track_caller]
fn whole_run(
    name: &str,
    settings: &str,
    requests: &[ScriptedRequest],
    columns: &[Column],
) -> (Run, Waves) {
    snapshot(name, &awake(settings), requests, WHOLE_RUN, columns)
}

/// The cycles in which `signal` is high, counted from `command_at`.
fn after(command_at: u64, waves: &Waves, signal: &str) -> Vec<i64> {
    let cycles = waves.high(signal).into_iter();
    cycles.map(|cycle| cycle - command_at as i64).collect()
}

#[test]
fn row_miss() {
    let (run, waves) = whole_run("row_miss", "", &[read(0, LINE)], ROWS);
    assert_eq!(run.spacing(0), "ACT +5 RD");
    assert_eq!(
        after(run.times(0, Read)[0], &waves, READ_DATA),
        [5, 6, 7, 8]
    );
}

#[test]
fn row_hit() {
    let requests = [read(0, LINE), read(0, NEXT_LINE), read(40, LINE)];
    let (run, waves) = whole_run("row_hit", "", &requests, ROWS);
    assert_eq!(spacing(&run.commands[..3]), "ACT +5 RD +4 RD");
    let data = after(run.times(0, Read)[0], &waves, READ_DATA);
    assert_eq!(data[..8], [5, 6, 7, 8, 9, 10, 11, 12]);
    assert_eq!(run.latency(0) - run.latency(2), 5, "a hit saves tRCD");
}

#[test]
fn row_conflict() {
    let requests = [read(0, LINE), write(0, OTHER_ROW), read(30, LINE)];
    let (run, _) = whole_run("row_conflict", "", &requests, ROWS);
    // The first PRE waits for tRAS, the second for WL + B + tWR.
    assert_eq!(
        run.spacing(0),
        "ACT +5 RD +10 PRE +5 ACT +5 WR +13 PRE +5 ACT +5 RD"
    );
}

#[test]
fn read_to_precharge() {
    let requests = [read(0, LINE), read(40, NEXT_LINE), read(40, OTHER_ROW)];
    let (run, _) = snapshot("read_to_precharge", &awake(""), &requests, 40..100, ROWS);
    // B - 2 + tRTP
    assert_eq!(spacing(&run.commands[2..]), "RD +5 PRE +5 ACT +5 RD");
}

#[test]
fn read_to_write() {
    let requests = [read(0, LINE), write(0, NEXT_LINE)];
    let (run, waves) = whole_run("read_to_write", "", &requests, BUS);
    // B + 2
    assert_eq!(run.spacing(0), "ACT +5 RD +6 WR");
    let write_at = run.times(0, Write)[0];
    assert_eq!(after(write_at, &waves, WRITE_DATA), [4, 5, 6, 7]);
    // Termination follows ODT by two clocks, and covers the preamble.
    let odt = after(write_at, &waves, "channel0.rank0.dfi_odt");
    assert_eq!(odt, [1, 2, 3, 4, 5]);
}

#[test]
fn write_to_read() {
    let (run, _) = whole_run("write_to_read", "", &[write(0, LINE), read(0, LINE)], BUS);
    // CL - 1 + B + tWTR
    assert_eq!(run.spacing(0), "ACT +5 WR +11 RD");
}

#[test]
fn rank_to_rank() {
    let [near, far] = [0, 1].map(|rank| address(rank, 0, 1, 0));
    let opening = [read(0, near), read(0, far)];
    let reads = [read(50, near), read(50, far)];
    let writes = [write(50, near), write(50, far), write(50, far)];
    let requests = [&opening[..], &reads, &writes, &[read(50, near)]].concat();
    let config = awake("controller.scheduler=fcfs");
    let (run, _) = snapshot("rank_to_rank", &config, &requests, 50..150, BUS);
    // One idle clock whenever the bus changes hands; write data leaves a clock sooner.
    assert_eq!(
        spacing(&run.commands[4..]),
        "RD +5 RD +6 WR +5 WR +4 WR +4 RD"
    );
}

#[test]
fn bursts_of_four() {
    let requests = [read(0, LINE), write(0, LINE), read(0, LINE)];
    let (run, _) = whole_run("bursts_of_four", "mode.burst_length=4", &requests, BUS);
    // A line is two bursts, and B is 2.
    assert_eq!(run.spacing(0), "ACT +5 RD +2 RD +4 WR +2 WR +9 RD +2 RD");
}

#[test]
fn additive_latency() {
    let requests = [read(0, LINE), write(0, LINE), read(0, OTHER_ROW)];
    let settings = "mode.additive_latency=3 controller.scheduler=fcfs";
    let (run, waves) = whole_run("additive_latency", settings, &requests, BUS);
    // RD comes AL early, and WL is 7.
    assert_eq!(run.spacing(0), "ACT +2 RD +6 WR +16 PRE +5 ACT +2 RD");
    assert_eq!(after(run.times(0, Read)[0], &waves, READ_DATA)[0], 8);
    assert_eq!(after(run.times(0, Write)[0], &waves, WRITE_DATA)[0], 7);
}

#[test]
fn auto_precharge() {
    let requests = [read(0, LINE), write(0, LINE), read(0, LINE)];
    let settings = "controller.page_policy=closed";
    let (run, _) = whole_run("auto_precharge", settings, &requests, ROWS);
    // The second ACT waits for tRC, the third for WL + B + WR + tRP.
    assert_eq!(run.spacing(0), "ACT +5 RDA +15 ACT +5 WRA +18 ACT +5 RDA");
}

#[test]
fn page_timeout() {
    let requests = [read(0, LINE), read(50, LINE)];
    let settings = "controller.page_policy=timeout controller.page_timeout=20";
    let (run, _) = whole_run("page_timeout", settings, &requests, ROWS);
    assert_eq!(spacing(&run.commands[..3]), "ACT +5 RD +20 PRE");
    assert_eq!(run.rows(), [0, 2, 0]);
}

#[test]
fn four_activate_window() {
    // At this grade and AL, no RD takes the cycle that the fifth ACT would have without tFAW.
    let settings = "mode.additive_latency=1 power.power_down_timeout=off";
    let config = configure("ddr2-800", settings);
    let requests: Vec<_> = (0..8).map(|bank| read(0, address(0, bank, 1, 0))).collect();
    let name = "four_activate_window";
    let (run, _) = snapshot(name, &config, &requests, WHOLE_RUN, &[DataBus]);
    let activates = run.to_rank(0).filter(|command| command.kind == Activate);
    // tRRD is 3 and tFAW is 14.
    assert_eq!(
        spacing(activates.take(5)),
        "ACT +3 ACT +3 ACT +3 ACT +5 ACT"
    );
}
