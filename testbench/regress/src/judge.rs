//! Runs a case in lockstep and on the fast paths, and says what is wrong with it.

use std::cell::RefCell;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};

use twindimm_controller::fbdimm::LinkRegister;
use twindimm_controller::hybrid::AnyCommand;
use twindimm_controller::{Cycle, RegisterAccess};
use twindimm_harness::{Cosim, Mismatch, Outcome, Reached, Script, Testbench, Verilog};
use twindimm_memory::Config;
use twindimm_memory::engine::{Ending, Statistics};

use crate::bound::longest_latency;
use crate::readback::Readback;
use crate::{Case, fast_path};

/// The ways to fail. A case that fails in several is reported under the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// The Rust twin or the testbench panicked.
    Panic,
    /// The twins differed, or the Verilog stopped itself.
    Mismatch,
    /// Requests waited and none was answered.
    Hang,
    /// A rule of DDR2, of the FB-DIMM link or of an NVRAM was broken.
    Timing,
    /// A rule of AXI, of APB or of the ports behind them was broken.
    Protocol,
    /// A response was wrong.
    Data,
    /// An FB-DIMM link was given up, or one that must be was not.
    Link,
    /// The run ended before a request, an order or a register access was answered.
    Unanswered,
    /// A register held the wrong value.
    Register,
    /// A request waited longer than the starvation bound.
    Starvation,
    /// Jumping over cycles gave another result than ticking through them.
    FastPath,
}

impl FaultKind {
    /// Its name in reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Panic => "panic",
            Self::Mismatch => "mismatch",
            Self::Hang => "hang",
            Self::Timing => "timing",
            Self::Protocol => "protocol",
            Self::Data => "data",
            Self::Link => "link",
            Self::Unanswered => "unanswered",
            Self::Register => "register",
            Self::Starvation => "starvation",
            Self::FastPath => "fast-path",
        }
    }
}

/// Why a case failed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// The way in which it failed.
    pub kind: FaultKind,
    /// What happened, in a few lines.
    pub text: String,
    /// The cycles around a mismatch.
    pub mismatch: Option<Box<Mismatch>>,
}

impl Fault {
    pub(crate) fn new(kind: FaultKind, text: impl fmt::Display) -> Self {
        Self {
            kind,
            text: text.to_string(),
            mismatch: None,
        }
    }
}

impl From<twindimm_buses::Fault> for Fault {
    fn from(fault: twindimm_buses::Fault) -> Self {
        use twindimm_buses::FaultKind as Bus;
        let kind = match fault.kind {
            Bus::Mismatch => FaultKind::Mismatch,
            Bus::Hang => FaultKind::Hang,
            Bus::Protocol => FaultKind::Protocol,
            Bus::Data => FaultKind::Data,
        };
        Self::new(kind, fault.text)
    }
}

/// The result of a case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// Clocks on which the twins were compared, initialisation included.
    pub cycles_compared: u64,
    /// `None` if it passed.
    pub fault: Option<Fault>,
    /// Its share of the functional coverage.
    pub reached: Reached,
}

/// Runs `case` under every judge. `verilog` must be built for [`Case::build`], and be behind
/// any [`Case::cache_build`].
pub fn judge(case: &Case, verilog: &Verilog) -> Verdict {
    let bench = Testbench::new(case.config()).lockstep(verilog);
    judge_on(case, bench.cover(), true)
}

/// The part of [`judge`] that depends on the Verilog.
pub fn compare_twins(case: &Case, verilog: &Verilog) -> Cosim {
    let bench = Testbench::new(case.config()).lockstep(verilog);
    let outcome = run(case, bench.check_protocol(false));
    outcome.cosim.expect("the Verilog ran")
}

/// `bench` must carry data and tick in every cycle.
pub(crate) fn judge_on(case: &Case, bench: Testbench<'_>, tries_fast_paths: bool) -> Verdict {
    let (mut cycles_compared, mut reached) = (0, Reached::new());
    let result = panic::catch_unwind(AssertUnwindSafe(|| {
        let (lockstep, commands) = run_logged(case, bench);
        cycles_compared = lockstep
            .cosim
            .as_ref()
            .map_or(0, |cosim| cosim.cycles_compared);
        reached.clone_from(&lockstep.reached);

        judges_are_content(case, &lockstep)?;
        link_fails_if_it_must(case, &lockstep.statistics)?;
        all_are_answered(case, &lockstep.statistics)?;
        registers_read_right(case)?;
        nothing_starves(case, &lockstep.statistics)?;
        if !tries_fast_paths {
            return Ok(());
        }
        fast_path::jumping_equals_ticking(case, &lockstep.statistics, &commands)?;
        let sound = case.without_errors();
        fast_path::timing_equals_frames(&sound)?;
        fast_path::skipping_equals_jumping(&sound)
    }));
    let fault = result.map(Result::err).unwrap_or_else(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied());
        Some(Fault::new(
            FaultKind::Panic,
            format_args!("panic: {}", message.unwrap_or("no message")),
        ))
    });
    Verdict {
        cycles_compared,
        fault,
        reached,
    }
}

pub(crate) fn run(case: &Case, bench: Testbench<'_>) -> Outcome {
    let accesses: Vec<_> = (case.registers.iter())
        .map(|step| {
            (
                Cycle(step.at),
                RegisterAccess {
                    address: step.address,
                    write: step.write,
                },
            )
        })
        .collect();
    let mut script = Script::new(&case.requests, case.stalls).with_orders(&case.orders);
    let bench = bench.access_registers(&accesses).inject(&case.errors);
    bench.run(&mut script).expect("a script reads no file")
}

