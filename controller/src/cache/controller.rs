//! The top of the cache.

use super::lookup::Lookup;
use super::memory_port::MemoryPort;
use super::registers::{Effect, Registers};
use super::self_test::SelfTest;
use super::sequencer::{Around, Sequencer};
use super::slots::Slots;
use super::{Counts, Entry, LookupStep, Mode, Parameters, SramAccess, SramData, Step, Syndrome};
use crate::{Cycle, Payload, RegisterAccess, Request, Response};

/// The input ports during one cycle, but for the handshakes that have methods of their own.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Inputs<'a, P> {
    /// A request, which is taken from [`Controller::request_ready_at`] on.
    pub request: Option<Request<P>>,
    /// An access to the register port, which is always taken.
    pub register: Option<RegisterAccess>,
    /// Only a real payload looks at it.
    pub sram: &'a SramData,
}

impl<P> Default for Inputs<'_, P> {
    fn default() -> Self {
        Self {
            request: None,
            register: None,
            sram: &SramData::BLANK,
        }
    }
}

/// `cache_controller`, just out of reset.
///
/// It must be ticked in every cycle in which an input is active, and in every cycle that
/// [`Self::next_event`] names. Without a real payload it needs no SRAM, and keeps the tags itself.
/// Its handshakes then have the same timing, but every write counts as one of its whole line, and
/// the counters can be a few cycles ahead.
#[derive(Clone, Debug)]
pub struct Controller<P> {
    parameters: Parameters,
    registers: Registers,
    mode: Mode,
    counts: Counts,
    lookup: Lookup,
    slots: Slots<P>,
    sequencer: Sequencer<P>,
    memory: MemoryPort<P>,
    self_test: SelfTest,
}

impl<P: Payload> Controller<P> {
    /// The least clocks from a response of the memory until any output shows what came of it.
    pub const ANSWER_CLOCKS: u64 = 4;

