//! Commands that come too soon, too seldom or to the wrong rank.

use twindimm_controller::CommandKind::{Activate, Refresh, WriteAutoPrecharge};

use crate::support::{PRESETS, address, awake, configure, ddr2_667, lockstep, random, read, write};

const A: u64 = address(0, 0, 1, 0);

#[test]
fn eight_reads_to_eight_banks_at_once() {
    let requests: Vec<_> = (0..8).map(|bank| read(0, address(0, bank, 1, 0))).collect();
    let grades = PRESETS.into_iter().zip([(2, 8), (2, 10), (3, 13), (3, 14)]);
    for (preset, (t_rrd, t_faw)) in grades {
        for additive_latency in 0..3 {
            let config = configure(preset, &format!("mode.additive_latency={additive_latency}"));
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

#[test]
fn reads_and_writes_alternating_between_ranks() {
    // Each kind of access follows each kind in the other rank.
    let request = |index: u64| {
        let kind = [read, read, write, write, read][index as usize % 5];
        kind(0, address(index % 2, 0, 1, index % 128))
    };
    let requests: Vec<_> = (0..200).map(request).collect();
    for (scheduler, t_rtrs) in [("fcfs", 1), ("fcfs", 3), ("fr-fcfs", 1), ("fr-fcfs", 3)] {
        let settings = format!("controller.scheduler={scheduler} timing.t_rtrs={t_rtrs}");
        let accesses = lockstep(&ddr2_667(&settings), &requests).accesses();
        let idle_clocks = accesses.windows(2).filter_map(|pair| {
            let [first, second] = [pair[0], pair[1]]
                .map(|access| access.cycle.0 as i64 + if access.kind.is_read() { 5 } else { 4 });
            (pair[0].rank != pair[1].rank).then_some(second - (first + 4))
        });
        assert_eq!(idle_clocks.min(), Some(t_rtrs), "{settings}");
    }
}

#[test]
fn an_auto_precharge_just_before_a_refresh_falls_due() {
    let config = awake("controller.page_policy=closed refresh.max_owed=1");
    // The first refresh falls due near cycle 1300.
    let gaps = (1265..1300).filter_map(|at| {
        let run = lockstep(&config, &[write(at, A), read(1400, A)]);
        run.times(0, Refresh)[0].checked_sub(run.times(0, WriteAutoPrecharge)[0])
    });
    // WL + B + WR + tRP
    assert_eq!(gaps.min(), Some(18));
}

#[test]
fn ten_idle_refresh_intervals_on_every_preset() {
    for (preset, t_refi) in PRESETS.into_iter().zip([1560, 2080, 2600, 3120]) {
        let config = configure(preset, "power.self_refresh_timeout=off");
        let run = lockstep(&config, &[read(10 * t_refi + 100, A)]);
        for rank in 0..2 {
            let times = run.times(rank, Refresh);
            assert_eq!(times.len(), 10, "{preset}");
            assert!(times.windows(2).all(|pair| pair[1] - pair[0] == t_refi));
        }
    }
}

#[test]
fn heavy_load_under_every_scheduler() {
    for (scheduler, requests) in [("fr-fcfs", 15_000), ("fcfs", 4000)] {
        let config = ddr2_667(&format!("controller.scheduler={scheduler}"));
        let run = lockstep(&config, &random(requests));
        let intervals = run.cycles() / 2600;
        assert!(intervals > 20, "{scheduler}: {intervals}");
        for rank in 0..2 {
            let times = run.times(rank, Refresh);
            assert!((intervals - 8..=intervals + 1).contains(&(times.len() as u64)));
            // No refresh is more than eight intervals late.
            assert!((9..).zip(times).all(|(latest, at)| at < latest * 2600));
        }
    }
}

#[test]
fn an_open_row_then_a_long_idle() {
    // The timeout is shorter than tREFI, so that no refresh closes the row first.
    let config = ddr2_667("power.self_refresh_timeout=500");
    let run = lockstep(&config, &[read(0, A), read(5000, A)]);
    let kinds: Vec<_> = run
        .to_rank(0)
        .map(|command| command.kind.mnemonic())
        .collect();
    assert_eq!(kinds[..9].join(" "), "ACT RD PDE PDX PREA SRE SRX ACT RD");
}
