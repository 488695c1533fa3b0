//! The VCD file, and the GTKWave layout beside it.

use twindimm_waveforms::{Group, GtkwaveView, Layout, Signal, VcdWriter};
use vcd::{Command, Value};

fn layout() -> Layout {
    Layout::new([
        Signal::new("top.bank0.state", 2).with_labels(&["IDLE", "ACTIVE"]),
        Signal::new("top.valid", 1),
        Signal::new("top.bank0.row", 40),
        Signal::new("top.age", 4).unknown(),
    ])
    .unwrap()
}

fn dump(frames: &[(u64, [u32; 5])]) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    let mut vcd = VcdWriter::new(&mut bytes, &layout(), "top.clk", 3750)?;
    for (time_ps, frame) in frames {
        vcd.frame(*time_ps, frame)?;
    }
    vcd.finish()?;
    Ok(String::from_utf8(bytes).unwrap())
}

fn without_version(text: &str) -> String {
    text.replace(env!("CARGO_PKG_VERSION"), "VERSION")
}

#[test]
fn only_changes_are_written_and_the_clock_runs_through_gaps() {
    let text = dump(&[
        (7500, [0, 0, 0, 0, 1]),
        (11250, [0, 1, 5, 0x80, 2]),
        (18750, [1, 1, 5, 0xf80, 3]),
    ]);
    insta::assert_snapshot!(without_version(&text.unwrap()));
}

#[test]
fn a_parser_reads_the_state_names_back() {
    let frames = [0, 1, 3].map(|state| (u64::from(state) * 3750, [state, 0, 0, 0, 0]));
    let text = dump(&frames).unwrap();
    let mut parser = vcd::Parser::new(text.as_bytes());
    let header = parser.parse_header().unwrap();
    let state = header.find_var(&["top", "bank0", "state"]).unwrap().code;

    let mut names = Vec::new();
    for command in parser {
        if let Command::ChangeVector(code, bits) = command.unwrap()
            && code == state
        {
            let push = |value: u64, bit| value << 1 | u64::from(bit == Value::V1);
            let characters = bits.iter().fold(0, push).to_be_bytes();
            names.push(String::from_utf8(characters[2..].to_vec()).unwrap());
        }
    }
    assert_eq!(names, ["IDLE  ", "ACTIVE", "0x3   "]);
}

#[test]
fn frames_that_make_no_waveform_are_refused() {
    let overlap = dump(&[(0, [0; 5]), (3749, [0; 5])]).unwrap_err();
    assert!(overlap.to_string().contains("3749 ps comes before"));
    let too_late = dump(&[(u64::MAX, [0; 5])]).unwrap_err();
    assert!(too_late.to_string().contains("2^64 ps"));

    let open = |clock, period_ps| VcdWriter::new(Vec::new(), &layout(), clock, period_ps);
    let short = open("top.clk", 2).unwrap().frame(0, &[0]).unwrap_err();
    assert!(short.to_string().contains("a layout of 5"));
    assert!(open("top.clk", 1).is_err());
    assert!(open("clk", 2).is_err());
    assert!(open("top.valid", 2).is_err());
}

#[test]
fn a_view_gives_each_signal_its_radix() {
    let mut bytes = Vec::new();
    GtkwaveView::new("my run.vcd", "top.clk", 7500..22500)
        .marker(11250)
        .group(Group::new("Bank 0", ["top.bank0.state", "top.bank0.row"]))
        .group(Group::new("Queue", ["top.valid", "top.age"]).collapsed())
        .write(&mut bytes, &layout())
        .unwrap();
    insta::assert_snapshot!(without_version(str::from_utf8(&bytes).unwrap()));
}

#[test]
fn a_view_refuses_unknown_signals_and_line_breaks() {
    let refusal = |view: GtkwaveView| view.write(Vec::new(), &layout()).unwrap_err().to_string();
    let view = |name| GtkwaveView::new(name, "top.clk", 0..1);
    assert!(refusal(view("a.vcd").group(Group::new("Bus", ["top.vaild"]))).contains("top.vaild"));
    assert!(refusal(view("a\nb.vcd")).contains("control character"));
}
