//! The second stage: it takes one job at a time through the SRAM's data, and answers its request.
//!
//! A job that lacks its selectors sends for them and steps aside. It starts again when they come.
//!
//! Nothing from outside changes the course of a job that has started. So without an SRAM, all its
//! steps are taken at once, and what they do at the ports is dated with their cycles.

mod steps;

use core::hint::select_unpredictable;

use super::memory_port::MemoryPort;
use super::responses::Responses;
use super::selectors::Selectors;
use super::slots::{Job, Slots};
use super::table::Table;
use super::{Counts, DataAccess, Parameters, SramData};
use crate::{Cycle, Line, Payload};

/// What the sequencer does in a cycle. The discriminant is the value of `step_o`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Step {
    /// It chooses a job: one that the memory has answered or one from the lookup, by turns.
    #[default]
    Idle,
    /// It takes up the selectors that have come for it.
    Load,
    /// It puts them into their cache.
    Install,
    /// Once the ports have room, it takes up the job's line, and reads the block if it must.
    Start,
    /// The block's data arrives. If it has a partner, it reads that.
    First,
    /// The partner's data arrives, and each selector chooses between them.
    Second,
    /// It writes the block, sends what it evicts, and answers.
    Finish,
    /// It writes the partner.
    Partner,
}

impl Step {
    /// The names, by discriminant.
    pub const NAMES: [&str; 8] = [
        "IDLE", "LOAD", "INSTALL", "START", "FIRST", "SECOND", "FINISH", "PARTNER",
    ];
}

/// The other parts, as the sequencer sees them.
pub(super) struct Around<'a, P> {
    pub(super) slots: &'a mut Slots<P>,
    pub(super) memory: &'a mut MemoryPort<P>,
    pub(super) counts: &'a mut Counts,
    pub(super) table: &'a Table,
    pub(super) selector_base: u32,
    pub(super) sram: &'a SramData,
}

#[derive(Clone, Debug)]
pub(super) struct Sequencer<P> {
    pub(super) responses: Responses<P>,
    pub(super) selectors: Selectors<P>,

    pub(super) step: Step,
    /// The first cycle of that step.
    step_at: Cycle,
    slot: usize,
    job: Job,
    /// Whether the job came with an answer of the memory.
    is_answered: bool,
    /// Whether the job is a write that has yet to bypass the cache.
    passes_on: bool,
    /// What the job stores or passes on.
    line: P,
    /// What it has read.
    read: P,
}

impl<P: Payload> Sequencer<P> {
    pub(super) fn new(parameters: Parameters) -> Self {
        Self {
            responses: Responses::new(),
            selectors: Selectors::new(parameters),
            step: Step::Idle,
            step_at: Cycle(0),
            slot: 0,
            job: Job::default(),
            is_answered: false,
            passes_on: false,
            line: P::default(),
            read: P::default(),
        }
    }

    /// Whether it cannot go on until a response is taken.
    #[inline(always)]
    pub(super) fn is_held(&self) -> bool {
        self.responses.room_at() == Cycle::NEVER && self.step == Step::Start
    }

    /// When the job has room at the ports that it may need; never while that is not known.
    #[inline(always)]
    fn starts_at(&self, memory: &MemoryPort<P>) -> Cycle {
        // What it reads goes into the register of its request to the memory.
        let memory_at =
            select_unpredictable(self.job.reads | self.passes_on, memory.room_at(), Cycle(0));
        self.step_at.max(self.responses.room_at()).max(memory_at)
    }

    /// The cycle of its next step; never while that is not known.
    #[inline(always)]
    pub(super) fn next_step_at(&self, slots: &Slots<P>, memory: &MemoryPort<P>) -> Cycle {
        match self.step {
            Step::Idle => {
                (slots.ready.first_at().min(memory.answered.first_at())).max(self.step_at)
            }
            Step::Start => self.starts_at(memory),
            _ => self.step_at,
        }
    }

    /// Takes the step of cycle `now`, and without a real payload all that follow from it.
    #[inline(always)]
    pub(super) fn tick(&mut self, now: Cycle, around: &mut Around<'_, P>) {
        self.step_at = now;
        if P::IS_REAL {
            return self.take_step(self.step, around);
        }
        if self.step == Step::Idle {
            self.take_step(Step::Idle, around);
            if self.step == Step::Load {
                self.step_at += 1;
                self.take_step(Step::Install, around);
            }
        }
        let starts_at = self.starts_at(around.memory);
        if starts_at == Cycle::NEVER {
            return;
        }
        // Without data, only time passes in `Start` and `First`.
        self.step_at = starts_at + 1 + u64::from(self.job.reads);
        if self.job.reads & self.job.is_paired {
            self.take_step(Step::Second, around);
            if self.step == Step::Idle {
                return;
            }
        }
        self.take_step(Step::Finish, around);
    }

    /// The access of cycle `now`, which is ticked next.
    pub(super) fn sram_access(
        &self,
        now: Cycle,
        memory: &MemoryPort<P>,
        table: &Table,
    ) -> DataAccess {
        let (job, line): (_, Line) = (self.job, self.line.to_line());
        let partner = || table.pairs[self.job.block as usize].partner;
        match self.step {
            Step::Start if job.reads && now >= self.starts_at(memory) => {
                DataAccess::reading(self.job.block)
            }
            Step::First if job.is_paired => DataAccess::reading(partner()),
            Step::Finish if job.stores => DataAccess::writing(self.job.block, line),
            Step::Partner => DataAccess::writing(partner(), line),
            _ => DataAccess::default(),
        }
    }
}
