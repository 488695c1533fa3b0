//! What the checkers report.

use std::fmt;

use twindimm_controller::{Command, CommandKind, Cycle};

use crate::time::Clocks;

/// How many violations are kept in full. The rest are only counted.
const KEPT: usize = 100;

/// One broken rule. It displays as a line that names the commands involved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The cycle of the offending command, or of the end of the run.
    pub cycle: Cycle,
    /// The rule's name, such as `tRCD`.
    pub rule: &'static str,
    /// The clocks needed and found, if the rule is about time.
    pub gap: Option<Gap>,
    account: String,
}

/// The time between two events.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    /// The rule's limit in clocks: a minimum if above `found`, otherwise a maximum.
    pub needed: u64,
    /// The clocks that passed.
    pub found: u64,
}

impl fmt::Display for Violation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            cycle,
            rule,
            gap,
            account,
        } = self;
        write!(formatter, "cycle {cycle}: {rule}: {account}")?;
        let Some(Gap { needed, found }) = *gap else {
            return Ok(());
        };
        let bound = if needed > found { "least" } else { "most" };
        let unit = if needed == 1 { "clock" } else { "clocks" };
        write!(
            formatter,
            ": needs at {bound} {needed} {unit}, found {found}"
        )
    }
}

impl Gap {
    pub(crate) fn new(needed: Clocks, found: Clocks) -> Self {
        Self {
            needed: needed.max(0) as u64,
            found: found.max(0) as u64,
        }
    }
}

/// Counts every violation and keeps the first few.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    pub(crate) count: u64,
    pub(crate) kept: Vec<Violation>,
}

impl Findings {
    pub(crate) fn add(
        &mut self,
        cycle: Cycle,
        rule: &'static str,
        gap: Option<Gap>,
        account: fmt::Arguments<'_>,
    ) {
        self.count += 1;
        if self.kept.len() < KEPT {
            let account = account.to_string();
            self.kept.push(Violation {
                cycle,
                rule,
                gap,
                account,
            });
        }
    }
}

/// Displays a command with the address fields that apply to it.
pub(crate) struct Described<'a>(pub(crate) &'a Command);

impl fmt::Display for Described<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Command {
            kind,
            channel,
            rank,
            bank,
            row,
            column,
            ..
        } = *self.0;
        write!(
            formatter,
            "{} (channel {channel}, rank {rank}",
            kind.mnemonic()
        )?;
        if kind.has_bank() {
            write!(formatter, ", bank {bank}")?;
        }
        if kind == CommandKind::Activate {
            write!(formatter, ", row {row}")?;
        } else if kind.is_column() {
            write!(formatter, ", column {column}")?;
        }
        formatter.write_str(")")
    }
}