/// A run, and its commands to all memories in cycle order.
pub(crate) fn run_logged(case: &Case, bench: Testbench<'_>) -> (Outcome, Vec<AnyCommand>) {
    let commands = RefCell::new(Vec::new());
    let bench = bench
        .on_command(|command| commands.borrow_mut().push(AnyCommand::Dram(*command)))
        .on_nvram_command(|command| commands.borrow_mut().push(AnyCommand::Nvram(*command)));
    (run(case, bench), commands.into_inner())
}

/// What [`Outcome::failure`] says, except of a link that was meant to fail.
pub(crate) fn failure(case: &Case, outcome: &Outcome) -> Option<String> {
    if !ends_with_failing_link(case, &outcome.statistics) {
        return outcome.failure();
    }
    let mut excused = outcome.clone();
    excused.statistics.ending = Ending::Finished;
    excused.failure()
}

fn ends_with_failing_link(case: &Case, statistics: &Statistics) -> bool {
    (case.failing_link).is_some_and(|channel| statistics.ending == Ending::LinkFailed { channel })
}

fn judges_are_content(case: &Case, outcome: &Outcome) -> Result<(), Fault> {
    let Some(text) = failure(case, outcome) else {
        return Ok(());
    };
    let mismatch = outcome
        .cosim
        .as_ref()
        .and_then(|cosim| cosim.mismatch.clone());
    let kind = match outcome.statistics.ending {
        _ if mismatch.is_some() => FaultKind::Mismatch,
        Ending::Hung { .. } => FaultKind::Hang,
        _ if outcome.checks.timing_violations > 0 => FaultKind::Timing,
        _ if outcome.checks.data_errors > 0 => FaultKind::Data,
        _ => FaultKind::Link,
    };
    Err(Fault {
        kind,
        text,
        mismatch: mismatch.map(Box::new),
    })
}

fn link_fails_if_it_must(case: &Case, statistics: &Statistics) -> Result<(), Fault> {
    match case.failing_link {
        Some(channel) if !ends_with_failing_link(case, statistics) => Err(Fault::new(
            FaultKind::Link,
            format_args!(
                "channel {channel}'s link was not given up, after {} replays in all",
                statistics.link_errors.replays
            ),
        )),
        _ => Ok(()),
    }
}

pub(crate) fn all_are_answered(case: &Case, statistics: &Statistics) -> Result<(), Fault> {
    let (offered, answered) = (case.requests.len() as u64, statistics.traffic.completed());
    let (moves, orders) = (statistics.page_moves, case.orders.len() as u64);
    let taken = moves.copies + moves.swaps;
    let text = if answered != offered && case.failing_link.is_none() {
        format!("{answered} responses came for {offered} requests")
    } else if taken != orders {
        format!("the page mover took {taken} of {orders} orders")
    } else {
        return Ok(());
    };
    Err(Fault::new(FaultKind::Unanswered, text))
}

/// The twins have agreed on every port by now, so the Rust twin speaks for both.
pub(crate) fn registers_read_right(case: &Case) -> Result<(), Fault> {
    let Some(mut readback) = Readback::new(case) else {
        return Ok(());
    };
    // An NVRAM's counters depend on the data.
    let bench = Testbench::new(case.config()).carry_data(true);
    run(
        case,
        bench.on_cycle(0..i64::MAX, |cycle, signals| readback.clock(cycle, signals)),
    );
    readback.finish()
}

pub(crate) fn nothing_starves(case: &Case, statistics: &Statistics) -> Result<(), Fault> {
    // The bounds are the controllers'. A cache's flushes and retries lie outside them.
    if case.config().cache.enabled {
        return Ok(());
    }
    let traffic = &statistics.traffic;
    let longest = traffic
        .read_latency()
        .max()
        .max(traffic.write_latency().max());
    let mut throttled = case.config().clone();
    throttled.fbdimm.throttle_cycles = tightest_throttle(case, statistics);
    let bound = longest_latency(&throttled, &case.orders);
    if longest <= bound || case.stalls.stalled > 0 || statistics.link_errors.replays > 0 {
        return Ok(());
    }
    Err(Fault::new(
        FaultKind::Starvation,
        format_args!("a request took {longest} cycles, and the starvation bound is {bound}"),
    ))
}

/// No throttle was ever above this.
fn tightest_throttle(case: &Case, Statistics { temperatures, .. }: &Statistics) -> u32 {
    let Config {
        memory,
        fbdimm,
        thermal,
        ..
    } = case.config();
    let is_governed = temperatures.as_ref().is_some_and(|seen| {
        seen.amb.peak_c > thermal.amb_limit_c || seen.dram.peak_c > thermal.dram_limit_c
    });
    if is_governed && thermal.throttle {
        return LinkRegister::MAX_THROTTLE;
    }
    let throttles = LinkRegister::throttle_address(0, 0)
        ..LinkRegister::throttle_address(memory.channels as usize, 0);
    (case.registers.iter())
        .filter(|step| throttles.contains(&step.address))
        .filter_map(|step| Some(step.write? & LinkRegister::MAX_THROTTLE))
        .fold(fbdimm.throttle_cycles, u32::max)
}
