//! Which commands a rank accepts in which state, and how they change it.

use twindimm_controller::CommandKind;

use super::event::*;

/// What is known about a rank, one bit for each fact.
///
/// Opposites have a bit each. When a command contradicts a fact, the checker drops that fact and
/// knows neither, until a later command settles the matter. So one mistake is reported once.
pub(crate) type Facts = u32;

/// Has a bit for each bank, as has [`ROW_CLOSED`].
pub(crate) const ROW_OPEN: Facts = 0x00ff;
const ROW_CLOSED: Facts = 0xff00;
const AWAKE: Facts = 1 << 16;
const POWERED_DOWN: Facts = 1 << 17;
pub(crate) const SELF_REFRESHING: Facts = 1 << 18;
const NO_REF_SINCE_SRX: Facts = 1 << 19;

const ANY_ROW_STATE: Facts = ROW_OPEN | ROW_CLOSED;
const ANY_POWER_STATE: Facts = AWAKE | POWERED_DOWN | SELF_REFRESHING;

pub(crate) const AT_START: Facts = AWAKE | ROW_CLOSED;

/// None of `commands` may come while any of `forbidden` holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub(crate) name: &'static str,
    pub(crate) commands: Events,
    pub(crate) forbidden: Facts,
    /// The commands that can have brought the forbidden state about.
    pub(crate) since: Events,
}

const fn rule(name: &'static str, commands: Events, forbidden: Facts, since: Events) -> Rule {
    Rule {
        name,
        commands,
        forbidden,
        since,
    }
}

#[rustfmt::skip]
pub(crate) const RULES: [Rule; 7] = [
    //   name                        commands    forbidden         since
    rule("bank already open",        ACT,        ROW_OPEN,         ACT),
    rule("bank not open",            BURSTS,     ROW_CLOSED,       PRE | PREA | RDA | WRA),
    rule("refresh with a bank open", REF | SRE,  ROW_OPEN,         ACT),
    rule("rank in power-down",       ANY & !PDX, POWERED_DOWN,     PDE),
    rule("rank in self-refresh",     ANY & !SRX, SELF_REFRESHING,  SRE),
    rule("rank already awake",       PDX | SRX,  AWAKE,            PDX | SRX),
    rule("no REF since SRX",         SRE,        NO_REF_SINCE_SRX, SRX),
];

/// The facts that a command ends, and those that it then begins.
pub(crate) fn effect(kind: CommandKind) -> (Facts, Facts) {
    use CommandKind::*;
    match kind {
        Activate => (ANY_ROW_STATE, ROW_OPEN),
        Read | Write => (0, 0),
        ReadAutoPrecharge | WriteAutoPrecharge | Precharge | PrechargeAll => {
            (ANY_ROW_STATE, ROW_CLOSED)
        }
        Refresh => (NO_REF_SINCE_SRX, 0),
        PowerDownEntry => (ANY_POWER_STATE, POWERED_DOWN),
        PowerDownExit => (ANY_POWER_STATE, AWAKE),
        SelfRefreshEntry => (ANY_POWER_STATE, SELF_REFRESHING),
        SelfRefreshExit => (ANY_POWER_STATE, AWAKE | NO_REF_SINCE_SRX),
    }
}

/// The facts that concern a command: all but those of other banks, if it names one.
pub(crate) fn concerning(kind: CommandKind, bank: usize) -> Facts {
    if kind.has_bank() {
        about_bank(bank)
    } else {
        Facts::MAX
    }
}

/// The facts about one bank and about its rank as a whole.
pub(crate) fn about_bank(bank: usize) -> Facts {
    const BANK_0: Facts = 0x0101;
    !ANY_ROW_STATE | BANK_0 << bank
}
