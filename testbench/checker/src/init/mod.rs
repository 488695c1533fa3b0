//! The checker for a rank's initialisation.

mod mode_register;

use std::collections::BTreeSet;
use std::fmt;

use twindimm_controller::Cycle;

use self::mode_register::{Field, Ocd, emr1, emr1_settings, emr2, emr3, mr, mr_settings};
use crate::Datasheet;
use crate::time::Clocks;
use crate::violation::{Findings, Gap, Violation};

const ORDER: &str = "initialisation order";
const POWER_UP: &str = "power-up";
const AFTER_CKE: &str = "400 ns after CKE";
const T_RPA: &str = "tRPA";
const T_RFC: &str = "tRFC";
const T_MRD: &str = "tMRD";
const CKE_TO_COMMAND_PS: u64 = 400_000;
const DLL_LOCK: Wait = Wait {
    rule: "DLL lock",
    clocks: 200,
};

/// What a rank is told during initialisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InitEvent {
    /// CKE rises.
    ClockEnable,
    /// PREA.
    PrechargeAll,
    /// REF.
    Refresh,
    /// A mode register is written.
    ModeRegister {
        /// The bank address: 0 for MR, 1 to 3 for EMR1 to EMR3.
        index: u8,
        /// The address pins, A0 lowest.
        value: u16,
    },
}

impl InitEvent {
    fn name(self) -> String {
        match self {
            Self::ClockEnable => "CKE high".into(),
            Self::PrechargeAll => "PREA".into(),
            Self::Refresh => "REF".into(),
            Self::ModeRegister { index: 0, .. } => "MR".into(),
            Self::ModeRegister { index, .. } => format!("EMR{index}"),
        }
    }
}

impl fmt::Display for InitEvent {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ModeRegister { value, .. } => write!(formatter, "{} = {value:#06x}", self.name()),
            _ => formatter.write_str(&self.name()),
        }
    }
}

/// One step of the sequence that the standard lays down.
#[derive(Clone, Debug)]
struct Step {
    /// The [`InitEvent::name`] of the event that takes it.
    event: &'static str,
    fields: Vec<Field>,
    dll: Dll,
}

#[derive(Clone, Copy, Debug)]
enum Dll {
    Ignored,
    Reset,
    MustBeLocked,
}

fn sequence(part: &Datasheet) -> Vec<Step> {
    let step = |event, fields, dll| Step { event, fields, dll };
    let plain = |event| step(event, Vec::new(), Dll::Ignored);
    vec![
        plain("CKE high"),
        plain("PREA"),
        step("EMR2", emr2(), Dll::Ignored),
        step("EMR3", emr3(), Dll::Ignored),
        step("EMR1", emr1(Ocd::Exit), Dll::Ignored),
        step("MR", mr(true), Dll::Reset),
        plain("PREA"),
        plain("REF"),
        plain("REF"),
        step("MR", [mr(false), mr_settings(part)].concat(), Dll::Ignored),
        step("EMR1", emr1(Ocd::Default), Dll::MustBeLocked),
        step(
            "EMR1",
            [emr1(Ocd::Exit), emr1_settings(part)].concat(),
            Dll::Ignored,
        ),
    ]
}

#[derive(Clone, Copy, Debug)]
struct Wait {
    rule: &'static str,
    clocks: Clocks,
}

/// Judges one rank's initialisation: its order, its gaps and its mode register values.
#[derive(Clone, Debug)]
pub struct InitChecker {
    part: Datasheet,
    /// The steps to come, or `None` once the order is broken and they can no longer be matched.
    steps: Option<std::vec::IntoIter<Step>>,
    last: Option<(Cycle, InitEvent)>,
    dll_reset: Option<(Cycle, InitEvent)>,
    limits_met: BTreeSet<&'static str>,
    findings: Findings,
}

impl InitChecker {
    /// The name of every rule that sets a least gap.
    pub const LIMITS: [&str; 6] = [POWER_UP, AFTER_CKE, T_RPA, T_RFC, T_MRD, DLL_LOCK.rule];

    /// A checker for one rank of `part`, at reset.
    pub fn new(part: &Datasheet) -> Self {
        Self {
            part: part.clone(),
            steps: Some(sequence(part).into_iter()),
            last: None,
            dll_reset: None,
            limits_met: BTreeSet::new(),
            findings: Findings::default(),
        }
    }

