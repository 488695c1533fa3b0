//! Waveforms are the same from either engine, and from any window.

use std::ops::Range;

use twindimm_harness::{ScriptedRequest, Testbench};
use twindimm_memory::Config;

use crate::support::{WIDE, Waves, ddr2_667, random, read, script, write};

const SLEEPY: &str = "power.power_down_timeout=10 power.self_refresh_timeout=300";
const WHOLE_RUN: Range<i64> = i64::MIN..i64::MAX;

/// Bursts of traffic, with pauses for power-down and for self-refresh.
fn bursts() -> Vec<ScriptedRequest> {
    let mut requests = random(120);
    for (burst, at) in requests.chunks_mut(40).zip([0, 400, 1500]) {
        burst.iter_mut().for_each(|request| request.at = at);
    }
    requests.extend([write(1500, 64), read(1500, 64)]);
    requests
}

fn of_model(config: &Config, requests: &[ScriptedRequest], window: Range<i64>) -> Waves {
    let bench = Testbench::new(config).carry_data(true);
    Waves::of(bench, config, requests, window).1
}

/// Holds `found` against the same cycles of `whole`, signal by signal.
#[track_caller]
fn assert_part_of(whole: &Waves, found: &Waves, is_compared: impl Fn(&str) -> bool) {
    for (cycle, frame) in &found.frames {
        let (_, expected) = &whole.frames[(cycle - whole.frames[0].0) as usize];
        for field in whole.layout().fields() {
            let (name, words) = (field.name(), field.range());
            if frame[words.clone()] != expected[words] && is_compared(name) {
                let [found, expected] = [frame, expected].map(|frame| field.format(frame));
                panic!("{name} is {found} in cycle {cycle}, not {expected}");
            }
        }
    }
}

#[test]
fn both_engines_write_the_same_vcd() {
    for sizes in ["", WIDE] {
        let config = ddr2_667(&format!("{SLEEPY} {sizes}"));
        let (_, verilog) = Waves::of_lockstep(&config, &bursts(), WHOLE_RUN);
        let model = of_model(&config, &bursts(), WHOLE_RUN);
        assert_part_of(&verilog, &model, |_| true);
        assert!(model.vcd(3000) == verilog.vcd(3000));

        let commands = model.labels("channel0.command");
        for name in ["MRS", "ACT", "RD", "WR", "PDE", "PDX", "SRE", "SRX"] {
            assert!(commands.iter().any(|command| command == name), "no {name}");
        }
    }
}

#[test]
fn a_run_without_data_differs_only_in_its_data_buses() {
    let config = ddr2_667(SLEEPY);
    let (_, verilog) = Waves::of_lockstep(&config, &bursts(), WHOLE_RUN);
    let (_, model) = Waves::of(Testbench::new(&config), &config, &bursts(), WHOLE_RUN);
    let data = [
        "req_data",
        "req_strobe",
        "rsp_data",
        "rddata",
        "wrdata",
        "wrdata_mask",
    ];
    assert_eq!(model.frames.len(), verilog.frames.len());
    assert_part_of(&verilog, &model, |name| {
        !data.iter().any(|bus| name.ends_with(bus))
    });
}

#[test]
fn a_window_that_starts_mid_run_shows_what_the_whole_run_does() {
    let (config, requests) = (ddr2_667(SLEEPY), bursts());
    let (run, whole) = Waves::of_lockstep(&config, &requests, WHOLE_RUN);
    // Naming a change of CKE takes the most history, so windows start at and around each.
    let sleeps = (run.commands.iter()).filter(|command| !command.kind.has_bank());
    let near_sleeps =
        sleeps.flat_map(|command| (-4..2).map(|shift| command.cycle.0 as i64 + shift));
    for start in near_sleeps.chain((-300..1900).step_by(53)) {
        let window = start..(start + 20).min(run.cycles() as i64);
        let found = of_model(&config, &requests, window.clone());
        assert!(found.frames.iter().map(|(cycle, _)| *cycle).eq(window));
        assert_part_of(&whole, &found, |_| true);
    }
    let (_, verilog) = Waves::of_lockstep(&config, &requests, 450..1600);
    assert!(verilog.vcd(3000) == of_model(&config, &requests, 450..1600).vcd(3000));
}

#[test]
fn a_window_at_cycle_one_billion_shows_what_an_early_one_does() {
    const BILLION: i64 = 1_000_000_000;
    let config = ddr2_667("power.self_refresh_timeout=off");
    let window_at = |start: i64| {
        let requests = [read(start as u64 + 50, 0), read(start as u64 + 50_000, 0)];
        let mut frames = Vec::new();
        // With no tap on the commands, the time before the window is skipped.
        let outcome = Testbench::new(&config)
            .carry_data(true)
            .on_cycle(start..start + 3000, |cycle, frame| {
                frames.push((cycle, frame.to_vec()))
            })
            .run(&mut script(&requests));
        assert_eq!(outcome.unwrap().failure(), None);
        Waves::new(&config, frames)
    };
    // The same place in the refresh interval.
    let (late, early) = (window_at(BILLION), window_at(BILLION % 2600 + 2600));
    assert!(
        late.values("cycle")
            .into_iter()
            .eq(1_000_000_000..1_000_003_000)
    );
    for field in late.layout().fields() {
        let name = field.name().strip_prefix("twindimm.").unwrap();
        assert!(
            name == "cycle" || late.labels(name) == early.labels(name),
            "{name}"
        );
    }
    let mut commands = late.labels("channel0.command");
    commands.retain(|command| ["ACT", "RD", "REF"].contains(&command.as_str()));
    assert_eq!(commands, ["ACT", "RD", "REF", "REF", "REF"]);
}
