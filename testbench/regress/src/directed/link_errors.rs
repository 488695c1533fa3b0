//! Bit errors on FB-DIMM links, and the recovery from them.

use twindimm_controller::fbdimm::Direction::{self, North, South};
use twindimm_controller::fbdimm::{Fault as BitError, LinkRegister, LinkState};

use super::chain::{TWO_CLOCK_HOPS, VARIABLE, mixed_load};
use super::{A, NEVER_SLEEP, Scenario, at, chain};
use crate::Entry;
use crate::build::Build;
use crate::traffic::Traffic;

/// From an error at the controller's input until its link is down.
const DETECTION: u64 = 2;
/// After a recovery: time to leave self-refresh and answer a few requests.
const CATCH_UP: u64 = 120;

pub(super) fn cases() -> Vec<Entry> {
    [places(), moments(), sleepers(), limits()].concat()
}

/// Recoveries are short, and so are the waits after them.
fn quick(name: &str, build: Build, ranks: usize) -> Scenario {
    chain(format!("fbdimm-{name}"), build, ranks).set(["timing.t_rfc_ns=50", "timing.t_xsrd=30"])
}

fn flip(dimm: u8, direction: Direction, bit: u64) -> BitError {
    BitError::at(0, dimm).flipping(direction, bit as u32)
}

fn recover(traffic: &mut Traffic) -> &mut Traffic {
    traffic.wait(traffic.recovery_cycles() + CATCH_UP)
}

fn expect_status(traffic: &mut Traffic, channel: usize, state: LinkState, replays: u32) {
    let status = (state as u32) << 16 | replays;
    traffic.expect_register(LinkRegister::status_address(channel), status);
}

/// Ends a case whose errors must have caused this many replays, all on channel 0.
fn expect_replays(traffic: &mut Traffic, replays: u32) {
    expect_status(traffic, 0, LinkState::Up, replays);
    traffic.read(A);
}

fn places() -> Vec<Entry> {
    let each_hop = |direction| {
        move |traffic: &mut Traffic| {
            for dimm in 0..8 {
                mixed_load(traffic, 20);
                traffic.flip_after(40, flip(dimm, direction, 23 * u64::from(dimm)));
                recover(traffic).wait(100);
            }
            expect_replays(traffic, 8);
        }
    };
    vec![
        quick("error-on-each-hop-south", Build::LONG_CHAIN, 16)
            .set([TWO_CLOCK_HOPS])
            .traffic(each_hop(South)),
        quick("error-on-each-hop-north", Build::LONG_CHAIN, 15)
            .set([VARIABLE])
            .traffic(each_hop(North)),
        quick("error-on-one-channel", Build::TWO_CHAINS, 7).traffic(|traffic| {
            mixed_load(traffic, 150);
            traffic.flip_after(100, BitError::at(1, 0).flipping(North, 0));
            traffic.wait(110);
            expect_status(traffic, 1, LinkState::Resetting, 1);
            traffic.wait(traffic.recovery_cycles() - 30);
            expect_status(traffic, 1, LinkState::Resuming, 1);
            expect_status(traffic.wait(30), 1, LinkState::Up, 1);
            expect_replays(traffic, 0);
        }),
        quick("errors-by-rate", Build::TWO_CHAINS, 8)
            .set(["fbdimm.bit_error_rate=1e-6"])
            .traffic(|traffic| mixed_load(traffic, 600)),
    ]
}

fn moments() -> Vec<Entry> {
    let one_dimm = |name| quick(name, Build::ONE_DIMM, 2).set(NEVER_SLEEP);
    // A write that is done twice, in part or out of order shows in a later read.
    let each_moment = |direction| {
        move |traffic: &mut Traffic| {
            for delay in 0..64 {
                let line = at(1, 0, 0, delay as u8);
                traffic.read(line).write(A).write(line);
                traffic.partial_write(A, 0x0f0f << (delay / 2));
                traffic.read(line).read(A);
                traffic.flip_after(delay + 10, flip(0, direction, 37 * delay));
                recover(traffic).wait(100);
            }
            expect_replays(traffic, 64);
        }
    };
    vec![
        one_dimm("error-at-each-moment-south").traffic(each_moment(South)),
        one_dimm("error-at-each-moment-north").traffic(each_moment(North)),
        one_dimm("errors-during-a-recovery").traffic(|traffic| {
            mixed_load(traffic, 20);
            for delay in (30..traffic.recovery_cycles() - 30).step_by(7) {
                let direction = [South, North][delay as usize % 2];
                traffic.flip_after(delay, flip(0, direction, delay));
            }
            expect_replays(recover(traffic), 1);
        }),
        one_dimm("error-as-a-recovery-ends").traffic(|traffic| {
            for offset in (-42..-36).chain(-6..8) {
                second_error(traffic, offset, flip(0, South, 99));
            }
            for offset in -3..2 {
                second_error(traffic, offset, flip(0, North, 99));
            }
        }),
        quick("far-error-as-a-recovery-ends", Build::LONG_CHAIN, 16)
            .set([TWO_CLOCK_HOPS])
            .traffic(|traffic| {
                for offset in [-27, -25, 13, 14, 21] {
                    second_error(traffic, offset, flip(7, South, 99));
                }
            }),
        one_dimm("error-while-responses-wait").traffic(|traffic| {
            mixed_load(traffic.stall(1500, 1600), 120);
            for delay in [120, 900, 1520] {
                traffic.flip_after(delay, flip(0, South, delay));
            }
        }),
    ]
}