    /// Judges the next event. `cycle` counts from reset.
    pub fn check(&mut self, cycle: Cycle, event: InitEvent) {
        self.judge_gap(cycle, &event, self.last, self.wait_after_last());
        if let Some(step) = self.take_step(cycle, event) {
            match step.dll {
                Dll::Ignored => {}
                Dll::Reset => self.dll_reset = Some((cycle, event)),
                Dll::MustBeLocked => self.judge_gap(cycle, &event, self.dll_reset, DLL_LOCK),
            }
            self.judge_fields(cycle, event, &step.fields);
        }
        self.last = Some((cycle, event));
    }

    /// Judges whether the rank is ready at `first_cycle`, the first of normal operation.
    pub fn finish(&mut self, first_cycle: Cycle) {
        self.judge_gap(
            first_cycle,
            &"normal operation",
            self.last,
            self.wait_after_last(),
        );
        if let Some(missing) = self.steps.take().and_then(|mut steps| steps.next()) {
            let account = format_args!("normal operation where {} is due", missing.event);
            self.findings.add(first_cycle, ORDER, None, account);
        }
    }

    /// How many times a rule was broken.
    pub fn violation_count(&self) -> u64 {
        self.findings.count
    }

    /// The first hundred violations, in the order found.
    pub fn violations(&self) -> &[Violation] {
        &self.findings.kept
    }

    /// Those of [`Self::LIMITS`] that have been met with no slack.
    pub fn limits_met(&self) -> impl Iterator<Item = &'static str> {
        self.limits_met.iter().copied()
    }

    fn wait_after_last(&self) -> Wait {
        let part = &self.part;
        let (rule, clocks) = match self.last.map(|(_, event)| event) {
            None => (POWER_UP, part.at_least(part.t_power_up_ps)),
            Some(InitEvent::ClockEnable) => (AFTER_CKE, part.at_least(CKE_TO_COMMAND_PS)),
            Some(InitEvent::PrechargeAll) => (T_RPA, part.t_rpa()),
            Some(InitEvent::Refresh) => (T_RFC, part.at_least(part.t_rfc_ps)),
            Some(InitEvent::ModeRegister { .. }) => (T_MRD, part.t_mrd.into()),
        };
        Wait { rule, clocks }
    }

    /// The step that `event` takes, if it takes one.
    fn take_step(&mut self, cycle: Cycle, event: InitEvent) -> Option<Step> {
        let steps = self.steps.as_mut()?;
        let due = steps
            .as_slice()
            .first()
            .map_or("normal operation", |step| step.event);
        if due == event.name() {
            return steps.next();
        }
        let further_refresh =
            event == InitEvent::Refresh && matches!(self.last, Some((_, InitEvent::Refresh)));
        if !further_refresh {
            self.findings.add(
                cycle,
                ORDER,
                None,
                format_args!("{event} where {due} is due"),
            );
            self.steps = None;
        }
        None
    }

    /// Judges the gap from `earlier`, or from reset if that is `None`.
    fn judge_gap(
        &mut self,
        cycle: Cycle,
        subject: &dyn fmt::Display,
        earlier: Option<(Cycle, InitEvent)>,
        wait: Wait,
    ) {
        let (start, earlier) = match earlier {
            Some((start, event)) => (start, event.to_string()),
            None => (Cycle(0), "reset".into()),
        };
        let gap = Gap {
            needed: wait.clocks as u64,
            found: cycle.0.saturating_sub(start.0),
        };
        if gap.found < gap.needed {
            let account = format_args!("{subject} after {earlier} at cycle {start}");
            self.findings.add(cycle, wait.rule, Some(gap), account);
        } else if gap.found == gap.needed {
            self.limits_met.insert(wait.rule);
        }
    }

    fn judge_fields(&mut self, cycle: Cycle, event: InitEvent, fields: &[Field]) {
        let InitEvent::ModeRegister { value, .. } = event else {
            return;
        };
        for field in fields
            .iter()
            .filter(|field| field.code != Some(field.read(value)))
        {
            let (pins, found, width) = (field.pin_names(), field.read(value), field.width());
            let needed = match field.code {
                Some(code) => format!("needs {code:0width$b}"),
                None => "no code gives the datasheet's setting".into(),
            };
            let account = format_args!("{event} has {pins} = {found:0width$b}, but {needed}");
            self.findings.add(cycle, field.rule, None, account);
        }
    }
}
