//! Without data, the cache and the memory need not keep step.

use std::hint::select_unpredictable;

use twindimm_controller::hybrid::AnyCommand;
use twindimm_controller::{Cycle, Inputs, Payload, cache};

use super::{CacheFront, Hardware};

impl<P: Payload> CacheFront<P> {
    /// The memory and the cache take turns, each as far as the other cannot affect it.
    #[inline(always)]
    pub(super) fn run_ahead(
        &mut self,
        memory: &mut impl Hardware<P>,
        now: Cycle,
        quiet_until: Cycle,
        emit: &mut impl FnMut(AnyCommand),
    ) -> Cycle {
        let (mut at, mut stop_at) = (now, self.stop_at(quiet_until).max(now + 1));
        loop {
            let is_idle = self.cache.is_at_rest();
            at = self.run_memory(memory, at, stop_at, is_idle, emit);
            self.answer_before(memory, at);
            self.cache.catch_up(at);
            stop_at = self.stop_at(quiet_until);
            // The engine can skip idle time.
            if at >= stop_at || is_idle {
                return Cycle(at.0 - 1);
            }
        }
    }

    /// Runs it from cycle `at` until the cache may have news for it, and returns that cycle.
    #[inline(always)]
    fn run_memory<H: Hardware<P>>(
        &mut self,
        memory: &mut H,
        mut at: Cycle,
        stop_at: Cycle,
        is_idle: bool,
        emit: &mut impl FnMut(AnyCommand),
    ) -> Cycle {
        const ANSWER_CLOCKS: u64 = cache::Controller::<()>::ANSWER_CLOCKS;
        let (mut until, mut inputs) = (stop_at.min(self.cache.settled_until()), Inputs::default());
        loop {
            until = until.min(memory.response_at() + ANSWER_CLOCKS);
            let request_at = self.request_at(memory);
            let mut next = memory.next_event().max(at);
            // Where it can, a request follows its cycle's tick, which saves the memory a stop.
            if request_at < until.min(next + u64::from(!H::IS_PATIENT)) {
                let request = self.cache.take_memory_request(request_at);
                if H::IS_PATIENT {
                    memory.accept(request_at, &request);
                    next = memory.next_event();
                } else {
                    (inputs.request, next) = (Some(request), request_at);
                }
                if self.cache.awaits_room() {
                    until = until.min(self.cache.settled_until());
                }
            }
            if next >= until {
                return until;
            }
            if !H::IS_PATIENT {
                self.answer_before(memory, next);
            }
            // The memory stops by itself once a request that it holds can move on.
            let is_holding =
                !H::IS_PATIENT & inputs.request.is_some() | (next < memory.request_ready_at());
            let request_at = self.cache.memory_request_at() + u64::from(H::IS_PATIENT);
            let quiet_until = match is_idle {
                true => until,
                false => (until.min(next + H::RESPONSE_NOTICE + ANSWER_CLOCKS))
                    .min(select_unpredictable(is_holding, Cycle::NEVER, request_at)),
            };
            #[expect(
                clippy::redundant_closure,
                reason = "a bare `&mut emit` is not inlined"
            )]
            let last = memory.run(
                next,
                &inputs,
                quiet_until,
                #[inline(always)]
                |command| emit(command),
            );
            at = last + 1;
            if !H::IS_PATIENT {
                inputs.request = None;
            }
            if is_idle {
                return at;
            }
        }
    }
}
