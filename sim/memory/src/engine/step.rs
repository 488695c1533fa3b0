//! One step of a run: offers the client's request, ticks, and finds the next cycle that matters.

use std::ops::ControlFlow;

use twindimm_controller::hybrid::AnyCommand;
use twindimm_controller::{Command, Cycle, Payload, Request, nvram};

use super::{Access, Awaited, Client, Engine, Hardware, Observer, Offers, Step};

impl<P: Payload, H: Hardware<P>, C: Client, O: Observer<P>> Engine<'_, P, H, C, O> {
    /// Ticks the present cycle and the quiet ones after it, and moves on to the next that matters.
    #[inline(always)]
    pub(super) fn step(&mut self) -> Step {
        let (now, origin) = (self.now, self.origin);
        let (mut register, mut offered) = (None, None);
        let order = self.offered_order();
        if self.is_visit() {
            offered = self.offer().map(|access| self.request(&access));
            register = self.visit(offered, order)?;
        }

        let mut taken = None;
        if now >= self.controller.request_ready_at()
            && let Some(access) = self.offer()
        {
            let at = Cycle(now - origin);
            let request = taken.insert(
                offered
                    .filter(|_| P::IS_REAL)
                    .unwrap_or_else(|| self.request(&access)),
            );
            self.observer.request(request);
            self.ledger.accepted(&access, at);
            if let Err(error) = self.client.accepted(at) {
                return ControlFlow::Break(Err(error));
            }
        }
        if let Some(order) = order.filter(|_| self.controller.takes_order()) {
            self.accept_order(order);
        }

        let due_at = self.visit_at.min(self.alarm_at());
        let offer_at = self
            .client
            .next()
            .map(|access| access.at)
            .filter(|&at| at != Cycle::NEVER);
        let offer_at = offer_at.map(|at| origin + at.0);
        // The controller stops by itself once a request that it holds can move on.
        let is_holding = taken.is_some() || now < self.controller.request_ready_at();
        let awaited = Awaited {
            offer_at: offer_at.unwrap_or(Cycle::NEVER),
            response: offer_at.is_none(),
        };
        let has_work = offer_at.is_some() || self.ledger.outstanding > 0;
        let quiet_until = match offer_at {
            _ if has_work && self.controller.stops_for(awaited) => due_at.min(self.heartbeat_at),
            Some(_) if is_holding => due_at,
            Some(at) => at.min(due_at),
            None => now,
        };
        let offers = Offers {
            request: taken,
            register,
            order,
        };
        let last = self.run_controller(offers, quiet_until);

        let mut client_at = match offer_at {
            Some(at) => at.max(self.controller.request_ready_at()),
            // The client waits for a response, to go on or to finish.
            None => self.controller.response_at() + 1,
        };
        if H::HAS_PAGE_MOVER {
            // Any response may bring an order.
            client_at = client_at.min(self.controller.response_at() + 1);
        }
        if client_at > self.heartbeat_at && self.ledger.outstanding > 0 && !self.config.has_dram() {
            // With no refresh to wake it, a hung controller would have no next event.
            client_at = client_at.min(self.heartbeat_at);
        }
        let next = self.controller.next_event().min(due_at);
        self.now = next.min(client_at).max(last + 1);
        ControlFlow::Continue(())
    }

    /// When the client must next be woken.
    #[inline(always)]
    pub(super) fn alarm_at(&self) -> Cycle {
        match self.client.alarm() {
            Cycle::NEVER => Cycle::NEVER,
            alarm => self.origin + alarm.0,
        }
    }

    #[inline(always)]
    fn offer(&self) -> Option<Access> {
        self.client
            .next()
            .filter(|access| self.now >= self.origin + access.at.0)
    }

    #[inline(always)]
    fn request(&self, access: &Access) -> Request<P> {
        self.ledger.request(access, || self.client.line())
    }

    /// Ticks the cycles before `until` that need it, with no request on offer.
    pub(super) fn tick_until(&mut self, until: Cycle) -> Step {
        while self.now < until {
            if self.now >= self.heartbeat_at {
                self.heartbeat(false)?;
            }
            let register = if self.is_visit() {
                self.visit(None, None)?
            } else {
                None
            };
            let offers = Offers {
                register,
                ..Offers::default()
            };
            self.run_controller(offers, until.min(self.visit_at));
            self.now = self.controller.next_event().min(self.visit_at).min(until);
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn run_controller(&mut self, offers: Offers<P>, quiet_until: Cycle) -> Cycle {
        self.controller.run(
            self.now,
            &self.wires.inputs(offers),
            quiet_until,
            #[inline(always)]
            |command| {
                let cycle = Cycle(command.cycle() - self.origin);
                match command {
                    AnyCommand::Dram(_) if P::IS_REAL && self.can_lose_commands => {}
                    AnyCommand::Dram(command) => {
                        (self.record).add(&Command { cycle, ..command }, self.observer);
                    }
                    AnyCommand::Nvram(command) => {
                        (self.record)
                            .add_nvram(&nvram::Command { cycle, ..command }, self.observer);
                    }
                }
            },
        )
    }
}
