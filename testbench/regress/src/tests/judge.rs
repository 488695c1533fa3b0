//! Each of the regression's own checks can fail.

use twindimm_controller::hybrid::AnyCommand;
use twindimm_harness::{Stalls, Testbench};

use super::{named, tick_through, ticking};
use crate::case::{RegisterStep, Setup};
use crate::fast_path::jumping_equals_ticking;
use crate::judge::{all_are_answered, nothing_starves, registers_read_right, run, run_logged};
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
    let (outcome, mut commands) = run_logged(&case, ticking(&case));
    jumping_equals_ticking(&case, &outcome.statistics, &commands).unwrap();

    let other = tick_through(&named("lone-write")).0.statistics;
    assert_fault(
        jumping_equals_ticking(&case, &other, &commands),
        FaultKind::FastPath,
        "statistics differ",
    );
    commands.swap(4, 5);
    assert_fault(
        jumping_equals_ticking(&case, &outcome.statistics, &commands),
        FaultKind::FastPath,
        "command 4 differs",
    );
}

#[test]
fn other_nvram_commands_or_counts_on_the_fast_path_are_a_fault() {
    // Without data, the second case's reads are forwarded, and that is no fault.
    for name in ["nvram-forwarding", "nvram-partial-writes"] {
        let case = named(name);
        let (outcome, mut commands) = run_logged(&case, ticking(&case));
        jumping_equals_ticking(&case, &outcome.statistics, &commands).unwrap();

        let mut other = outcome.statistics.clone();
        other.nvrams[0].bits_programmed = Some(7);
        let result = jumping_equals_ticking(&case, &other, &commands);
        assert_fault(result, FaultKind::FastPath, "bits Some(7)");
        let AnyCommand::Nvram(first) = &mut commands[0] else {
            unreachable!("{name} has no DRAM");
        };
        first.bank = 9;
        let result = jumping_equals_ticking(&case, &outcome.statistics, &commands);
        assert_fault(result, FaultKind::FastPath, "NVRAM 0: ACT bank 9");
    }
}

#[test]
fn an_order_that_is_not_taken_is_a_fault() {
    let mut case = named("order-with-no-traffic");
    let statistics = tick_through(&case).0.statistics;
    all_are_answered(&case, &statistics).unwrap();
    case.orders.push(case.orders[0]);
    let result = all_are_answered(&case, &statistics);
    assert_fault(result, FaultKind::Unanswered, "took 1 of 2 orders");
}

#[test]
fn a_controller_that_ignored_its_pass_limit_would_starve_a_write() {
    let strict = named("nvram-pass-limit");
    nothing_starves(&strict, &tick_through(&strict).0.statistics).unwrap();

    let mut lax = strict.clone();
    let mut settings = lax.setup.settings;
    settings.push("nvram.pcm.pass_limit=1023".to_owned());
    lax.setup = Setup::load("pcm", settings).unwrap();
    let statistics = tick_through(&lax).0.statistics;
    nothing_starves(&lax, &statistics).unwrap();
    // (5 + 16) x (1 x (2 + 5 + 3) x (6 + 2) + 5 + 6 + 3 + 32)
    let result = nothing_starves(&strict, &statistics);
    assert_fault(result, FaultKind::Starvation, "bound is 2646");
}

#[test]
fn a_hybrid_memory_has_a_starvation_bound_too() {
    let mut prompt = named("hybrid-registers");
    for nvram in prompt.setup.config.nvram.values_mut() {
        (nvram.pass_limit, nvram.max_pauses) = (1, 0);
    }
    // Any long latencies will do, and a stalled DRAM is the quickest to simulate.
    let mut slow = named("ten-reads");
    slow.requests = [slow.requests[0]; 20].into();
    slow.stalls = Stalls {
        period: 200_000,
        stalled: 199_999,
    };
    let statistics = run(&slow, Testbench::new(slow.config())).statistics;
    // 5 x 2 x 3 x (32 + 48) x (2 x (1 + 32 + 3) x (14 + 2) + 6 + 14 + 3 + 4 x 5 + 32)
    let result = nothing_starves(&prompt, &statistics);
    assert_fault(result, FaultKind::Starvation, "bound is 2944800");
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

#[test]
fn a_wrong_or_lost_value_of_a_cache_is_a_fault() {
    let mut case = named("cache-counters");
    registers_read_right(&case).unwrap();
    case.registers[1].expect = Some(6);
    let result = registers_read_right(&case);
    assert_fault(result, FaultKind::Register, "0x320 reads 0x5, not 0x6");

    let mut case = named("cache-voltage-every-clock");
    case.registers.extend((0..200).map(|at| RegisterStep {
        at,
        address: 0x302,
        write: None,
        expect: Some(0),
    }));
    let result = registers_read_right(&case);
    assert_fault(result, FaultKind::Unanswered, "had the cache's port");
}

#[test]
fn other_counts_of_a_cache_on_the_fast_path_are_a_fault() {
    // Without data its partial writes fetch nothing, and that is no fault.
    let case = named("cache-every-way-pending");
    let (mut outcome, commands) = run_logged(&case, ticking(&case));
    jumping_equals_ticking(&case, &outcome.statistics, &commands).unwrap();
    outcome.statistics.cache.as_mut().unwrap().counts.hits = 77;
    let result = jumping_equals_ticking(&case, &outcome.statistics, &commands);
    assert_fault(result, FaultKind::FastPath, "hits: 77");
}
