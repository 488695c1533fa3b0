//! The checker for one NVRAM.

mod bank;
mod datasheet;
pub(crate) mod rules;
mod slack;

use std::fmt;

use twindimm_controller::Cycle;
use twindimm_controller::nvram::{Command, CommandKind};

use self::bank::{Bank, History, Progress};
use self::rules::{Demands, PROGRAMMING, STATE, Scope, Spacing, only};
use crate::checker::CYCLE_ORDER;
use crate::geometry::ADDRESS_RANGE;
use crate::time::{Clocks, LONG_AGO, Time, Timeline};
use crate::violation::{Findings, Gap, Violation};
pub use datasheet::NvramDatasheet;

const LEFT_PAUSED: &str = "write left paused";

/// Judges the commands of one NVRAM. At cycle 0 every bank is idle, with no row open.
#[derive(Clone, Debug)]
pub struct NvramChecker {
    part: NvramDatasheet,
    write_length: Clocks,
    spacing: Vec<Spacing>,
    /// By [`CommandKind`].
    demands: [Demands; CommandKind::ALL.len()],
    banks: Vec<Bank>,
    /// The commands to any bank.
    history: History,
    /// The time and the NVRAM of the last command.
    now: Time,
    nvram: u8,
    findings: Findings,
    commands_checked: u64,
}

impl NvramChecker {
    /// A checker for the NVRAM that `part` describes.
    pub fn new(part: &NvramDatasheet) -> Self {
        let spacing = rules::spacing(part);
        Self {
            part: part.clone(),
            write_length: part.write_length(),
            demands: CommandKind::ALL.map(|kind| Demands::on(kind, &spacing)),
            spacing,
            banks: vec![Bank::NEW; part.addressable_banks() as usize],
            history: History::EMPTY,
            now: LONG_AGO,
            nvram: 0,
            findings: Findings::default(),
            commands_checked: 0,
        }
    }

    /// Judges the next command. They must come in cycle order.
    #[inline]
    pub fn check(&mut self, command: &Command) {
        self.commands_checked += 1;
        let address = [
            command.bank.into(),
            command.row.into(),
            command.column.into(),
        ];
        if let Some(excess) = self.part.excess_in(address) {
            self.report(command, ADDRESS_RANGE, None, format_args!(": {excess}"));
        }
        let index = usize::from(command.bank);
        let Some(bank) = self.banks.get(index) else {
            return;
        };

        let now = Timeline::default().time(command.cycle);
        let demands = &self.demands[command.kind as usize];
        let is_clear = now >= self.history.earliest(&demands.in_device)
            && now >= bank.history.earliest(&demands.in_bank)
            && bank.facts(command, now) & demands.forbidden == 0;
        if !is_clear {
            self.examine(command, now);
        }
        self.banks[index].record(command, now, self.write_length, self.part.max_pauses);
        self.history.record(command.kind, now);
        (self.now, self.nvram) = (now, command.nvram);
    }

    /// Judges a run that finished at `end`. One that was cut short may rightly leave a write
    /// paused, and should not call this.
    pub fn finish(&mut self, end: Cycle) {
        for (number, bank) in self.banks.iter().enumerate() {
            if let Progress::Paused { .. } = bank.progress {
                let account = format_args!(
                    "the run ends with no RESUME for the last PAUSE (NVRAM {}, bank {number})",
                    self.nvram
                );
                self.findings.add(end, LEFT_PAUSED, None, account);
            }
        }
    }

    /// How many times a rule was broken. One command can break several.
    pub fn violation_count(&self) -> u64 {
        self.findings.count
    }

    /// The first hundred violations, in the order found.
    pub fn violations(&self) -> &[Violation] {
        &self.findings.kept
    }

    /// How many commands were judged.
    pub fn commands_checked(&self) -> u64 {
        self.commands_checked
    }

    /// The slow path: names each rule that a command breaks.
    #[cold]
    #[inline(never)]
    fn examine(&mut self, command: &Command, now: Time) {
        if now < self.now {
            let last = self.now;
            let account = format_args!(" follows a command at cycle {last}");
            self.report(command, CYCLE_ORDER, None, account);
            self.history = History::EMPTY;
            for bank in &mut self.banks {
                bank.history = History::EMPTY;
                bank.end_programming();
            }
        }
        self.judge_spacing(command, now);
        self.judge_state(command, now);
    }

    fn judge_spacing(&mut self, command: &Command, now: Time) {
        for index in 0..self.spacing.len() {
            let rule = self.spacing[index];
            let history = match rule.scope {
                Scope::Bank => &self.banks[usize::from(command.bank)].history,
                Scope::Device => &self.history,
            };
            let latest = (CommandKind::ALL.into_iter())
                .filter(|&kind| rule.earlier & only(kind) != 0)
                .map(|kind| (history.last(kind), kind.mnemonic()))
                .max();
            if let Some((then, earlier)) = latest
                && rule.later & only(command.kind) != 0
                && now - then < rule.gap
            {
                let gap = Some(Gap::new(rule.gap, now - then));
                let account = format_args!(" after {earlier} at cycle {then}");
                self.report(command, rule.name, gap, account);
            }
        }
    }

    fn judge_state(&mut self, command: &Command, now: Time) {
        let index = usize::from(command.bank);
        let facts = self.banks[index].facts(command, now);
        let broken = (STATE.iter())
            .filter(|rule| rule.commands & only(command.kind) != 0 && rule.forbidden & facts != 0);
        for rule in broken {
            let bank = &mut self.banks[index];
            match bank.progress {
                Progress::EndsAt(end) if rule.forbidden == PROGRAMMING => {
                    let then = bank.history.last(CommandKind::Write).max(0);
                    bank.end_programming();
                    let gap = Some(Gap::new(end - then, now - then));
                    let account = format_args!(" after WR at cycle {then}");
                    self.report(command, rule.name, gap, account);
                }
                _ => self.report(command, rule.name, None, format_args!("")),
            }
        }
    }

    /// `rest` follows the command's description.
    #[cold]
    fn report(
        &mut self,
        command: &Command,
        rule: &'static str,
        gap: Option<Gap>,
        rest: fmt::Arguments<'_>,
    ) {
        let account = format_args!("{}{rest}", Described(command));
        self.findings.add(command.cycle, rule, gap, account);
    }
}

/// Displays a command with the address fields that apply to it.
struct Described<'a>(&'a Command);

impl fmt::Display for Described<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Command {
            kind,
            nvram,
            bank,
            row,
            column,
            ..
        } = *self.0;
        write!(formatter, "{} (NVRAM {nvram}, bank {bank}", kind.mnemonic())?;
        if kind.has_row() {
            write!(formatter, ", row {row}")?;
        }
        if kind.is_column() {
            write!(formatter, ", column {column}")?;
        }
        formatter.write_str(")")
    }
}
