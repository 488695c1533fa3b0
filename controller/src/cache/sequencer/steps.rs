//! The sequencer's steps. Each returns the next.

use core::hint::select_unpredictable;

use super::{Around, Sequencer, Step};
use crate::cache::memory_port::{SELECTOR_ID, WRITEBACK_ID};
use crate::cache::slots::MAX_SLOTS;
use crate::{Cycle, Line, Payload, Request, Response, RowOutcome};

impl<P: Payload> Sequencer<P> {
    #[inline(always)]
    pub(super) fn take_step(&mut self, step: Step, around: &mut Around<'_, P>) {
        let now = self.step_at;
        self.step_at += 1;
        self.step = match step {
            Step::Idle => self.choose(now, around),
            Step::Load => Step::Install,
            Step::Install => self.install(around),
            Step::Start => self.start(around),
            Step::First => self.take_first(around),
            Step::Second => self.take_second(now, around),
            Step::Finish => self.finish(now, around),
            Step::Partner => Step::Idle,
        };
    }

    #[inline(always)]
    fn slot(&self) -> usize {
        self.slot % MAX_SLOTS
    }

    #[inline(always)]
    fn pair_number(&self, around: &Around<'_, P>) -> u32 {
        around.table.pairs[self.job.block as usize].number
    }

    #[inline(always)]
    fn choose(&mut self, now: Cycle, Around { slots, memory, .. }: &mut Around<'_, P>) -> Step {
        let yields = self.is_answered & (now >= slots.ready.first_at());
        let is_answered = (now >= memory.answered.first_at()) & !yields;
        self.is_answered = is_answered;
        let id = select_unpredictable(is_answered, memory.answered.first(), slots.ready.first());
        memory.answered.pop_if(is_answered);
        slots.ready.pop_if(!is_answered);
        self.slot = usize::from(id) % MAX_SLOTS;
        self.job = slots.jobs[self.slot()];
        self.passes_on = self.job.is_bypass & !is_answered;
        match u16::from(id) & SELECTOR_ID {
            0 => Step::Start,
            _ => Step::Load,
        }
    }

    #[inline(always)]
    fn install(&mut self, around: &Around<'_, P>) -> Step {
        let (_, selectors) = around.memory.answers[MAX_SLOTS + self.slot()];
        self.selectors.install(self.pair_number(around), selectors);
        Step::Start
    }

    #[inline(always)]
    fn start(&mut self, Around { slots, memory, .. }: &Around<'_, P>) -> Step {
        self.line = P::from_line(|| {
            let written = slots.written[self.slot()].to_line();
            if !self.job.is_fetched {
                return written;
            }
            let fetched = memory.answers[self.slot()].1.to_line();
            let strobe = u64::from(self.job.is_write) * written.strobe;
            let byte = |at: usize| [&fetched, &written][(strobe >> at & 1) as usize].bytes[at];
            whole(std::array::from_fn(byte))
        });
        match self.job.reads {
            true => Step::First,
            false => Step::Finish,
        }
    }

    #[inline(always)]
    fn take_first(&mut self, around: &Around<'_, P>) -> Step {
        self.read = P::from_line(|| whole(around.sram.bytes));
        match self.job.is_paired {
            true => Step::Second,
            false => Step::Finish,
        }
    }

    #[inline(always)]
    fn take_second(&mut self, now: Cycle, around: &mut Around<'_, P>) -> Step {
        let number = self.pair_number(around);
        if self.selectors.has(number) {
            self.read = P::from_line(|| {
                let first = self.read.to_line().bytes;
                whole(self.selectors.merge(number, &first, &around.sram.bytes))
            });
            return Step::Finish;
        }
        let request = Request {
            id: SELECTOR_ID | self.slot as u16,
            line_address: (around.selector_base).wrapping_add(self.selectors.line_of(number)),
            ..Request::default()
        };
        around.memory.send_if(true, now, request);
        around.counts.selector_fetches += 1;
        Step::Idle
    }

    #[inline(always)]
    fn finish(&mut self, now: Cycle, around: &mut Around<'_, P>) -> Step {
        let (job, slot) = (self.job, self.slot());
        let write = |id, payload| Request {
            id,
            line_address: job.line,
            is_write: true,
            payload,
        };
        if self.passes_on {
            around
                .memory
                .send_if(true, now, write(slot as u16, self.line));
            return Step::Idle;
        }
        (around.memory).send_if(job.evicts, now, write(WRITEBACK_ID, self.read));
        around.counts.writebacks += u64::from(job.evicts);
        if !job.is_flush {
            self.responses.push(now, self.response(around));
        }
        around.slots.release(now, slot);

        let writes_partner = job.stores & job.is_paired;
        if P::IS_REAL && writes_partner {
            return Step::Partner;
        }
        self.step_at += u64::from(writes_partner);
        Step::Idle
    }

    #[inline(always)]
    fn response(&self, around: &Around<'_, P>) -> Response<P> {
        let job = self.job;
        let (row, _) = around.memory.answers[self.slot()];
        Response {
            id: job.id,
            is_write: job.is_write,
            row: select_unpredictable(job.is_fetched | job.is_bypass, row, RowOutcome::Hit),
            payload: P::from_line(|| Line {
                bytes: match (job.is_write, job.is_fetched) {
                    (true, _) => [0; Line::BYTES],
                    (false, true) => self.line.to_line().bytes,
                    (false, false) => self.read.to_line().bytes,
                },
                strobe: 0,
            }),
        }
    }
}

fn whole(bytes: [u8; Line::BYTES]) -> Line {
    Line {
        bytes,
        strobe: u64::MAX,
    }
}
