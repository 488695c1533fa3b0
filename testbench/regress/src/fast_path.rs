//! The `model` engine jumps over cycles and skips whole idle periods. Neither may change a result,
//! and nor may leaving an FB-DIMM link unclocked, as it does when it carries no data.

use twindimm_controller::Command;
use twindimm_harness::{Testbench, describe};
use twindimm_memory::engine::Statistics;
use twindimm_memory::heat::Temperatures;

use crate::judge::{failure, run};
use crate::{Case, Fault, FaultKind};

/// The engine skips whole refresh intervals in a gap of more than eight.
pub(crate) const LONG_IDLE_INTERVALS: u64 = 10;
const MOST_LONG_GAPS: u32 = 64;
/// A link that carries frames is clocked all through a gap.
const MOST_CLOCKED_GAPS: u32 = 2;
const SHORTEST_PAUSE: u64 = 24;

fn refuse(path: &str, cause: Option<String>) -> Result<(), Fault> {
    cause.map_or(Ok(()), |cause| {
        Err(Fault::new(
            FaultKind::FastPath,
            format_args!("{path}: {cause}"),
        ))
    })
}

/// Holds the fast runs against the `statistics` and `commands` of one that ticked in every cycle.
pub(crate) fn jumping_equals_ticking(
    case: &Case,
    statistics: &Statistics,
    commands: &[Command],
) -> Result<(), Fault> {
    let bench = || Testbench::new(case.config());
    let mut logged = Vec::new();
    run(case, bench().on_command(|command| logged.push(*command)));
    refuse("on the fast path", first_other_command(commands, &logged))?;

    for (path, has_data) in [
        ("on the fast path", false),
        ("on the fast path with data", true),
    ] {
        // Bit errors bring data with them, so the two would be the same run.
        if !has_data && case.flips_bits() {
            continue;
        }
        let fast = run(case, bench().carry_data(has_data));
        refuse(
            path,
            failure(case, &fast).or_else(|| first_other_count(statistics, &fast.statistics)),
        )?;
    }
    Ok(())
}

/// Holds the timing-only model of sound FB-DIMM links against their frames, over long gaps too.
pub(crate) fn timing_equals_frames(case: &Case) -> Result<(), Fault> {
    if !case.config().is_buffered() {
        return Ok(());
    }
    let case = with_long_gaps(case, MOST_CLOCKED_GAPS);
    let [(slow, framed), (fast, timed)] = [true, false].map(|has_data| {
        let mut commands = Vec::new();
        let bench = Testbench::new(case.config()).carry_data(has_data);
        let outcome = run(&case, bench.on_command(|command| commands.push(*command)));
        (outcome, commands)
    });
    let cause = slow
        .failure()
        .or_else(|| first_other_command(&framed, &timed))
        .or_else(|| first_other_count(&slow.statistics, &fast.statistics));
    refuse("with and without frames, and long idle times added", cause)
}

/// Lockstep can afford few long gaps, so many more are tried on the Rust twin alone.
pub(crate) fn skipping_equals_jumping(case: &Case) -> Result<(), Fault> {
    let case = with_long_gaps(case, MOST_LONG_GAPS);
    let bench = || Testbench::new(case.config());
    // The engine skips no period whose commands somebody wants to see.
    let slow = run(&case, bench().on_command(|_| {}));
    let fast = run(&case, bench());
    let cause = slow
        .failure()
        .or_else(|| fast.failure())
        .or_else(|| first_other_count(&slow.statistics, &fast.statistics));
    refuse("with long idle times added", cause)
}

/// Stretches the first pauses, each by its own length alone, so that the case can still be shrunk.
fn with_long_gaps(case: &Case, most: u32) -> Case {
    let (mut stretched, t_refi) = (case.clone(), case.t_refi());
    let (mut earlier, mut delay, mut gaps) = (0, 0, 0);
    for request in &mut stretched.requests {
        let pause = request.at - earlier;
        if pause >= SHORTEST_PAUSE && gaps < most {
            delay += LONG_IDLE_INTERVALS * t_refi + pause * 101 % t_refi;
            gaps += 1;
        }
        earlier = request.at;
        request.at += delay;
    }
    stretched
}

fn first_other_command(slow: &[Command], fast: &[Command]) -> Option<String> {
    let index =
        (0..slow.len().max(fast.len())).find(|&index| slow.get(index) != fast.get(index))?;
    let [slow, fast] = [slow, fast].map(|commands| match commands.get(index) {
        Some(command) => format!(
            "cycle {} channel {}: {}",
            command.cycle,
            command.channel,
            describe(command)
        ),
        None => "none".to_owned(),
    });
    Some(format!(
        "command {index} differs\n  expected: {slow}\n  found:    {fast}"
    ))
}

fn first_other_count(slow: &Statistics, fast: &Statistics) -> Option<String> {
    (slow != fast).then(|| {
        let summary = |Statistics {
                           traffic, activity, ..
                       }: &Statistics| {
            let (reads, writes) = (
                traffic.read_latency().mean(),
                traffic.write_latency().mean(),
            );
            format!(
                "{} cycles, mean latencies {reads} and {writes}",
                activity.end
            )
        };
        let heat = |statistics: &Statistics| {
            let Some(Temperatures { amb, dram, .. }) = &statistics.temperatures else {
                return String::new();
            };
            format!(", mean temperatures {} and {}", amb.mean_c, dram.mean_c)
        };
        let mut ranks = slow.activity.ranks.iter().zip(&fast.activity.ranks);
        let (slow, fast) = match ranks.find(|(slow, fast)| slow != fast) {
            Some((slow, fast)) => (format!("{slow:?}"), format!("{fast:?}")),
            None => (summary(slow) + &heat(slow), summary(fast) + &heat(fast)),
        };
        format!("the statistics differ\n  expected: {slow}\n  found:    {fast}")
    })
}
