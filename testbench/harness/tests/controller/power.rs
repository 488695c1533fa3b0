//! Idle timeouts, entry and exit delays, and changes to them while running.

use twindimm_controller::CommandKind::{
    PowerDownEntry, PowerDownExit, PrechargeAll, SelfRefreshEntry, SelfRefreshExit,
};
use twindimm_controller::dram::{Register, Timeout};
use twindimm_controller::{Cycle, RegisterAccess};
use twindimm_harness::Testbench;

use crate::support::{Run, address, awake, lockstep, read, script, spacing, verilog, write};

const A: u64 = address(0, 0, 1, 0);

/// The cycles that a command may take from its cause to the pins.
const PIPELINE: u64 = 12;

#[track_caller]
fn assert_soon_after(found: &[u64], causes: &[u64]) {
    let is_soon = |(at, &cause)| (cause..=cause + PIPELINE).contains(at);
    let is_right = found.len() == causes.len() && found.iter().zip(causes).all(is_soon);
    assert!(is_right, "{found:?} do not closely follow {causes:?}");
}

#[test]
fn each_rank_has_its_own_timeouts() {
    for (key, kind) in [
        ("power_down_timeout", PowerDownEntry),
        ("precharge_power_down_timeout", PowerDownEntry),
        ("self_refresh_timeout", SelfRefreshEntry),
    ] {
        let run = lockstep(&awake(&format!("power.{key}=[100,737]")), &[read(1000, A)]);
        let [first, second] = [0, 1].map(|rank| run.times(rank, kind)[0]);
        assert_soon_after(&[first], &[100]);
        assert_eq!(second - first, 637, "{key}");
    }
}

#[test]
fn a_rank_sleeps_more_deeply_as_each_timeout_runs_out() {
    let config = awake(
        "power.power_down_timeout=50 power.precharge_power_down_timeout=200 \
         power.self_refresh_timeout=600",
    );
    let run = lockstep(&config, &[read(0, A), read(1000, address(1, 0, 1, 0))]);
    assert_eq!(
        spacing(run.to_rank(0).skip(2)),
        "PDE +150 PDX +2 PREA +6 PDE +392 PDX +3 SRE"
    );
    let last_access = run.accesses()[0].cycle.0;
    assert_soon_after(&run.times(0, PrechargeAll), &[last_access + 200]);
}

#[test]
fn every_request_restarts_the_timeout() {
    let requests = Vec::from_iter((0..10).map(|index| read(90 * index, A)));
    let run = lockstep(&awake("power.power_down_timeout=100"), &requests);
    assert_eq!(run.times(0, PowerDownEntry), []);
    assert_soon_after(&run.times(1, PowerDownEntry), &[100]);
}

#[test]
fn entry_and_exit_delays_lengthen_the_standard_s_minimums() {
    for (state, entry, exit, expected) in [
        ("power_down", 0, 0, "PDE +3 PDX +2 ACT"),
        ("power_down", 40, 17, "PDE +40 PDX +17 ACT"),
        ("self_refresh", 0, 20, "SRE +3 SRX +46 ACT"),
        ("self_refresh", 500, 300, "SRE +500 SRX +300 ACT"),
    ] {
        let config = awake(&format!(
            "power.{state}_timeout=[100,\"off\"] power.{state}_entry_delay={entry} \
             power.{state}_exit_delay={exit} mode.odt_ohms=0"
        ));
        // The earliest request that is too late to keep the rank awake.
        let runs = (85..115).map(|at| lockstep(&config, &[read(at, A)]));
        let mut spacings = runs.map(|run| spacing(run.to_rank(0).take(3)));
        let spacing = spacings.find(|spacing| !spacing.starts_with("ACT"));
        assert_eq!(spacing.as_deref(), Some(expected));
    }
}

#[test]
fn a_write_raises_odt_no_sooner_than_t_xsrd_after_self_refresh() {
    for (settings, expected) in [
        ("", "SRX +195 ACT +5 WR"),
        // ODT leads this WR by a clock.
        ("mode.cas_latency=3", "SRX +196 ACT +5 WR"),
        ("mode.odt_ohms=0", "SRX +46 ACT +5 WR"),
    ] {
        let config = awake(&format!("power.self_refresh_timeout=10 {settings}"));
        let run = lockstep(&config, &[write(100, A)]);
        assert_eq!(spacing(run.to_rank(0).skip(1)), expected);
    }
}

#[test]
fn odt_one_clock_inside_t_xsrd_is_a_violation() {
    let config = awake("power.self_refresh_timeout=10");
    // At WL 4, ODT rises 6 clocks after the ACT.
    for (exit, violations) in [(193, 1), (194, 0)] {
        let (address, value) = (Register::SelfRefreshExit.address(), Some(exit));
        let accesses = [(
            Cycle(0),
            RegisterAccess {
                address,
                write: value,
            },
        )];
        let bench = Testbench::new(&config)
            .carry_data(true)
            .access_registers(&accesses);
        let outcome = bench.run(&mut script(&[write(100, A)])).unwrap();
        assert_eq!(outcome.checks.timing_violations, violations);
    }
}

#[test]
fn a_new_timeout_counts_the_idle_time_so_far() {
    let config = awake(
        "change=[{cycle=200,power={power_down_timeout=[300,100]}},\
                 {cycle=500,power={power_down_timeout=\"off\"}},\
                 {cycle=700,power={self_refresh_timeout=[\"off\",0]}},\
                 {cycle=900,power={self_refresh_timeout=\"off\"}}]",
    );
    let run = lockstep(&config, &[read(1200, A)]);
    assert_soon_after(&run.times(0, PowerDownEntry), &[300]);
    assert_soon_after(&run.times(1, PowerDownEntry), &[200]);
    for rank in 0..2 {
        assert_soon_after(&run.times(rank, PowerDownExit), &[500]);
    }
    assert_soon_after(&run.times(0, SelfRefreshEntry), &[]);
    assert_soon_after(&run.times(1, SelfRefreshEntry), &[700]);
    assert_soon_after(&run.times(1, SelfRefreshExit), &[900]);
}

#[test]
fn a_new_exit_delay_holds_from_the_next_exit() {
    let config = awake(
        "power.power_down_timeout=[30,\"off\"] \
         change=[{cycle=300,power={power_down_exit_delay=25}}]",
    );
    let run = lockstep(&config, &[read(0, A), read(200, A), read(400, A)]);
    assert_eq!(spacing(&run.commands[3..5]), "PDX +2 RD");
    assert_eq!(spacing(&run.commands[6..]), "PDX +25 RD");
}

#[test]
fn software_can_put_one_rank_to_sleep_through_the_register_port() {
    let set = |at, value| {
        let (address, write) = (Timeout::SelfRefresh.address(1), Some(value));
        (Cycle(at), RegisterAccess { address, write })
    };
    let (config, accesses) = (awake(""), [set(100, 0), set(400, Timeout::OFF)]);
    let bench = Testbench::new(&config).lockstep(verilog(&config));
    let run = Run::of(
        bench.access_registers(&accesses),
        &mut script(&[read(800, A)]),
    );
    assert_eq!(run.spacing(0), "ACT +5 RD");
    assert_eq!(run.spacing(1), "SRE +300 SRX +195 REF");
    assert_soon_after(&run.times(1, SelfRefreshEntry), &[100]);
}
