//! Commands that come too soon, too seldom or to the wrong rank.

use twindimm_controller::CommandKind::{Activate, Refresh, WriteAutoPrecharge};

use super::design::{Design, on_every_design};
use crate::support::{PRESETS, lockstep, random, read, write};

on_every_design!(
    eight_reads_to_eight_banks_at_once,
    reads_and_writes_alternating_between_ranks,
    an_auto_precharge_just_before_a_refresh_falls_due,
    ten_idle_refresh_intervals_on_every_preset,
    heavy_load_under_every_scheduler,
    an_open_row_then_a_long_idle,
);

fn eight_reads_to_eight_banks_at_once(design: Design) {
    let requests: Vec<_> = (0..8)
        .map(|bank| read(0, design.address(0, bank, 1, 0)))
        .collect();
    let grades = PRESETS.into_iter().zip([(2, 8), (2, 10), (3, 13), (3, 14)]);
    for (preset, (t_rrd, t_faw)) in grades {
        // An AMB needs CL + AL of at least 4.
        let least = u32::from(design == Design::Fbdimm && preset == "ddr2-400");
        for additive_latency in least..3 {
            let config =
                design.configure(preset, &format!("mode.additive_latency={additive_latency}"));
            let times = lockstep(&config, &requests).times(0, Activate);
            assert_eq!(times.len(), 8);
            let is_spaced = |apart: usize, gap| {
                let mut windows = times.windows(apart + 1);
                windows.all(|window| window[apart] - window[0] >= gap)
            };
            assert!(is_spaced(1, t_rrd), "{preset}: {times:?}");
            assert!(is_spaced(4, t_faw), "{preset}: {times:?}");
        }
    }
}

fn reads_and_writes_alternating_between_ranks(design: Design) {
    // Each kind of access follows each kind in the other rank.
    let request = |index: u64| {
        let kind = [read, read, write, write, read][index as usize % 5];
        kind(0, design.address(index as u8 % 2, 0, 1, index % 128))
    };
    let requests: Vec<_> = (0..200).map(request).collect();
    for (scheduler, t_rtrs) in [("fcfs", 1), ("fcfs", 3), ("fr-fcfs", 1), ("fr-fcfs", 3)] {
        let settings = format!("controller.scheduler={scheduler} timing.t_rtrs={t_rtrs}");
        let accesses = lockstep(&design.at_667(&settings), &requests).accesses();
        let idle_clocks = accesses.windows(2).filter_map(|pair| {
            let [first, second] = [pair[0], pair[1]]
                .map(|access| access.cycle.0 as i64 + if access.kind.is_read() { 5 } else { 4 });
            (pair[0].rank != pair[1].rank).then_some(second - (first + 4))
        });
        assert_eq!(idle_clocks.min(), Some(t_rtrs), "{settings}");
    }
}

fn an_auto_precharge_just_before_a_refresh_falls_due(design: Design) {
    let config = design.awake("controller.page_policy=closed refresh.max_owed=1");
    let (line, due) = (design.row(1), 2600 / u64::from(design.ranks()));
    let gaps = (due - 35..due).filter_map(|at| {
        let run = lockstep(&config, &[write(at, line), read(due + 100, line)]);
        run.times(0, Refresh)[0].checked_sub(run.times(0, WriteAutoPrecharge)[0])
    });
    // WL + B + WR + tRP
    assert_eq!(gaps.min(), Some(18));
}

fn ten_idle_refresh_intervals_on_every_preset(design: Design) {
    for (preset, t_refi) in design.presets() {
        let config = design.configure(preset, "power.self_refresh_timeout=off");
        let run = lockstep(&config, &[read(10 * t_refi + 100, 0)]);
        for rank in 0..design.ranks() {
            let times = run.times(rank, Refresh);
            assert_eq!(times.len(), 10, "{preset}");
            assert!(times.windows(2).all(|pair| pair[1] - pair[0] == t_refi));
        }
    }
}

fn heavy_load_under_every_scheduler(design: Design) {
    let counts = match design {
        Design::Ddr2 => [15_000, 4000],
        Design::Fbdimm => [20_000, 5000],
    };
    for (scheduler, requests) in ["fr-fcfs", "fcfs"].into_iter().zip(counts) {
        let config = design.at_667(&format!("controller.scheduler={scheduler}"));
        let run = lockstep(&config, &random(requests));
        let intervals = run.cycles() / 2600;
        assert!(intervals > 20, "{scheduler}: {intervals}");
        for rank in 0..design.ranks() {
            let times = run.times(rank, Refresh);
            assert!((intervals - 8..=intervals + 1).contains(&(times.len() as u64)));
            // No refresh is more than eight intervals late.
            assert!((9..).zip(times).all(|(latest, at)| at < latest * 2600));
        }
    }
}

fn an_open_row_then_a_long_idle(design: Design) {
    // The timeout is shorter than tREFI, so that no refresh closes the row first.
    let config = design.at_667("power.self_refresh_timeout=500");
    let line = design.address(design.last_rank(), 0, 1, 0);
    let run = lockstep(&config, &[read(0, line), read(5000, line)]);
    let kinds: Vec<_> = run
        .to_rank(design.last_rank())
        .map(|command| command.kind.mnemonic())
        .collect();
    assert_eq!(kinds[..9].join(" "), "ACT RD PDE PDX PREA SRE SRX ACT RD");
}
