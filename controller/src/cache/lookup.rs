//! The first stage: it finds each request its block, and makes a job of it for the sequencer.
//!
//! The tags and the table are up to date from then on, so its choice never depends on the time. It
//! only waits while an earlier job has the same block, or takes the same line to the memory.

mod pins;

use super::memory_port::MemoryPort;
use super::slots::{Job, NO_BLOCK, Slots};
use super::table::Table;
use super::tags::Tags;
use super::{Counts, Parameters, SramData, Ways};
use crate::{Cycle, Payload, Request};

/// From the request port to the decision, with no partner in another set.
const CLOCKS: u64 = 4;

/// What the lookup does in a cycle. The discriminant is the value of `lookup_step_o`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LookupStep {
    /// Nothing.
    #[default]
    Idle,
    /// It reads the set's tags.
    Read,
    /// They arrive, and those of pairs are merged.
    Merge,
    /// Those of a partner in another set arrive.
    Gather,
    /// It chooses a way.
    Compare,
    /// Once nothing is in its way, it writes the tag and hands the job on.
    Decide,
    /// It writes the tag of a partner in another set.
    Partner,
}

impl LookupStep {
    /// The names, by discriminant.
    pub const NAMES: [&str; 7] = [
        "IDLE", "READ", "MERGE", "GATHER", "COMPARE", "DECIDE", "PARTNER",
    ];
}

#[derive(Clone, Debug)]
pub(super) struct Lookup {
    parameters: Parameters,
    pub(super) table: Table,
    tags: Tags,

    pub(super) step: LookupStep,
    /// The first cycle of that step.
    step_at: Cycle,
    /// The cycle of the decision; never while that is not known.
    decides_at: Cycle,
    /// From when it can take another request.
    pub(super) ready_at: Cycle,

    slot: usize,
    line_address: u32,
    /// Whether the request has no need of the line's old bytes.
    is_whole: bool,
    job: Job,
    way: Option<usize>,
    is_hit: bool,
    /// The slots that it waits for.
    conflicts: u32,
    /// The sets that the flush is done with.
    pub(super) walked: usize,
}

