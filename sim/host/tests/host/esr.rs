//! The energy saving rates that the server's I/O gives, against its devices' own meters.

use twindimm_host::cache::PolicyKind;
use twindimm_host::storage::DeviceState;
use twindimm_host::{Cause, DeviceReport, Report};
use twindimm_traces::block::BlockRequest;

use crate::support::{DMA_S, assert_close, configure, on_tlm, read_at, write_at};

const ULTRASTAR: &str = "host.devices=[{device=ultrastar}]";
const ULTRASTAR_ACCESS_S: f64 = 0.0001 + 0.0034 + 0.002 + 4096.0 / 53e6 + DMA_S;

fn run(sets: &str, trace: &[BlockRequest]) -> Report {
    let plain = "buffer_cache={block_size=4096,size=1MiB} host.bus_gb_s=1.024";
    let config = configure("ddr2-667", &format!("{plain} {sets}"));
    on_tlm(&config, PolicyKind::PS_BC, trace).report
}

/// The numerator of the rate, for a run of one busy period.
fn period_j(device: &DeviceReport) -> f64 {
    device.saving.unwrap().esr_j * device.blocks.iter().sum::<u64>() as f64
}

/// The seconds for which each device's rate charges the base system.
fn waits_s(sets: &str, trace: &[BlockRequest]) -> Vec<f64> {
    let [with, without] = [1, 0].map(|w| run(&format!("{sets} host.base_power_w={w}"), trace));
    let devices = with.devices.iter().zip(&without.devices);
    Vec::from_iter(devices.map(|(with, without)| period_j(with) - period_j(without)))
}

#[test]
fn a_lone_read_costs_what_the_disk_s_meter_shows_and_its_wait_includes_the_spin_up() {
    let asleep = format!("{ULTRASTAR} storage.ultrastar.starts_in_standby=true");
    // The hit keeps the run going until the disk is back in standby.
    let trace = [read_at(0.0, 7), read_at(50.0, 7)];
    let report = run(&format!("{asleep} host.base_power_w=0"), &trace);
    let disk = &report.devices[0];
    assert_close(
        period_j(disk),
        20.0 * (10.2 - 2.5) + ULTRASTAR_ACCESS_S * (13.5 - 2.5) + 135.0 + 13.0,
    );
    // Equation 2.1 takes no standby power off the transitions.
    let transitions = [DeviceState::SpinUp, DeviceState::SpinDown];
    let transitions_s: f64 = (transitions.iter())
        .map(|&it| disk.usage.time_s[it as usize])
        .sum();
    let standby_j = 2.5 * (report.completion_s - transitions_s);
    assert_close(period_j(disk), report.storage_j - standby_j);
    assert_close(waits_s(&asleep, &trace)[0], 10.9 + ULTRASTAR_ACCESS_S);
}

#[test]
fn the_rest_of_a_spin_down_is_not_service_either() {
    let trace = [read_at(0.0, 7), read_at(ULTRASTAR_ACCESS_S + 20.5, 70)];
    let report = run(&format!("{ULTRASTAR} host.base_power_w=1"), &trace);
    let device_j = 302.0 + ULTRASTAR_ACCESS_S * 11.0;
    let wait_s = 1.0 + 10.9 + ULTRASTAR_ACCESS_S;
    assert_close(report.devices[0].saving.unwrap().esr_j, device_j + wait_s);
}

#[test]
fn overlapping_waits_count_once_and_a_flush_is_not_waited_for() {
    let trace = [read_at(0.0, 7), read_at(0.001, 70), write_at(1.0, 700)];
    let sets = format!("{ULTRASTAR} buffer_cache.flush_at_end=true");
    assert_close(waits_s(&sets, &trace)[0], 2.0 * ULTRASTAR_ACCESS_S);
}

/// Each block takes a second, so the reader's second block brings readahead from 3 s on.
#[test]
fn readahead_is_charged_the_waiting_that_accrues_while_it_is_under_way() {
    let sets = format!("{ULTRASTAR} storage.ultrastar.read_mb_s=0.004096 os.readahead_size=16KiB");
    let opening = [read_at(0.0, 0), read_at(2.0, 1)];
    for last in [read_at(3.9, 2), read_at(3.9, 0)] {
        // Only the first and the last transfer to the client overlap no I/O.
        let trace = [&opening[..], &[last, read_at(15.0, 0)]].concat();
        let report = run(&sets, &trace);
        assert!(report.blocks(Cause::Readahead) > 0 && report.io_s < 2.2);
        assert_close(waits_s(&sets, &trace)[0], report.io_s - 2.0 * DMA_S);
    }
}

/// The one frame's dirty block takes a second to write, which outlasts the flash disk's read.
#[test]
fn an_eviction_is_charged_only_the_wait_that_it_overlaps() {
    let sets = "host.devices=[{label=0,device=ultrastar},{device=flash-disk}] \
                buffer_cache.size=4KiB storage.ultrastar.write_mb_s=0.004096";
    let read = BlockRequest {
        device: 1,
        ..read_at(1.0, 7)
    };
    let waits = waits_s(sets, &[write_at(0.0, 7), read]);
    let fetch_s = 0.0001 + 4096.0 / 65e6 + DMA_S;
    assert_close(waits[0], DMA_S + fetch_s + DMA_S);
    assert_close(waits[1], fetch_s);
}