/// One error, and another `offset` cycles from the link's first cycle up again.
fn second_error(traffic: &mut Traffic, offset: i64, error: BitError) {
    const FIRST: u64 = 30;
    let up_again = FIRST + DETECTION + traffic.recovery_cycles();
    mixed_load(traffic, 8);
    traffic.flip_after(FIRST, flip(0, North, 0));
    traffic.flip_after(up_again.saturating_add_signed(offset), error);
    recover(traffic.wait(up_again + 60)).read(A);
}

fn sleepers() -> Vec<Entry> {
    // The error comes as a rank falls asleep, while it sleeps, and as it wakes.
    let around_sleep = |traffic: &mut Traffic| {
        for delay in (0..96).step_by(4) {
            let direction = [South, South, North][delay as usize % 3];
            traffic
                .write(A)
                .flip_after(20 + delay, flip(0, direction, delay));
            recover(traffic.wait(90).read(A)).wait(100);
        }
        expect_replays(traffic, 24);
    };
    let states = [
        ("power-down", "power_down_timeout"),
        ("precharge-power-down", "precharge_power_down_timeout"),
        ("self-refresh", "self_refresh_timeout"),
    ];
    let mut cases = Vec::from(states.map(|(state, timeout)| {
        quick(&format!("errors-around-{state}"), Build::ONE_DIMM, 2)
            .set([format!("power.{timeout}=10")])
            .traffic(around_sleep)
    }));
    cases.push(
        quick("error-with-refreshes-owed", Build::ONE_DIMM, 1)
            .set(["timing.t_refi_ns=1700", "fbdimm.double_refresh=true"])
            .set(["refresh.max_owed=8"])
            .traffic(|traffic| {
                for index in 0..2000 {
                    traffic.read(at(0, 0, 0, (index % 128) as u8));
                }
                // Each comes just before the eighth refresh falls due.
                let interval = traffic.t_refi() / 2;
                for turn in [8, 17] {
                    traffic.flip_after(turn * interval - 5, flip(0, South, 0));
                }
            }),
    );
    cases.push(
        // Parking is as slow, and tRAS max as short, as the loader allows.
        chain("fbdimm-lost-precharge-at-t-ras-max", Build::ONE_DIMM, 1)
            .set(["timing.t_xsnr_ns=2500", "timing.t_refi_ns=8200"])
            .set(["refresh.max_owed=1", "thermal.hot_refresh=false"])
            .set(["timing.t_ras_max_ns=17320"])
            .traffic(|traffic| {
                for index in 0..900 {
                    traffic.read(at(0, 0, 0, (index % 128) as u8));
                }
                traffic.flip_after(traffic.t_refi() - 10, flip(0, South, 0));
            }),
    );
    cases
}

fn limits() -> Vec<Entry> {
    // Each error comes before the link has made any progress.
    let in_a_row = |traffic: &mut Traffic, channel, count| {
        mixed_load(traffic, 40);
        for turn in 0..count {
            let delay = 50 + turn * (traffic.recovery_cycles() + 10);
            traffic.flip_after(delay, BitError::at(channel, 0).flipping(North, 5));
        }
    };
    let three_retries = |name| quick(name, Build::TWO_CHAINS, 6).set(["fbdimm.retry_limit=3"]);
    vec![
        three_retries("last-retry-succeeds").traffic(|traffic| {
            for _ in 0..2 {
                in_a_row(traffic, 0, 3);
                traffic.wait(4 * traffic.recovery_cycles());
            }
            expect_replays(traffic, 6);
        }),
        three_retries("retries-run-out").traffic(|traffic| {
            in_a_row(traffic.expect_link_failure(1), 1, 4);
        }),
        // With no requests, only the status frames between the errors count as progress.
        quick("errors-on-an-idle-link", Build::ONE_DIMM, 2)
            .set(["fbdimm.retry_limit=1"])
            .traffic(|traffic| {
                for _ in 0..3 {
                    recover(traffic.flip_after(10, flip(0, North, 5)));
                }
                expect_replays(traffic, 3);
            }),
        quick("no-retry", Build::ONE_DIMM, 2)
            .set(["fbdimm.retry_limit=0"])
            .traffic(|traffic| in_a_row(traffic.expect_link_failure(0), 0, 1)),
        quick("hopeless-error-rate", Build::ONE_DIMM, 2)
            .set(["fbdimm.bit_error_rate=1e-3"])
            .traffic(|traffic| mixed_load(traffic.expect_link_failure(0), 40)),
    ]
}