impl Lookup {
    pub(super) fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            table: Table::new(parameters),
            tags: Tags::new(parameters),
            step: LookupStep::Idle,
            step_at: Cycle(0),
            decides_at: Cycle::NEVER,
            ready_at: Cycle(0),
            slot: 0,
            line_address: 0,
            is_whole: false,
            job: Job::default(),
            way: None,
            is_hit: false,
            conflicts: 0,
            walked: 0,
        }
    }

    #[inline(always)]
    fn set(&self) -> usize {
        self.line_address as usize & (self.parameters.sets() - 1)
    }

    #[inline(always)]
    fn tag(&self) -> u32 {
        self.line_address >> self.parameters.set_bits
    }

    #[inline(always)]
    fn first_block(&self) -> usize {
        self.set() << self.parameters.way_bits
    }

    #[inline(always)]
    fn block(&self) -> Option<u32> {
        self.way.map(|way| (self.first_block() + way) as u32)
    }

    /// The way whose tag changes.
    #[inline(always)]
    fn taken_way(&self) -> Option<usize> {
        self.way.filter(|_| !self.is_hit && !self.job.is_flush)
    }

    #[inline(always)]
    fn takes_remote_pair(&self) -> bool {
        let remote = self.table.sets[self.set()].remote;
        remote != 0 && self.taken_way().is_some_and(|way| remote >> way & 1 != 0)
    }

    /// From when a flush can look at its next set.
    pub(super) fn walks_at<P: Payload>(&self, slots: &Slots<P>) -> Cycle {
        match self.step == LookupStep::Idle && self.walked < self.parameters.sets() {
            true => self.step_at.max(slots.room_at()),
            false => Cycle::NEVER,
        }
    }

    /// The next cycle that needs a tick.
    #[inline(always)]
    pub(super) fn next_event(&self) -> Cycle {
        match self.step {
            LookupStep::Idle => Cycle::NEVER,
            LookupStep::Decide => self.decides_at,
            _ => self.step_at,
        }
    }

    /// Takes a request, or with none the next set of a flush.
    #[inline(always)]
    pub(super) fn begin<P: Payload>(
        &mut self,
        now: Cycle,
        request: Option<Request<P>>,
        slots: &mut Slots<P>,
    ) {
        let is_flush = request.is_none();
        let request = request.unwrap_or(Request {
            line_address: self.walked as u32,
            ..Request::default()
        });
        self.slot = slots.take(request.payload);
        self.line_address = request.line_address;
        self.is_whole =
            request.is_write && (!P::IS_REAL || request.payload.to_line().strobe == u64::MAX);
        (self.job.id, self.job.is_write, self.job.is_flush) =
            (request.id, request.is_write, is_flush);
        if P::IS_REAL {
            (self.step, self.step_at, self.ready_at) = (LookupStep::Read, now + 1, Cycle::NEVER);
            return;
        }
        // With no SRAM to wait for, the tags are there at once.
        let set = &self.table.sets[self.set()];
        self.step_at = now + CLOCKS;
        if set.remote != 0 {
            self.step_at += u64::from((set.remote & set.valid).count_ones());
        }
        self.compare(slots);
    }

    /// One rising edge of the steps that only a real payload has.
    pub(super) fn tick<P: Payload>(&mut self, now: Cycle, slots: &Slots<P>, sram: &SramData) {
        self.step = match self.step {
            LookupStep::Idle | LookupStep::Decide => return,
            LookupStep::Read => LookupStep::Merge,
            LookupStep::Merge | LookupStep::Gather => self.take_tags(sram),
            LookupStep::Compare => {
                self.compare(slots);
                LookupStep::Decide
            }
            LookupStep::Partner => LookupStep::Idle,
        };
        self.step_at = now + 1;
    }

    fn take_tags(&mut self, sram: &SramData) -> LookupStep {
        let (set, first, table) = (self.set(), self.first_block(), &self.table);
        match self.step {
            LookupStep::Merge => (self.tags).look_up(first, &table.sets[set], &table.pairs, sram),
            _ => self.tags.gather(first, &table.pairs, sram),
        }
        match self.tags.remote {
            0 => LookupStep::Compare,
            _ => LookupStep::Gather,
        }
    }

    /// For a flush, the first way that is dirty. For a request, the first that has its line, or
    /// else the usable one that has gone unused for longest.
    #[inline(always)]
    fn compare<P: Payload>(&mut self, slots: &Slots<P>) {
        let (set, is_flush) = (&self.table.sets[self.set()], self.job.is_flush);
        let found = match is_flush {
            true => set.dirty,
            false => self.tags.matching(self.first_block(), self.tag()) & set.valid,
        };
        self.is_hit = found != 0 && !is_flush;
        self.way = match found {
            0 => set.victim().filter(|_| !is_flush),
            _ => Some(found.trailing_zeros() as usize),
        };
        self.conflicts = slots.in_set_of(self.line_address, |job| {
            let has_line = (job.evicts | job.is_bypass) & (job.line == self.line_address);
            (Some(job.block) == self.block()) | has_line & !is_flush
        });
        self.step = LookupStep::Decide;
    }

    /// Decides if that is due by cycle `now`. Without a real payload it is once its cycle is known.
    #[inline(always)]
    pub(super) fn review<P: Payload>(
        &mut self,
        now: Cycle,
        slots: &mut Slots<P>,
        memory: &mut MemoryPort<P>,
        counts: &mut Counts,
    ) {
        if self.step != LookupStep::Decide {
            return;
        }
        let (at, has_partner) = (
            self.step_at
                .max(slots.free_at(self.conflicts) + 1)
                .min(Cycle::NEVER),
            self.takes_remote_pair(),
        );
        (self.decides_at, self.ready_at) = (at, at + u64::from(has_partner));
        if at == Cycle::NEVER || P::IS_REAL && now < at {
            return;
        }
        self.decide(at, slots, memory, counts);
        (self.step, self.step_at) = match has_partner && P::IS_REAL {
            true => (LookupStep::Partner, at + 1),
            false => (LookupStep::Idle, self.ready_at + 1),
        };
    }

    #[inline(always)]
    fn decide<P: Payload>(
        &mut self,
        now: Cycle,
        slots: &mut Slots<P>,
        memory: &mut MemoryPort<P>,
        counts: &mut Counts,
    ) {
        let (index, tag, block, is_hit) = (self.set(), self.tag(), self.block(), self.is_hit);
        let mut job = Job {
            id: self.job.id,
            is_write: self.job.is_write,
            is_flush: self.job.is_flush,
            block: block.unwrap_or(NO_BLOCK),
            line: self.line_address,
            ..Job::default()
        };
        if let Some((way, block)) = self.way.zip(block) {
            let (set, bit) = (&mut self.table.sets[index], 1 << way);
            let old_tag = &mut self.tags.of_blocks[block as usize];
            job.line = *old_tag << self.parameters.set_bits | index as u32;
            job.evicts = !is_hit & (set.dirty & bit != 0);
            job.reads = job.evicts | is_hit & !job.is_write;
            job.is_paired = set.paired & bit != 0;
            set.dirty &= !(bit * Ways::from(!is_hit));
            if !job.is_flush {
                job.is_fetched = !is_hit & !self.is_whole;
                job.stores = job.is_write | !is_hit;
                set.valid |= bit;
                set.dirty |= bit * Ways::from(job.is_write);
                set.touch(way);
                *old_tag = tag;
                counts.hits += u64::from(is_hit);
                counts.misses += u64::from(!is_hit);
            }
        } else if job.is_flush {
            self.walked += 1;
        } else {
            (job.is_bypass, job.is_fetched) = (true, !job.is_write);
            counts.bypasses += 1;
        }

        slots.assign(now, self.slot, job);
        memory.fetch_if(job.is_fetched, now, self.slot, self.line_address);
    }
}
