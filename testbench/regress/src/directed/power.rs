//! Power-down and self-refresh.

use super::{A, NEVER_SLEEP, at, scenario};
use crate::Entry;
use crate::build::Build;
use crate::traffic::Traffic;

const LONG_DELAYS: [&str; 4] = [
    "power.power_down_entry_delay=25",
    "power.power_down_exit_delay=17",
    "power.self_refresh_entry_delay=90",
    "power.self_refresh_exit_delay=230",
];

pub(super) fn cases() -> Vec<Entry> {
    [states(), policies()].concat()
}

fn states() -> Vec<Entry> {
    let states: [(&str, &[&str]); 4] = [
        ("active-power-down", &["power.power_down_timeout=10"]),
        (
            "slow-exit-power-down",
            &["power.power_down_timeout=10", "mode.slow_exit=true"],
        ),
        (
            "precharge-power-down",
            &["power.precharge_power_down_timeout=10"],
        ),
        ("self-refresh", &["power.self_refresh_timeout=10"]),
    ];
    let mut cases = Vec::new();
    for (name, settings) in states {
        let state = |name: String| {
            scenario(name)
                .on(Build::ONE_RANK, 1)
                .set(settings.iter().copied())
        };
        cases.push(state(name.to_owned()).traffic(wake_at_each_moment));
        cases.push(
            state(format!("{name}-with-delays"))
                .set(LONG_DELAYS)
                .traffic(wake_at_each_moment),
        );
    }
    cases
}

/// A request comes before, as and after the rank falls asleep.
pub(super) fn wake_at_each_moment(traffic: &mut Traffic) {
    for gap in 0..48 {
        // The second request finds the rank awake, whatever the first one had to wait for.
        for _ in 0..60 {
            traffic.read(A).wait(7);
        }
        traffic.write(A).wait(gap).read(A).wait(100);
    }
}

fn policies() -> Vec<Entry> {
    vec![
        scenario("open-row-then-long-idle").traffic(|traffic| {
            traffic.write(A).wait(40_000).read(A);
        }),
        scenario("ever-deeper-sleep")
            .set(["power.precharge_power_down_timeout=100", "power.self_refresh_timeout=200"])
            .traffic(|traffic| {
                for gap in [80, 160, 600, 80] {
                    traffic.write(A).wait(gap).read(A).wait(gap);
                }
            }),
        // With so short a tWR, the bank has recovered before the data bus lets the rank sleep.
        scenario("power-down-straight-after-a-write")
            .on(Build::ONE_RANK, 1)
            .set(["power.power_down_timeout=0", "timing.t_wr_ns=9", "timing.t_wtr_ns=12"])
            .traffic(|traffic| {
                traffic.write(A).wait(100).write(A).wait(100).read(A);
            }),
        // With termination, every command would wait for the DLL.
        scenario("power-down-as-the-dll-locks")
            .on(Build::ONE_RANK, 1)
            .set(["power.power_down_timeout=5", "power.self_refresh_timeout=400"])
            .set(["mode.odt_ohms=0"])
            .traffic(|traffic| {
                traffic.wait(600).write(A).wait(350).read(A);
            }),
        scenario("zero-timeouts")
            .set(["power.power_down_timeout=0", "power.self_refresh_timeout=[\"off\",0]"])
            .traffic(|traffic| {
                for gap in (0..400).step_by(13) {
                    traffic.write(at(0, 0, 0, 0)).read(at(1, 0, 0, 0)).wait(gap);
                }
            }),
        scenario("one-rank-busy-one-asleep").set(["power.self_refresh_timeout=100"]).traffic(|traffic| {
            traffic.write(at(1, 0, 0, 0));
            for index in 0..600 {
                traffic.wait(10).read(at(0, 0, 0, (index % 128) as u8));
            }
            traffic.read(at(1, 0, 0, 0));
        }),
        scenario("timeouts-changed-while-running")
            .set(NEVER_SLEEP)
            .set(["change=[\
                {cycle=500,power={power_down_timeout=5}},\
                {cycle=1500,power={precharge_power_down_timeout=[20,off],power_down_exit_delay=12}},\
                {cycle=2500,power={self_refresh_timeout=40,self_refresh_exit_delay=100}},\
                {cycle=3900,power={self_refresh_timeout=off}},\
                {cycle=4900,power={power_down_timeout=off,precharge_power_down_timeout=off}}]"])
            .traffic(|traffic| {
                for line in 0..9 {
                    traffic.write(at(0, 0, 0, line)).read(at(1, 0, 0, line)).wait(700);
                }
            }),
    ]
}
