//! Judges what the devices saw: the initialisation, the data and ODT pins, and that each command
//! reached them just as it was logged and checked.

use std::collections::{BTreeSet, VecDeque};

use twindimm_checker::{Datasheet, InitChecker, InitEvent};
use twindimm_controller::dram::Parameters;
use twindimm_controller::{Command, CommandKind, Cycle};
use twindimm_memory::device::PinEvent;
use twindimm_memory::engine::Clock;

use super::Findings;
use crate::describe;

#[derive(Debug)]
pub(crate) struct PinJudge {
    /// By channel and rank, until initialisation is over.
    initialisations: Vec<Vec<InitChecker>>,
    /// By bus: the commands that have yet to reach the pins.
    expected: Vec<VecDeque<Command>>,
    /// The ranks that have left self-refresh less than tXSRD ago, by the command that did it.
    relocking: Vec<Command>,
    t_xsrd: u64,
    parameters: Parameters,
    pub(crate) findings: Findings,
    /// Those of initialisation.
    pub(crate) limits_met: BTreeSet<&'static str>,
}

impl PinJudge {
    pub(crate) fn new(datasheet: &Datasheet, parameters: Parameters) -> Self {
        let ranks = || {
            (0..datasheet.ranks)
                .map(|_| InitChecker::new(datasheet))
                .collect()
        };
        Self {
            initialisations: (0..datasheet.channels).map(|_| ranks()).collect(),
            expected: vec![VecDeque::new(); parameters.channels() * parameters.buses()],
            relocking: Vec::new(),
            t_xsrd: datasheet.t_xsrd.into(),
            parameters,
            findings: Findings::default(),
            limits_met: BTreeSet::new(),
        }
    }

    /// The bus that carries `command`, and its rank's place there.
    fn place(&self, command: &Command) -> (usize, usize) {
        let rank =
            usize::from(command.channel) * self.parameters.ranks() + usize::from(command.rank);
        let width = self.parameters.ranks_per_bus();
        (rank / width, rank % width)
    }

    pub(crate) fn expect(&mut self, command: &Command) {
        let (bus, _) = self.place(command);
        self.expected[bus].push_back(*command);
    }

    pub(crate) fn clock<P>(&mut self, clock: &Clock<'_, P>) {
        let cycle = clock.cycle;
        self.judge_odt(clock);
        if cycle >= 0 && !self.initialisations.is_empty() {
            self.finish_initialisation(Cycle(clock.now.0 - cycle.unsigned_abs()));
        }
        for (bus, devices) in clock.devices.iter().enumerate() {
            let channel = bus / self.parameters.buses();
            for &event in devices.events() {
                let fault = match u64::try_from(cycle) {
                    Ok(cycle) => self.judge(Cycle(cycle), bus, event),
                    Err(_) => self.judge_initialisation(clock.now, bus, event),
                };
                if let Err(fault) = fault {
                    self.findings
                        .add(|| format!("cycle {cycle}: channel {channel}: {fault}"));
                }
            }
            let is_late = |command: &Command| command.cycle.0 as i64 <= cycle;
            if self.expected[bus].front().is_some_and(is_late)
                && let Some(lost) = self.expected[bus].pop_front()
            {
                self.findings
                    .add(|| format!("cycle {cycle}: {} never reached the pins", describe(&lost)));
            }
        }
    }

    fn judge_odt<P>(&mut self, clock: &Clock<'_, P>) {
        let cycle = clock.cycle;
        self.relocking
            .retain(|exit| cycle < (exit.cycle + self.t_xsrd).0 as i64);
        for exit @ Command { channel, rank, .. } in &self.relocking {
            let (bus, place) = self.place(exit);
            if clock.pins[bus].odt >> place & 1 != 0 {
                self.findings.add(|| {
                    format!(
                        "cycle {cycle}: channel {channel}: rank {rank}'s ODT is high within tXSRD"
                    )
                });
            }
        }
    }

    fn judge(&mut self, cycle: Cycle, bus: usize, event: PinEvent) -> Result<(), String> {
        match event {
            PinEvent::Command(seen)
                if self.expected[bus].front() == Some(&Command { cycle, ..seen }) =>
            {
                let command = self.expected[bus].pop_front();
                self.relocking
                    .extend(command.filter(|exit| exit.kind == CommandKind::SelfRefreshExit));
                Ok(())
            }
            PinEvent::Command(seen) => Err(format!(
                "{} is at the pins, but not in the log",
                describe(&seen)
            )),
            PinEvent::Fault(cause) => Err(cause.to_owned()),
            _ => Err("a mode register is written after initialisation".to_owned()),
        }
    }

    fn judge_initialisation(
        &mut self,
        now: Cycle,
        bus: usize,
        event: PinEvent,
    ) -> Result<(), String> {
        let (rank, event) = match event {
            PinEvent::ModeRegister { rank, index, value } => {
                (rank, InitEvent::ModeRegister { index, value })
            }
            PinEvent::Command(command) => match command.kind {
                CommandKind::PowerDownExit => (command.rank, InitEvent::ClockEnable),
                CommandKind::PrechargeAll => (command.rank, InitEvent::PrechargeAll),
                CommandKind::Refresh => (command.rank, InitEvent::Refresh),
                _ => return Err(format!("{} during initialisation", describe(&command))),
            },
            other => return self.judge(now, bus, other),
        };
        self.initialisations[bus / self.parameters.buses()][usize::from(rank)].check(now, event);
        Ok(())
    }

    fn finish_initialisation(&mut self, origin: Cycle) {
        for (channel, ranks) in std::mem::take(&mut self.initialisations)
            .into_iter()
            .enumerate()
        {
            for (rank, mut checker) in ranks.into_iter().enumerate() {
                checker.finish(origin);
                self.limits_met.extend(checker.limits_met());
                for violation in checker.violations() {
                    self.findings
                        .add(|| format!("channel {channel} rank {rank}, from reset: {violation}"));
                }
            }
        }
    }
}
