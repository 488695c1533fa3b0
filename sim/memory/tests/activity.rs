//! Time in each power state, at DDR2-667: tRAS 15, tRTP 3, tWR 5, WL 4 and tRFC 43 clocks.

mod common;

use common::{command, count, ddr2_667};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use twindimm_controller::{Command, CommandKind, Cycle};
use twindimm_memory::activity::{Activity, PowerState};

/// The first rank's clocks in the first 100, in the order of [`PowerState::ALL`].
fn clocks(sets: &[&str], log: &str) -> [u64; 5] {
    let totals = count(&ddr2_667(sets), log, 100);
    PowerState::ALL.map(|state| totals.ranks[0].clocks(state))
}

#[test]
fn a_rank_is_active_while_any_bank_is_open_or_it_refreshes() {
    assert_eq!(clocks(&[], ""), [0, 100, 0, 0, 0]);
    assert_eq!(clocks(&[], "10,ACT"), [90, 10, 0, 0, 0]);
    assert_eq!(
        clocks(&[], "10,ACT,0 20,ACT,7 30,PRE,0 50,PRE,7"),
        [40, 60, 0, 0, 0]
    );
    assert_eq!(
        clocks(&[], "10,ACT,0 20,ACT,7 25,WR,7 40,PREA"),
        [30, 70, 0, 0, 0]
    );
    assert_eq!(clocks(&[], "10,REF"), [43, 57, 0, 0, 0]);
    assert_eq!(clocks(&[], "90,REF"), [10, 90, 0, 0, 0]);
}

#[test]
fn an_auto_precharge_waits_for_t_ras_and_recovery() {
    let active = |sets, log| clocks(sets, log)[0];
    assert_eq!(active(&[], "0,ACT 5,RDA"), 15);
    assert_eq!(active(&[], "0,ACT 20,RDA"), 20 + 4 - 2 + 3);
    assert_eq!(active(&[], "0,ACT 20,WRA"), 20 + 4 + 4 + 5);
    assert_eq!(
        active(
            &["mode.additive_latency=2", "mode.burst_length=4"],
            "0,ACT 20,RDA"
        ),
        25
    );
    assert_eq!(
        active(
            &["mode.additive_latency=2", "mode.burst_length=4"],
            "0,ACT 20,WRA"
        ),
        33
    );
    assert_eq!(
        active(&["timing.t_wr_ns=60"], "0,ACT 5,WR 16,RDA"),
        5 + 4 + 4 + 20
    );
    assert_eq!(active(&[], "0,ACT,0 3,ACT,1 20,WRA,0 22,PRE,1"), 33);
}

#[test]
fn sleep_is_split_by_what_the_banks_are_doing() {
    assert_eq!(clocks(&[], "10,PDE 70,PDX"), [0, 40, 0, 60, 0]);
    assert_eq!(
        clocks(&[], "0,ACT 10,PDE 70,PDX 80,PRE"),
        [20, 20, 60, 0, 0]
    );
    assert_eq!(
        clocks(&["mode.burst_length=4"], "0,ACT 5,RDA 13,PDE"),
        [13, 0, 2, 85, 0]
    );
    assert_eq!(clocks(&[], "0,REF 1,PDE"), [43, 0, 0, 57, 0]);
    assert_eq!(clocks(&[], "10,SRE 90,SRX"), [0, 20, 0, 0, 80]);
    assert_eq!(clocks(&[], "10,SRE 20,ACT 30,PDE"), [0, 10, 0, 0, 90]);
}

#[test]
fn each_rank_has_its_own_counts() {
    let mut activity = Activity::new(&ddr2_667(&["memory.channels=2", "memory.ranks=3"]));
    for (channel, rank) in [(1, 1), (0, 3), (2, 0)] {
        activity.record(&Command {
            channel,
            rank,
            ..command(40, CommandKind::SelfRefreshEntry, 0)
        });
    }
    let totals = activity.totals(Cycle(100));
    assert_eq!((totals.ranks.len(), totals.stray_commands), (6, 2));
    for rank in &totals.ranks {
        let entries = u64::from((rank.channel, rank.rank) == (1, 1));
        assert_eq!(rank.commands(CommandKind::SelfRefreshEntry), entries);
        assert_eq!(rank.clocks(PowerState::SelfRefresh), 60 * entries);
    }
}

#[test]
fn state_times_sum_to_the_end_whatever_the_commands() {
    let config = ddr2_667(&[]);
    let mut random = rand_pcg::Pcg64::seed_from_u64(2);
    for start in [0, 1 << 32, u64::MAX - 2_000].repeat(50) {
        let mut activity = Activity::new(&config);
        let (mut cycle, mut latest) = (start, 0);
        for _ in 0..200 {
            cycle = cycle.saturating_add_signed(random.random_range(-10..40));
            latest = cycle.max(latest);
            let kind = *CommandKind::ALL.choose(&mut random).unwrap();
            let rank = random.random_range(0..2);
            activity.record(&Command {
                rank,
                ..command(cycle, kind, random.random())
            });
        }
        for end in [0, latest.saturating_add(7)] {
            let totals = activity.totals(Cycle(end));
            assert_eq!(totals.end, Cycle(end.max(latest)));
            for rank in &totals.ranks {
                let clocks = PowerState::ALL.map(|state| rank.clocks(state));
                assert_eq!(clocks.iter().sum::<u64>(), totals.end.0);
            }
        }
    }
}

#[test]
fn repeating_a_period_equals_recording_it() {
    use CommandKind::{Activate, PowerDownEntry, PowerDownExit, ReadAutoPrecharge, Refresh};
    use CommandKind::{SelfRefreshEntry, SelfRefreshExit};
    const PERIOD: u64 = 200;
    const PERIODS: u64 = 12;

    // Rank 0 sleeps between refreshes, 1 stays awake, 2 is in self-refresh and 3 gets nothing.
    let mut log = vec![(0, 2, SelfRefreshEntry)];
    for start in (0..PERIODS).map(|period| period * PERIOD) {
        log.push((start + 10, 0, PowerDownExit));
        log.push((start + 12, 0, Refresh));
        log.push((start + 20, 0, PowerDownEntry));
        log.push((start + 180, 1, Refresh));
    }
    let end = PERIODS * PERIOD;
    log.extend([
        (end + 30, 1, Activate),
        (end + 35, 1, ReadAutoPrecharge),
        (end + 40, 2, SelfRefreshExit),
    ]);
    let record = |activity: &mut Activity, cycles: std::ops::Range<u64>| {
        for &(cycle, rank, kind) in log.iter().filter(|(cycle, ..)| cycles.contains(cycle)) {
            activity.record(&Command {
                rank,
                ..command(cycle, kind, 0)
            });
        }
    };

    let fresh = Activity::new(&ddr2_667(&["memory.ranks=4"]));
    let mut every = fresh.clone();
    record(&mut every, 0..u64::MAX);
    for first in PERIOD..2 * PERIOD {
        for times in [0, 1, 9] {
            let mut jumping = fresh.clone();
            record(&mut jumping, 0..first);
            let earlier = jumping.totals(Cycle(first));
            record(&mut jumping, first..first + PERIOD);
            let later = jumping.totals(Cycle(first + PERIOD));
            jumping.repeat(&earlier, &later, times);
            record(&mut jumping, later.end.0 + times * PERIOD..u64::MAX);
            assert_eq!(
                jumping.totals(Cycle(end + 99)),
                every.totals(Cycle(end + 99)),
                "from {first}"
            );
        }
    }
}
