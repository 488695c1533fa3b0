//! Runs a case in lockstep and on the fast paths, and says what is wrong with it.

use std::fmt;
use std::panic::{self, AssertUnwindSafe};

use twindimm_controller::{Cycle, RegisterAccess};
use twindimm_harness::{Mismatch, Outcome, Script, Testbench, Verilog};
use twindimm_memory::engine::{Ending, Statistics};
use twindimm_memory::programming::latency_bound;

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
    /// A rule of DDR2 was broken.
    Timing,
    /// A response was wrong.
    Data,
    /// The run ended before a request or a register access was answered.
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
            Self::Data => "data",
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

/// The result of a case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// Clocks on which the twins were compared, initialisation included.
    pub cycles_compared: u64,
    /// `None` if it passed.
    pub fault: Option<Fault>,
}

/// Runs `case` under every judge. `verilog` must be built for [`Case::parameters`].
pub fn judge(case: &Case, verilog: &Verilog) -> Verdict {
    let mut cycles_compared = 0;
    let result = panic::catch_unwind(AssertUnwindSafe(|| {
        let mut commands = Vec::new();
        let bench = Testbench::new(case.config()).lockstep(verilog);
        let lockstep = run(case, bench.on_command(|command| commands.push(*command)));
        cycles_compared = lockstep
            .cosim
            .as_ref()
            .map_or(0, |cosim| cosim.cycles_compared);

        judges_are_content(&lockstep)?;
        all_are_answered(case, &lockstep.statistics)?;
        registers_read_right(case)?;
        nothing_starves(case, &lockstep.statistics)?;
        fast_path::jumping_equals_ticking(case, &lockstep.statistics, &commands)?;
        fast_path::skipping_equals_jumping(case)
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
    let mut script = Script::new(&case.requests, case.stalls);
    let outcome = bench.access_registers(&accesses).run(&mut script);
    outcome.expect("a script reads no file")
}

pub(crate) fn judges_are_content(outcome: &Outcome) -> Result<(), Fault> {
    let Some(text) = outcome.failure() else {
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
        _ => FaultKind::Data,
    };
    Err(Fault {
        kind,
        text,
        mismatch: mismatch.map(Box::new),
    })
}

pub(crate) fn all_are_answered(case: &Case, statistics: &Statistics) -> Result<(), Fault> {
    let (offered, answered) = (case.requests.len() as u64, statistics.traffic.completed());
    if answered == offered {
        return Ok(());
    }
    Err(Fault::new(
        FaultKind::Unanswered,
        format_args!("{answered} responses came for {offered} requests"),
    ))
}

/// The twins have agreed on every port by now, so the Rust twin speaks for both.
pub(crate) fn registers_read_right(case: &Case) -> Result<(), Fault> {
    let Some(mut readback) = Readback::new(case) else {
        return Ok(());
    };
    let bench = Testbench::new(case.config());
    run(
        case,
        bench.on_cycle(0..i64::MAX, |cycle, signals| readback.clock(cycle, signals)),
    );
    readback.finish()
}

pub(crate) fn nothing_starves(
    case: &Case,
    Statistics { traffic, .. }: &Statistics,
) -> Result<(), Fault> {
    let longest = traffic
        .read_latency()
        .max()
        .max(traffic.write_latency().max());
    let bound = latency_bound(case.config());
    if longest <= bound || case.stalls.stalled > 0 {
        return Ok(());
    }
    Err(Fault::new(
        FaultKind::Starvation,
        format_args!("a request took {longest} cycles, and the starvation bound is {bound}"),
    ))
}
