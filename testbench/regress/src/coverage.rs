//! What a regression should reach, and how much of that it has.

use twindimm_harness::{Goal, Reached};

/// Each machine's transitions, as `FROM>TO`. docs/coverage.md says why it has no others.
const TRANSITIONS: [(&str, &str); 12] = [
    (
        "bank",
        "IDLE>ACTIVATING IDLE>ACTIVE ACTIVATING>ACTIVE ACTIVE>PRECHARGING ACTIVE>IDLE \
         PRECHARGING>IDLE ACTIVATING>IDLE",
    ),
    (
        "power",
        "AWAKE>ACTIVE_PD AWAKE>PRECHARGE_PD AWAKE>SELF_REFRESH ACTIVE_PD>AWAKE PRECHARGE_PD>AWAKE \
         SELF_REFRESH>AWAKE ACTIVE_PD>SELF_REFRESH PRECHARGE_PD>SELF_REFRESH",
    ),
    ("batch", "READS>WRITES WRITES>READS"),
    (
        "link",
        "UP>RESETTING RESETTING>RESUMING RESUMING>UP UP>FAILED",
    ),
    ("AMB", "RUNNING>PARKING PARKING>PARKED PARKED>RUNNING"),
    (
        "NVRAM bank",
        "IDLE>BUSY BUSY>IDLE IDLE>PROGRAMMING PROGRAMMING>IDLE PROGRAMMING>PAUSED \
         PAUSED>PROGRAMMING",
    ),
    ("NVRAM batch", "READS>WRITES WRITES>READS"),
    (
        "gap move",
        "RESTING>READING READING>WRITING WRITING>SAVING SAVING>RESTING",
    ),
    ("page mover", "READY>BUSY BUSY>READY"),
    (
        "cache mode",
        "STOPPED>TESTING TESTING>STOPPED STOPPED>RUNNING RUNNING>FLUSHING FLUSHING>STOPPED",
    ),
    (
        "cache lookup",
        "IDLE>READ READ>MERGE MERGE>GATHER MERGE>COMPARE GATHER>COMPARE COMPARE>DECIDE \
         DECIDE>IDLE DECIDE>READ DECIDE>PARTNER PARTNER>IDLE PARTNER>READ",
    ),
    (
        "cache step",
        "IDLE>LOAD IDLE>START LOAD>INSTALL INSTALL>START START>FIRST START>FINISH FIRST>SECOND \
         FIRST>FINISH SECOND>FINISH SECOND>IDLE FINISH>IDLE FINISH>PARTNER PARTNER>IDLE",
    ),
];

/// The limits that the controller always stays clear of: a checker, its rule, and why.
#[rustfmt::skip]
const OUT_OF_REACH: [(&str, &str, &str); 11] = [
    ("DDR2", "command to PDE", "a rank sleeps only once its last command's own time is over"),
    ("DDR2", "WRA to PDE", SLEEPS_PRECHARGED),
    ("DDR2", "WRA to PDE waits for tRAS", SLEEPS_PRECHARGED),
    ("DDR2", "tRAS max", "a configuration must leave half a tREFI to spare"),
    ("DDR2", "REF to REF", "a refresh is forced at 8 owed, and done well within the next tREFI"),
    ("DDR2", "write data rate", SENDS_NO_DATA_AHEAD),
    ("initialisation", "power-up", "the wait starts after the registers are written, not at reset"),
    ("initialisation", "DLL lock", "the 200 clocks start at the last MR, not at the DLL reset"),
    ("link frames", "FIFO overflow", SENDS_NO_DATA_AHEAD),
    ("link frames", "alert to reset", "a fixed pipeline answers sooner than the 4 cycles allowed"),
    ("NVRAM", "command bus", "the scheduler picks a command at most every other clock"),
];
const SLEEPS_PRECHARGED: &str = "a rank sleeps only after the auto-precharge's tRP";
const SENDS_NO_DATA_AHEAD: &str = "a line's data leaves with its WR, so no FIFO holds 36 words";

/// How far some cases got with one kind of goal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The goals that they reached.
    pub reached: Vec<Goal>,
    /// Those that they could have reached, and did not.
    pub missed: Vec<Goal>,
}

/// The functional coverage of some cases.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// Of the state machines.
    pub transitions: Tally,
    /// Of the checkers' rules, each to be met with no slack.
    pub limits: Tally,
    /// The limits that no case can meet with no slack, each with the reason.
    pub out_of_reach: Vec<(Goal, &'static str)>,
    /// What was reached although it is held to be impossible.
    pub unexpected: Vec<Goal>,
}

impl Coverage {
    /// Holds what the cases have `reached` against what they should.
    pub fn new(reached: &Reached) -> Self {
        let out_of_reach: Vec<_> = (OUT_OF_REACH.iter())
            .map(|&(checker, rule, reason)| (Goal::Limit { checker, rule }, reason))
            .collect();
        let (transitions, mut limits) = (transitions(), Goal::limits());
        limits.retain(|limit| out_of_reach.iter().all(|(goal, _)| goal != limit));
        let is_unexpected = |goal: &&Goal| !transitions.contains(goal) && !limits.contains(goal);
        let tally = |goals: &[Goal]| {
            let (reached, missed) = goals.iter().partition(|goal| reached.contains(goal));
            Tally { reached, missed }
        };
        Self {
            transitions: tally(&transitions),
            limits: tally(&limits),
            out_of_reach,
            unexpected: reached.iter().filter(is_unexpected).copied().collect(),
        }
    }
}

fn transitions() -> Vec<Goal> {
    let of_machine = |(machine, arcs): (&'static str, &'static str)| {
        arcs.split_whitespace().map(move |arc| {
            let (from, to) = arc.split_once('>').expect("an arc has two ends");
            Goal::Transition { machine, from, to }
        })
    };
    TRANSITIONS.into_iter().flat_map(of_machine).collect()
}
