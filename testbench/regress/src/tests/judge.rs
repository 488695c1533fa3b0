//! Each of the regression's own checks can fail.

use twindimm_harness::Stalls;

use super::{named, tick_through};
use crate::fast_path::jumping_equals_ticking;
use crate::judge::{all_are_answered, nothing_starves, registers_read_right};
use crate::{Fault, FaultKind};

#[track_caller]
fn assert_fault(result: Result<(), Fault>, kind: FaultKind, text: &str) {
    let fault = result.unwrap_err();
    assert_eq!(fault.kind, kind);
    assert!(fault.text.contains(text), "{}", fault.text);
}

#[test]
fn a_missing_response_is_a_fault() {
    let mut case = named("ten-reads");
    let statistics = tick_through(&case).0.statistics;
    all_are_answered(&case, &statistics).unwrap();
    case.requests.push(case.requests[0]);
    assert_fault(
        all_are_answered(&case, &statistics),
        FaultKind::Unanswered,
        "10 responses came for 11",
    );
}

#[test]
fn a_long_wait_is_a_fault_unless_the_client_stalls() {
    let prompt = named("ten-reads");
    let mut slow = prompt.clone();
    slow.stalls = Stalls {
        period: 90_000,
        stalled: 80_000,
    };
    let statistics = tick_through(&slow).0.statistics;
    nothing_starves(&slow, &statistics).unwrap();
    assert_fault(
        nothing_starves(&prompt, &statistics),
        FaultKind::Starvation,
        "starvation bound",
    );
}

#[test]
fn other_commands_or_counts_on_the_fast_path_are_a_fault() {
    let case = named("ten-reads");
    let (outcome, mut commands) = tick_through(&case);
    jumping_equals_ticking(&case, &outcome.statistics, &commands).unwrap();

    let other = tick_through(&named("lone-write")).0.statistics;
    assert_fault(
        jumping_equals_ticking(&case, &other, &commands),
        FaultKind::FastPath,
        "statistics differ",
    );
    commands[4].cycle += 1;
    assert_fault(
        jumping_equals_ticking(&case, &outcome.statistics, &commands),
        FaultKind::FastPath,
        "command 4 differs",
    );
}

#[test]
fn a_wrong_or_missing_register_value_is_a_fault() {
    let mut case = named("read-only-registers");
    registers_read_right(&case).unwrap();
    case.registers[3].expect = Some(0);
    assert_fault(
        registers_read_right(&case),
        FaultKind::Register,
        "register 0x1 reads 0x1, not 0x0",
    );
    case.registers[3].at = 1_000_000;
    assert_fault(
        registers_read_right(&case),
        FaultKind::Unanswered,
        "at cycle 1000000",
    );
}
