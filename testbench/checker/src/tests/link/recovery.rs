//! Alerts, and the reset and resume frames that answer them.

use super::*;

const ALERT: NorthBits = NorthBits {
    data: 0,
    ecc: 0,
    crc: 0,
};

impl Wires {
    fn noted(mut self, cycle: i64) -> Self {
        self.notes.push(cycle);
        self
    }

    /// Ten reset frames from `start`, and then ten resume frames.
    pub(super) fn recovery(self, start: i64) -> Self {
        self.south(start..start + 10, control(RESET))
            .south(start + 10..start + 20, control(RESUME))
    }
}

/// An error that shows at cycle 10.
pub(super) fn alerted(syncs: &[i64], end: i64) -> Wires {
    Wires::synced(syncs, end).noted(5).north([10], ALERT)
}

/// That, and a recovery whose last resume frame is in cycle 31.
fn recovered(syncs: &[i64], end: i64) -> Wires {
    alerted(syncs, end).recovery(12)
}

#[test]
fn reset_frames_start_within_four_cycles() {
    for start in 11..=14 {
        assert_eq!(alerted(&[0], 60).recovery(start).broken(), NONE);
    }
    let late = alerted(&[0], 60).north(11..15, ALERT).recovery(15);
    assert_eq!(late.verdicts(), [("alert to reset", Some((4, 5)))]);
    assert_eq!(alerted(&[0], 40).broken(), ["alert to reset"]);
}

#[test]
fn a_recovery_is_alert_then_reset_then_resume() {
    let only = |code| alerted(&[0], 20).south([12], control(code));
    assert_eq!(only(RESET).south([13], control(RESUME)).broken(), NONE);
    assert_eq!(only(RESET).broken(), ["recovery order"]);
    assert_eq!(only(RESUME).broken(), ["recovery order"]);
    assert_eq!(
        Wires::synced(&[0], 60).recovery(12).broken(),
        ["recovery order"]
    );
    for cycle in [12, 31] {
        assert_eq!(
            recovered(&[0], 60).slot_a(cycle, ACT).broken(),
            ["frame format"]
        );
    }
    assert_eq!(recovered(&[0], 60).slot_a(32, ACT).broken(), NONE);
}

#[test]
fn reset_frames_may_go_on_for_ever() {
    let failed = alerted(&[0], 500)
        .south(12..500, control(RESET))
        .north(10..500, ALERT);
    assert_eq!(failed.broken(), NONE);
}

#[test]
fn the_sync_count_restarts_at_the_last_resume_frame() {
    assert_eq!(recovered(&[0, 32], 70).broken(), NONE);
    assert_eq!(recovered(&[0, 73], 100).broken(), NONE);
    assert_eq!(
        recovered(&[0, 74], 100).verdicts(),
        [("sync interval", Some((42, 43)))]
    );
}

#[test]
fn northbound_frames_mean_nothing_until_the_resume_frames_end() {
    let garbage = |cycles| recovered(&[0], 60).north(cycles, answer(7, 0)).broken();
    assert_eq!(garbage(11..32), NONE);
    assert_eq!(garbage(11..33), ["idle frame"]);
    assert_eq!(garbage(9..10), ["idle frame"]);
}

#[test]
fn a_recovery_forgets_what_is_outstanding() {
    // A read's data is due from 29, a whole line waits, and a WR waits for one that is abandoned.
    let short = |wires: Wires| {
        wires
            .south([12], control(RESET))
            .south([13], control(RESUME))
    };
    let busy = alerted(&[0], 50).line(1..9, 0).line(9..12, 1);
    let busy = busy.slot_a(9, to_rank(4, RD)).slot_a(11, to_rank(2, WR));
    let busy = short(busy).north([20], answer(0, 0));
    assert_eq!(
        busy.clone()
            .line(14..22, 1)
            .slot_a(30, to_rank(2, WR))
            .broken(),
        NONE
    );
    assert_eq!(
        busy.clone().north([29], answer(7, 0)).broken(),
        ["idle frame"]
    );
    assert_eq!(busy.slot_a(30, WR).broken(), ["FIFO underflow"]);
}

#[test]
fn an_alert_in_the_last_resume_frames_may_start_another_recovery() {
    let alert_at = |cycle| recovered(&[0], 70).north([cycle], ALERT);
    assert_eq!(alert_at(31).broken(), NONE);
    assert_eq!(alert_at(28).recovery(32).broken(), NONE);
    assert_eq!(alert_at(27).recovery(32).broken(), ["recovery order"]);
    assert_eq!(alert_at(31).recovery(35).broken(), NONE);
    assert_eq!(alert_at(31).recovery(36).broken(), ["recovery order"]);
    assert_eq!(alert_at(32).noted(31).broken(), ["alert to reset"]);
}

#[test]
fn a_note_lasts_until_the_next_recovery_to_start_is_over() {
    let again = |note| {
        recovered(&[0], 70)
            .noted(note)
            .north([32], ALERT)
            .recovery(34)
    };
    assert_eq!(again(11).broken(), ["northbound CRC"]);
    assert_eq!(again(12).broken(), NONE);
    assert_eq!(
        again(12).north([54], ALERT).recovery(56).broken(),
        ["northbound CRC"]
    );

    // However long the recovery in which it was made.
    let long = alerted(&[0], 330)
        .south(12..300, control(RESET))
        .south([300], control(RESUME));
    assert_eq!(
        long.noted(20).north([305], ALERT).recovery(306).broken(),
        NONE
    );
}

#[test]
fn an_error_passes_unseen_after_a_sync_interval_and_a_round_trip() {
    let noted = |cycle| {
        Wires::synced(&[0, 40], 100)
            .noted(cycle)
            .north([70], ALERT)
            .recovery(72)
    };
    assert_eq!(noted(70 - 42 - 20).broken(), NONE);
    assert_eq!(noted(70 - 42 - 21).broken(), ["northbound CRC"]);
    assert_eq!(noted(70).broken(), NONE);
    assert_eq!(noted(71).broken(), ["northbound CRC"]);
}
