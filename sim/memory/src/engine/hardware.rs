//! The controllers that the engine can run.

use twindimm_controller::dram::{self, BusChannel};
use twindimm_controller::fbdimm::{self, LinkChannel};
use twindimm_controller::hybrid::{self, AnyCommand};
use twindimm_controller::{Cycle, Inputs, Line, Payload, Request, Response, nvram};

use super::{Cached, Dram};

/// The Rust twin of a run, for an observer to look at.
#[derive(Debug)]
pub enum Twin<'a, P> {
    /// `dram_controller`.
    Dram(&'a dram::Controller<P>),
    /// `fbdimm_memory`.
    Fbdimm(&'a fbdimm::Memory<P>),
    /// `nvram_controller`.
    Nvram(&'a nvram::Controller<P>),
    /// `hybrid_memory`.
    Hybrid(&'a hybrid::Memory<P>),
}

/// What the client waits for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Awaited {
    /// Its next request is on offer from this cycle.
    pub(super) offer_at: Cycle,
    pub(super) response: bool,
}

impl Awaited {
    pub(super) const NOTHING: Self = Self {
        offer_at: Cycle::NEVER,
        response: false,
    };
}

/// A top module. The methods without a comment are those of [`dram::Controller`].
pub(super) trait Hardware<P: Payload> {
    const HAS_PAGE_MOVER: bool = false;
    /// The least clocks from the tick that first tells of a response until that is valid.
    const RESPONSE_NOTICE: u64 = 1;
    /// Whether its ports can be served late: by [`Self::accept`], and after later cycles' ticks.
    const IS_PATIENT: bool = false;

    fn twin(&self) -> Twin<'_, P>;
    fn is_ready(&self) -> bool;
    fn request_ready_at(&self) -> Cycle;
    fn response_at(&self) -> Cycle;
    fn response(&self, now: Cycle) -> Option<Response<P>>;
    fn take_response(&mut self, at: Cycle) -> Response<P>;
    fn next_event(&self) -> Cycle;
    fn run(
        &mut self,
        now: Cycle,
        inputs: &Inputs<'_, P>,
        quiet_until: Cycle,
        emit: impl FnMut(AnyCommand),
    ) -> Cycle;

    fn accept(&mut self, _now: Cycle, _request: &Request<P>) {
        unreachable!("only a patient top takes a request outside its tick");
    }

    /// Whether the next run will stop by itself once the client can go on.
    #[inline(always)]
    fn stops_for(&mut self, _: Awaited) -> bool {
        false
    }

    /// Its DRAM controller.
    fn dram(&self) -> Option<&dyn Dram> {
        None
    }

    fn skip_idle_periods(&mut self, _now: Cycle, _periods: u64) {}

    /// Its NVRAM controllers.
    fn nvrams(&self) -> &[nvram::Controller<P>] {
        &[]
    }

    /// Whether no gap or page is on the move, given that every request has been answered.
    fn is_at_rest(&self) -> bool {
        true
    }

    /// Whether a page mover is ready for an order.
    fn takes_order(&self) -> bool {
        false
    }

    /// Until when it stays at rest if no request comes; in the past if it is not.
    fn rests_until(&self) -> Cycle {
        Cycle::NEVER
    }

    /// Itself, if it has a cache in front. [`Self::twin`] is then what lies behind.
    fn cached(&self) -> Option<&Cached<P>> {
        None
    }
}

/// The methods that every top has under the same name.
macro_rules! ports {
    () => {
        fn is_ready(&self) -> bool {
            self.is_ready()
        }

        #[inline(always)]
        fn request_ready_at(&self) -> Cycle {
            self.request_ready_at()
        }

        #[inline(always)]
        fn response_at(&self) -> Cycle {
            self.response_at()
        }

        fn response(&self, now: Cycle) -> Option<Response<P>> {
            self.response(now)
        }

        #[inline(always)]
        fn take_response(&mut self, at: Cycle) -> Response<P> {
            self.take_response(at)
        }

        #[inline(always)]
        fn next_event(&self) -> Cycle {
            self.next_event()
        }
    };
}

macro_rules! dram_top {
    ($channel:ident, $twin:ident, $notice:expr, $patient:expr) => {
        impl<P: Payload> Hardware<P> for dram::Controller<P, $channel<P>> {
            const RESPONSE_NOTICE: u64 = $notice;
            const IS_PATIENT: bool = $patient;

            ports!();

            fn twin(&self) -> Twin<'_, P> {
                Twin::$twin(self)
            }

            #[inline(always)]
            fn accept(&mut self, now: Cycle, request: &Request<P>) {
                self.accept(now, request);
            }

            #[inline(always)]
            fn run(
                &mut self,
                now: Cycle,
                inputs: &Inputs<'_, P>,
                quiet_until: Cycle,
                mut emit: impl FnMut(AnyCommand),
            ) -> Cycle {
                self.run(
                    now,
                    inputs,
                    quiet_until,
                    #[inline(always)]
                    |command| emit(AnyCommand::Dram(command)),
                )
            }

            #[inline(always)]
            fn dram(&self) -> Option<&dyn Dram> {
                Some(self)
            }

            fn skip_idle_periods(&mut self, now: Cycle, periods: u64) {
                self.skip_idle_periods(now, periods);
            }
        }
    };
}

// On a bus, the command has yet to reach the pins, and its data to cross.
dram_top!(BusChannel, Dram, 2 + Line::BEATS as u64, true);
dram_top!(LinkChannel, Fbdimm, 1, false);

impl<P: Payload> Hardware<P> for nvram::Controller<P> {
    ports!();

    fn twin(&self) -> Twin<'_, P> {
        Twin::Nvram(self)
    }

    #[inline(always)]
    fn run(
        &mut self,
        now: Cycle,
        inputs: &Inputs<'_, P>,
        quiet_until: Cycle,
        mut emit: impl FnMut(AnyCommand),
    ) -> Cycle {
        self.run(now, inputs, quiet_until, |command| {
            emit(AnyCommand::Nvram(command));
        })
    }

    fn nvrams(&self) -> &[Self] {
        std::slice::from_ref(self)
    }

    fn is_at_rest(&self) -> bool {
        self.is_at_rest()
    }
}

impl<P: Payload> Hardware<P> for hybrid::Memory<P> {
    const HAS_PAGE_MOVER: bool = true;

    ports!();

    fn twin(&self) -> Twin<'_, P> {
        Twin::Hybrid(self)
    }

    #[inline(always)]
    fn run(
        &mut self,
        now: Cycle,
        inputs: &Inputs<'_, P>,
        _: Cycle,
        emit: impl FnMut(AnyCommand),
    ) -> Cycle {
        self.tick(now, inputs, emit);
        now
    }

    #[inline(always)]
    fn dram(&self) -> Option<&dyn Dram> {
        Some(self.dram())
    }

    fn skip_idle_periods(&mut self, now: Cycle, periods: u64) {
        self.skip_idle_periods(now, periods);
    }

    fn nvrams(&self) -> &[nvram::Controller<P>] {
        self.nvrams()
    }

    fn is_at_rest(&self) -> bool {
        self.is_at_rest()
    }

    fn takes_order(&self) -> bool {
        self.takes_order()
    }
}
