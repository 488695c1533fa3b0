//! An NVRAM's rules: the least time between two commands, and what a bank accepts in which state.

use twindimm_controller::nvram::CommandKind;

use super::NvramDatasheet;
use crate::time::Clocks;

/// A set of [`CommandKind`]s, one bit for each.
pub(crate) type Kinds = u8;

pub(super) const fn only(kind: CommandKind) -> Kinds {
    1 << kind as u8
}

const ACT: Kinds = only(CommandKind::Activate);
const RD: Kinds = only(CommandKind::Read);
const WR: Kinds = only(CommandKind::Write);
const PAUSE: Kinds = only(CommandKind::Pause);
const RESUME: Kinds = only(CommandKind::Resume);
const ANY: Kinds = ACT | RD | WR | PAUSE | RESUME;

/// Which earlier commands a rule holds a command apart from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// Those to its bank.
    Bank,
    /// Those to any bank.
    Device,
}

/// Any of `later` must come at least `gap` after any of `earlier` in its `scope`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spacing {
    pub(crate) name: &'static str,
    pub(super) earlier: Kinds,
    pub(super) later: Kinds,
    pub(super) scope: Scope,
    pub(super) gap: Clocks,
}

pub(crate) fn spacing(part: &NvramDatasheet) -> Vec<Spacing> {
    use Scope::*;

    let t_read = part.at_least(part.t_read_ps);
    let t_pause = part.at_least(part.t_pause_ps);
    let [t_burst, t_turn] = [part.t_burst, part.t_turn].map(Clocks::from);

    #[rustfmt::skip]
    let table = [
        // name            earlier  later  scope   gap
        ("command bus",    ANY,     ANY,   Device, 1),

        ("tREAD",          ACT,     ANY,   Bank,   t_read),
        ("RD holds bank",  RD,      ANY,   Bank,   t_burst),
        ("WR to PAUSE",    WR,      PAUSE, Bank,   part.write_data()),
        ("tPAUSE",         PAUSE,   ANY,   Bank,   t_pause),

        ("read to read",   RD,      RD,    Device, t_burst),
        ("write to write", WR,      WR,    Device, t_burst),
        ("read to write",  RD,      WR,    Device, t_burst + t_turn),
        ("write to read",  WR,      RD,    Device, t_burst + t_turn),
    ];
    let rule = |(name, earlier, later, scope, gap)| Spacing {
        name,
        earlier,
        later,
        scope,
        gap,
    };
    table.map(rule).into()
}

/// What holds of a bank as a command reaches it, one bit for each fact.
pub(super) type Facts = u8;

pub(super) const IDLE: Facts = 1 << 0;
pub(super) const PROGRAMMING: Facts = 1 << 1;
pub(super) const PAUSED: Facts = 1 << 2;
/// The write being programmed has been paused as often as it may be.
pub(super) const PAUSES_SPENT: Facts = 1 << 3;
/// The row buffer does not hold the command's row.
pub(super) const ROW_MISSING: Facts = 1 << 4;
/// The command names the word of the paused write.
pub(super) const WORD_UNFINISHED: Facts = 1 << 5;

/// None of `commands` may come while any of `forbidden` holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct State {
    pub(crate) name: &'static str,
    pub(super) commands: Kinds,
    pub(super) forbidden: Facts,
}

const fn state(name: &'static str, commands: Kinds, forbidden: Facts) -> State {
    State {
        name,
        commands,
        forbidden,
    }
}

pub(super) const T_WRITE: &str = "tWRITE";
pub(super) const PAUSE_COUNT: &str = "too many pauses";

#[rustfmt::skip]
pub(crate) const STATE: [State; 7] = [
    //    name                      commands       forbidden
    state("row not open",           RD,            ROW_MISSING),
    state(T_WRITE,                  ACT | RD | WR, PROGRAMMING),
    state("nothing to pause",       PAUSE,         IDLE | PAUSED),
    state(PAUSE_COUNT,              PAUSE,         PAUSES_SPENT),
    state("WR while paused",        WR,            PAUSED),
    state("word being programmed",  RD,            WORD_UNFINISHED),
    state("nothing to resume",      RESUME,        IDLE | PROGRAMMING),
];

/// What the tables ask of one kind of command, so that a legal one is cleared without a search.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Demands {
    /// The longest gap after each kind of command to its bank; zero if there is no rule.
    pub(super) in_bank: [Clocks; CommandKind::ALL.len()],
    /// The same after a command to any bank.
    pub(super) in_device: [Clocks; CommandKind::ALL.len()],
    pub(super) forbidden: Facts,
}

impl Demands {
    pub(super) fn on(kind: CommandKind, spacing: &[Spacing]) -> Self {
        let longest = |scope, earlier| {
            let applies = |rule: &&Spacing| {
                rule.scope == scope
                    && rule.earlier & only(earlier) != 0
                    && rule.later & only(kind) != 0
            };
            let gaps = spacing.iter().filter(applies).map(|rule| rule.gap);
            gaps.max().unwrap_or(0)
        };
        let states = STATE.iter().filter(|rule| rule.commands & only(kind) != 0);
        Self {
            in_bank: CommandKind::ALL.map(|earlier| longest(Scope::Bank, earlier)),
            in_device: CommandKind::ALL.map(|earlier| longest(Scope::Device, earlier)),
            forbidden: states.fold(0, |facts, rule| facts | rule.forbidden),
        }
    }
}
