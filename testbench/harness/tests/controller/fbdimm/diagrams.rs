//! Timing diagrams of the Verilog's frames and pins.
//!
//! `to N` is the frame on its way into AMB N, and `from N` the frame that it sends north. Command A
//! is at its DIMM's pins five clocks after its frame comes in. A status frame shows as `DATA`.

use std::ops::Range;

use twindimm_controller::fbdimm::Direction::South;
use twindimm_memory::engine::pattern;

use super::drawing::Column::{self, *};
use super::drawing::draw;
use super::{DIMMS, VARIABLE, address, awake, both_twins, flip, line_on, of_dimm};
use crate::support::{Waves, read, write};

fn assert_diagram(name: &str, waves: &Waves, columns: &[Column]) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, draw(waves, columns));
    });
}

fn when(waves: &Waves, dimm: u64, signal: &str, label: &str) -> Vec<i64> {
    waves.when(&of_dimm(dimm, signal), label)
}

fn cycles(range: Range<i64>) -> Vec<i64> {
    range.collect()
}

/// A read of DIMM 3, which holds its data back for `wait` clocks.
fn read_crosses_the_chain(name: &str, settings: &str, wait: i64) {
    // A line of zeros would look like idle frames. The lone `DATA` frames are statuses.
    let requests = [write(0, line_on(3, 0)), read(119, line_on(3, 0))];
    let (run, waves) = Waves::of_lockstep(&awake(settings), &requests, 119..161);
    assert_eq!(run.data, [pattern(0).bytes]);
    let columns = [Ports, SouthTo(7), Pins(3), ReadData(3), NorthFrom(3)];
    assert_diagram(name, &waves, &columns);

    let sent = when(&waves, 0, "slot_a", "RD")[0];
    for dimm in 0..DIMMS {
        assert_eq!(when(&waves, dimm, "slot_a", "RD"), [sent + dimm as i64]);
        let obeyed = when(&waves, dimm, "command", "RD");
        assert_eq!(obeyed, Vec::from_iter((dimm == 3).then_some(sent + 3 + 5)));
    }
    let burst = sent + 3 + 5 + 6;
    let data_at_pins = waves.high(&of_dimm(3, "dfi_rddata_valid"));
    assert_eq!(data_at_pins, cycles(burst..burst + 4));
    for dimm in 0..=3 {
        let first = burst + 2 + wait + (3 - dimm as i64);
        let mut frames = when(&waves, dimm, "north_kind", "DATA");
        frames.retain(|&cycle| cycle > sent);
        assert_eq!(frames[..4], cycles(first..first + 4));
    }
}

#[test]
fn a_read_in_fixed_mode() {
    // As long as a frame takes through four more AMBs and back.
    read_crosses_the_chain("read_in_fixed_mode", "", 8);
}

#[test]
fn a_read_in_variable_mode() {
    read_crosses_the_chain("read_in_variable_mode", VARIABLE, 0);
}

#[test]
fn a_write_around_a_sync_frame() {
    let requests = [write(35, line_on(1, 0))];
    let (_, waves) = Waves::of_lockstep(&awake(VARIABLE), &requests, 35..75);
    let columns = [Ports, Frame(0), Frame(1), Pins(1), WriteData(1)];
    assert_diagram("write_around_a_sync_frame", &waves, &columns);

    let sent = when(&waves, 1, "slot_a", "WR")[0];
    let sync = when(&waves, 1, "south_kind", "SYNC")[0];
    let words = when(&waves, 1, "south_kind", "WDATA");
    assert_eq!(words.len(), 8);
    assert_eq!(
        words,
        [cycles(sent..sync), cycles(sync + 1..sent + 9)].concat()
    );
    // WL after the WR, the FIFO is drained two words a clock.
    let burst = sent + 5 + 5;
    let enables = of_dimm(1, "dfi_wrdata_en");
    assert_eq!(waves.high(&enables), cycles(burst..burst + 4));
    let low_words = waves.values(&of_dimm(1, "dfi_wrdata"));
    let even_words = (0..4).map(|beat| {
        let word = &pattern(0).bytes[16 * beat..][..8];
        u64::from_le_bytes(word.try_into().unwrap())
    });
    assert_eq!(
        low_words[burst as usize - 35..][..4],
        Vec::from_iter(even_words)
    );
}

#[test]
fn three_commands_in_one_frame() {
    let mut requests = Vec::from_iter((2..=4).map(|dimm| read(0, line_on(dimm, 0))));
    // As rank 0's refresh falls due, these come to need an RD, an ACT and a PRE in the same cycle.
    requests.extend([
        read(186, line_on(5, 0)),
        read(188, address(4, 0, 2, 0)),
        read(190, line_on(3, 1)),
        read(194, address(8, 0, 2, 0)),
    ]);
    let (_, waves) = Waves::of_lockstep(&awake(""), &requests, 194..216);
    let columns = [Frame(0), Pins(0), Pins(2), Pins(4)];
    assert_diagram("three_commands_in_one_frame", &waves, &columns);

    let sent = when(&waves, 0, "slot_a", "REF")[0];
    assert_eq!(when(&waves, 0, "slot_b", "ACT")[0], sent);
    assert_eq!(when(&waves, 0, "slot_c", "PRE"), [sent]);
    // B and C take one clock longer through their AMBs than A.
    assert_eq!(when(&waves, 0, "command", "REF"), [sent + 5]);
    assert_eq!(when(&waves, 2, "command", "ACT"), [sent + 2 + 6]);
    assert_eq!(when(&waves, 4, "command", "PRE"), [sent + 4 + 6]);
}

#[test]
fn a_bit_error_and_the_replay() {
    let (config, line) = (awake(""), line_on(1, 0));
    // In the frame that brings the RD.
    let faults = [flip(15, 1, South, 100)];
    let bench = both_twins(&config).inject(&faults);
    let (run, waves) = Waves::of(bench, &config, &[read(0, line)], 0..i64::MAX);
    assert_eq!(run.statistics.link_errors.replays, 1);
    assert_eq!(when(&waves, 1, "slot_a", "RD")[0], 15);
    assert_eq!(when(&waves, 1, "slot_a", "RD").len(), 2);
    assert_eq!(when(&waves, 1, "command", "RD").len(), 1);
    let resumed = waves.when("channel0.link_state", "RESUMING")[0];
    for dimm in 0..DIMMS {
        let asleep = when(&waves, dimm, "command", "SRE");
        assert!(asleep.len() == 2 && asleep[1] < resumed, "{asleep:?}");
    }

    let columns = [
        Ports,
        Link,
        Recovery(0),
        Errors,
        Amb(0),
        Amb(1),
        Alerts(1),
        Alerts(0),
        Pins(1),
    ];
    assert_diagram("bit_error_and_replay", &waves, &columns);
}