    /// A cache that is stopped, and whose table has yet to be loaded.
    pub fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            registers: Registers::default(),
            mode: Mode::Stopped,
            counts: Counts::default(),
            lookup: Lookup::new(parameters),
            slots: Slots::new(parameters),
            sequencer: Sequencer::new(parameters),
            memory: MemoryPort::new(),
            self_test: SelfTest::default(),
        }
    }

    /// `mode_o`. `ready_o` is high while it is running.
    #[inline]
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Whether it is running, and has not been told to stop.
    #[inline]
    pub fn keeps_running(&self) -> bool {
        self.mode == Mode::Running && self.registers.run != 0
    }

    /// `lookup_step_o` and `step_o`, if the payload is real.
    pub fn steps(&self) -> (LookupStep, Step) {
        (self.lookup.step, self.sequencer.step)
    }

    /// What the counters have counted.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// `req_ready_o` is high from this cycle on. A tick may move it.
    #[inline(always)]
    pub fn request_ready_at(&self) -> Cycle {
        match self.mode {
            Mode::Running => self.lookup.ready_at.max(self.slots.room_at()),
            _ => Cycle::NEVER,
        }
    }

    /// Whether it is running, and has no work left but to have its responses taken.
    #[inline(always)]
    pub fn is_at_rest(&self) -> bool {
        self.is_drained() && self.mode == Mode::Running && self.sequencer.step == Step::Idle
    }

    #[inline(always)]
    fn is_drained(&self) -> bool {
        self.slots.is_empty() && self.memory.writebacks == 0
    }

    /// `rsp_valid_o` is high from this cycle until the response is taken. A tick may move it earlier.
    #[inline]
    pub fn response_at(&self) -> Cycle {
        self.sequencer.responses.valid_at
    }

    /// What the response port shows in cycle `now`.
    pub fn response(&self, now: Cycle) -> Option<Response<P>> {
        (now >= self.response_at()).then(|| self.sequencer.responses.oldest())
    }

    /// Takes the response in cycle `at`. Call it before the tick of any later cycle, or else
    /// once it [`Self::is_held`].
    #[inline]
    pub fn take_response(&mut self, at: Cycle) -> Response<P> {
        self.sequencer.responses.take(at)
    }

    /// Whether it cannot go on until a response is taken.
    #[inline]
    pub fn is_held(&self) -> bool {
        self.sequencer.is_held()
    }

    /// `reg_rdata_o`: what the latest register access found.
    pub fn register_data(&self) -> u32 {
        self.registers.data
    }

    /// `mem_req_valid_o` is high from this cycle until the request is taken.
    #[inline]
    pub fn memory_request_at(&self) -> Cycle {
        self.memory.request_at()
    }

    /// What it offers to the memory in cycle `now`.
    pub fn memory_request(&self, now: Cycle) -> Option<Request<P>> {
        (now >= self.memory.request_at()).then(|| self.memory.request())
    }

    /// The memory takes that request in cycle `now`. Call it after the tick of that cycle.
    #[inline(always)]
    pub fn take_memory_request(&mut self, now: Cycle) -> Request<P> {
        self.memory.take_request(now)
    }

    /// It takes the memory's response in cycle `now`, as it always can. Call it after that tick.
    #[inline(always)]
    pub fn give_memory_response(&mut self, now: Cycle, response: Response<P>) {
        self.memory.receive(now, response);
    }

    /// The SRAM's pins in cycle `now`, which is ticked next, if the payload is real.
    pub fn sram_access(&self, now: Cycle) -> SramAccess {
        match self.mode {
            Mode::Testing => (self.self_test).access(self.parameters, self.registers.test_reads),
            _ => SramAccess {
                tags: self.lookup.sram_access(now),
                data: (self.sequencer).sram_access(now, &self.memory, &self.lookup.table),
            },
        }
    }

    /// The `test_*` ports, if `test_fails_o` is high.
    pub fn syndrome(&self) -> Option<&Syndrome> {
        self.self_test.syndrome.as_ref()
    }

    /// One rising edge.
    pub fn tick(&mut self, now: Cycle, inputs: &Inputs<'_, P>) {
        let request = inputs.request.filter(|_| now >= self.request_ready_at());
        let walks = self.mode == Mode::Flushing && now >= self.lookup.walks_at(&self.slots);
        if !self.keeps_running() || inputs.register.is_some() {
            self.tick_mode(now, inputs);
        }
        if P::IS_REAL {
            self.lookup.tick(now, &self.slots, inputs.sram);
        }
        self.run_sequencer(now, inputs.sram);
        self.review(now);
        if request.is_some() || walks {
            self.lookup.begin(now, request, &mut self.slots);
            self.review(now);
        }
    }

    /// Stands for all ticks up to cycle `now`, if it keeps running and has no real payload.
    ///
    /// It must have been given every response of the memory before `now`. Its outputs are right
    /// before [`Self::settled_until`], so this can wait until then.
    #[inline(always)]
    pub fn catch_up(&mut self, now: Cycle) {
        self.run_sequencer(now, &SramData::BLANK);
    }

    /// Beside that, takes a request in cycle `now`, which is not before [`Self::request_ready_at`].
    #[inline(always)]
    pub fn accept(&mut self, now: Cycle, request: Request<P>) {
        self.lookup.begin(now, Some(request), &mut self.slots);
        self.review(now);
    }

    /// The first cycle in which an output could change by a tick that has been put off. It can
    /// move earlier when the memory takes a request, if the cache [`Self::awaits_room`].
    #[inline(always)]
    pub fn settled_until(&self) -> Cycle {
        // A job starts in the cycle after it is chosen, and can finish in the next.
        self.sequencer_at() + (2 + u64::from(self.sequencer.step == Step::Idle))
    }

    /// Whether a job has been chosen and has yet to start.
    #[inline(always)]
    pub fn awaits_room(&self) -> bool {
        self.sequencer.step == Step::Start
    }

    #[inline(always)]
    fn sequencer_at(&self) -> Cycle {
        self.sequencer.next_step_at(&self.slots, &self.memory)
    }

    #[inline(always)]
    fn run_sequencer(&mut self, now: Cycle, sram: &SramData) {
        while let at = self.sequencer_at()
            && at <= now
        {
            let mut around = Around {
                slots: &mut self.slots,
                memory: &mut self.memory,
                counts: &mut self.counts,
                table: &self.lookup.table,
                selector_base: self.registers.selector_base,
                sram,
            };
            self.sequencer.tick(at, &mut around);
            if self.lookup.step == LookupStep::Decide {
                self.review_again(now);
            }
        }
    }

    #[inline(always)]
    fn review(&mut self, now: Cycle) {
        (self.lookup).review(now, &mut self.slots, &mut self.memory, &mut self.counts);
    }

    #[cold]
    #[inline(never)]
    fn review_again(&mut self, now: Cycle) {
        self.review(now);
    }

    fn tick_mode(&mut self, now: Cycle, inputs: &Inputs<'_, P>) {
        let (mode, reads) = (self.mode, self.registers.test_reads);
        self.self_test.syndrome = None;
        self.mode = match mode {
            Mode::Testing if self.self_test.tick(self.parameters, reads, inputs.sram) => {
                Mode::Stopped
            }
            Mode::Stopped if self.registers.run != 0 => Mode::Running,
            Mode::Running if self.registers.run == 0 => Mode::Flushing,
            Mode::Flushing if now >= self.flushed_at() => Mode::Stopped,
            _ => mode,
        };
        if mode != Mode::Flushing {
            self.lookup.walked = 0;
        }
        let counts = &self.counts;
        match (inputs.register).and_then(|access| self.registers.access(access, mode, counts)) {
            Some(Effect::Test) => self.mode = Mode::Testing,
            Some(Effect::Load(block, entry)) => {
                if let Entry::Paired(pair) = self.lookup.table.load(block, entry) {
                    self.sequencer.selectors.forget(pair.number);
                }
            }
            None => {}
        }
    }

    fn flushed_at(&self) -> Cycle {
        match self.lookup.walked == self.parameters.sets() && self.is_drained() {
            true => self.slots.free_at(u32::MAX),
            false => Cycle::NEVER,
        }
    }

    /// The first cycle after `now` in which a tick with no active input would change anything.
    #[inline(always)]
    pub fn next_event(&self, now: Cycle) -> Cycle {
        let sequencer_at = match self.is_held() {
            true => self.response_at() + 1,
            false => self.sequencer_at(),
        };
        let lookup_at = if P::IS_REAL {
            self.lookup.next_event()
        } else {
            Cycle::NEVER
        };
        let mode_at = match (self.mode, self.registers.run != 0) {
            _ if self.keeps_running() => Cycle::NEVER,
            (Mode::Stopped, false) if self.self_test.syndrome.is_none() => Cycle::NEVER,
            (Mode::Flushing, _) => self.flushed_at().min(self.lookup.walks_at(&self.slots)),
            _ => now,
        };
        (sequencer_at.min(lookup_at).min(mode_at)).max(now + 1)
    }
}
