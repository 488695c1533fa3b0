//! The top: one request port and one response port, shared by all channels.

mod idle;

use super::channel::Channel;
use super::init::Init;
use super::queue::Entry;
use super::refresher::Refresher;
use super::response_port::ResponsePort;
use super::{AddressMap, ChannelState, Parameters, Pins, Registers};
use crate::{Command, Cycle, Payload, RegisterAccess, Request, Response};
pub use idle::IdlePhase;

/// The input ports during one cycle, but for `rsp_ready_i`: see [`Controller::take_response`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Inputs<'a, P> {
    /// A request, which is taken from [`Controller::request_ready_at`] on.
    pub request: Option<Request<P>>,
    /// An access to the register port, which is always taken.
    pub register: Option<RegisterAccess>,
    /// Each channel's read data, where it is valid. Only a real payload waits for it.
    pub read_data: &'a [Option<u128>],
}

/// The DDR2 controller, just out of reset. Cycles count from there.
///
/// It must be ticked in every cycle in which an input is active, and in every cycle that
/// [`Self::next_event`] names. Ticking it in the others changes nothing.
#[derive(Clone, Debug)]
pub struct Controller<P> {
    parameters: Parameters,
    registers: Registers,
    register_data: u32,
    /// Whether the last tick wrote a register, which the ranks have yet to see.
    has_new_registers: bool,
    init: Init,
    map: AddressMap,
    refresher: Refresher,
    /// Empty until initialisation is over.
    channels: Vec<Channel<P>>,
    mapped: Option<Entry<P>>,
    request_ready_at: Cycle,
    responses: ResponsePort,
    next_event: Cycle,
}

impl<P: Payload> Controller<P> {
    /// A controller whose registers are all zero.
    pub fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            registers: Registers::new(parameters.ranks()),
            register_data: 0,
            has_new_registers: false,
            init: Init::new(),
            map: AddressMap::default(),
            refresher: Refresher::stopped(),
            channels: Vec::with_capacity(parameters.channels()),
            mapped: None,
            request_ready_at: Cycle::NEVER,
            responses: ResponsePort::new(),
            next_event: Cycle::NEVER,
        }
    }

    /// The sizes it was built with.
    pub fn parameters(&self) -> Parameters {
        self.parameters
    }

    /// The address map, once [`Self::is_ready`].
    pub fn address_map(&self) -> &AddressMap {
        &self.map
    }

    /// `ready_o`: whether initialisation is over.
    #[inline]
    pub fn is_ready(&self) -> bool {
        !self.channels.is_empty()
    }

    /// `req_ready_o` is high from this cycle on. A tick may move it.
    #[inline]
    pub fn request_ready_at(&self) -> Cycle {
        self.request_ready_at
    }

    /// `rsp_valid_o` is high from this cycle until the response is taken. A tick may move it earlier.
    #[inline]
    pub fn response_at(&self) -> Cycle {
        self.responses.valid_at()
    }

    /// What the response port shows in cycle `now`.
    pub fn response(&self, now: Cycle) -> Option<Response<P>> {
        (now >= self.response_at()).then(|| self.responses.peek(&self.channels))?
    }

    /// Takes the response in cycle `at`, which is not before [`Self::response_at`].
    ///
    /// Call it after the tick of cycle `at` and before any later one. A cycle in which only this
    /// happens needs no tick.
    #[inline]
    pub fn take_response(&mut self, at: Cycle) -> Response<P> {
        self.responses.take(at, &mut self.channels)
    }

    /// `reg_rdata_o`: what the latest register access found.
    pub fn register_data(&self) -> u32 {
        self.register_data
    }

    /// A channel's device port in cycle `now`.
    pub fn pins(&self, now: Cycle, channel: usize) -> Pins {
        match self.channels.get(channel) {
            Some(channel) => channel.pins(now, &self.registers),
            None => self.init.pins(now, &self.registers),
        }
    }

    /// What a channel's status outputs will show in cycle `now + 1`, asked before the tick of `now`.
    pub fn next_state(&self, now: Cycle, channel: usize) -> ChannelState {
        let channel = self.channels.get(channel);
        let due = self.refresher.rank_due(now);
        channel.map_or_else(ChannelState::default, |channel| {
            channel.next_state(now, due)
        })
    }

    /// One rising edge. `emit` gets each command as it is picked, dated with its cycle at the pins.
    #[inline]
    pub fn tick(&mut self, now: Cycle, inputs: &Inputs<'_, P>, emit: impl FnMut(Command)) {
        self.run(now, inputs, now, emit);
    }

    /// As [`Self::tick`], and then on through cycles before `quiet_until`, with no input active.
    ///
    /// It returns the last cycle ticked. It stops early where the ports or the refresh clock need
    /// attention, and always if the payload is real. Responses that became valid on the way can
    /// still be taken in their cycles.
    #[inline(always)]
    pub fn run(
        &mut self,
        now: Cycle,
        inputs: &Inputs<'_, P>,
        quiet_until: Cycle,
        mut emit: impl FnMut(Command),
    ) -> Cycle {
        if !self.is_ready() {
            self.tick_before_ready(now, inputs.register);
            return now;
        }
        if now >= self.request_ready_at {
            self.tick_request_port(now, inputs.request.as_ref());
        }
        let is_special = P::IS_REAL || self.has_new_registers || inputs.register.is_some();
        let until = if is_special { now } else { quiet_until };
        let last = self.run_channels(now, until.min(self.refresher.due_at), &mut emit);

        if let Some(rank) = self.refresher.tick(now, &self.registers) {
            for channel in &mut self.channels {
                channel.owe_refresh(now, rank);
            }
            self.next_event = now + 1;
        }
        if is_special {
            self.tick_device_ports(now, inputs.read_data);
            self.tick_registers(now, inputs.register);
        }
        last
    }

    #[inline(always)]
    fn tick_request_port(&mut self, now: Cycle, request: Option<&Request<P>>) {
        if let Some(entry) = &self.mapped {
            let channel = &mut self.channels[usize::from(entry.location.channel)];
            channel.admit(now, entry, &self.registers);
        }
        self.mapped = request.map(|request| Entry {
            location: self.map.locate(request.line_address),
            id: request.id,
            is_write: request.is_write,
            payload: request.payload,
        });
    }

    /// A lone channel needs nothing from any other, so it can run on by itself until `until`.
    #[inline(always)]
    fn run_channels(&mut self, now: Cycle, until: Cycle, emit: &mut impl FnMut(Command)) -> Cycle {
        let mut last = now;
        let (wake_at, room_at) = if let [channel] = &mut self.channels[..] {
            if now >= channel.wake_at {
                last = channel.run(now, until, self.mapped.is_some(), &self.registers, emit);
            }
            self.responses.expect(channel.transfers.done_at());
            (
                channel.wake_at,
                self.mapped.as_ref().map(|_| channel.room_at()),
            )
        } else {
            self.tick_channels(now, emit)
        };
        self.request_ready_at = room_at.unwrap_or(now);
        let next_event = wake_at
            .min(self.refresher.due_at)
            .min(room_at.unwrap_or(Cycle::NEVER));
        self.next_event = next_event.max(last + 1);
        last
    }

    /// Returns when the first of them wakes, and when the mapped request finds room.
    #[inline(never)]
    fn tick_channels(
        &mut self,
        now: Cycle,
        emit: &mut impl FnMut(Command),
    ) -> (Cycle, Option<Cycle>) {
        let mut wake_at = Cycle::NEVER;
        for channel in &mut self.channels {
            if now >= channel.wake_at {
                channel.run(now, now, false, &self.registers, emit);
            }
            wake_at = wake_at.min(channel.wake_at);
            self.responses.expect(channel.transfers.done_at());
        }
        let room_at =
            |entry: &Entry<P>| self.channels[usize::from(entry.location.channel)].room_at();
        (wake_at, self.mapped.as_ref().map(room_at))
    }

    fn tick_device_ports(&mut self, now: Cycle, read_data: &[Option<u128>]) {
        for (index, channel) in self.channels.iter_mut().enumerate().filter(|_| P::IS_REAL) {
            if let Some(&Some(data)) = read_data.get(index) {
                channel.transfers.capture(now, data);
                self.responses.expect(channel.transfers.done_at());
            }
            if channel.is_using_pins(now + 1) {
                self.next_event = now + 1;
            }
        }
    }

    fn tick_registers(&mut self, now: Cycle, access: Option<RegisterAccess>) {
        if self.has_new_registers {
            for channel in &mut self.channels {
                channel.load_timeouts(now, &self.registers);
            }
        }
        if self.has_new_registers || access.is_some() {
            self.next_event = now + 1;
        }
        self.has_new_registers = access.is_some_and(|access| access.write.is_some());
        if let Some(access) = access {
            self.register_data = self.registers.access(access);
        }
    }

    #[cold]
    fn tick_before_ready(&mut self, now: Cycle, access: Option<RegisterAccess>) {
        let is_finished = self.init.tick(now, &self.registers);
        self.tick_registers(now, access);
        if !is_finished {
            self.next_event = self.init.next_event(now + 1, &self.registers);
            self.has_new_registers = false;
        } else {
            let (first, sizes) = (now + 1, self.parameters);
            self.registers.set_ready();
            (self.request_ready_at, self.next_event) = (first, first);
            self.map = AddressMap::new(&self.registers, sizes.channels());
            self.refresher.start(first, &self.registers);
            self.channels.extend(
                (0..sizes.channels() as u8)
                    .map(|index| Channel::new(index, first, sizes.queue_depth(), &self.registers)),
            );
        }
    }

    /// The first cycle after the last tick in which one with no active input would change anything.
    ///
    /// With a real payload, that includes every cycle in which a device must see the pins.
    #[inline]
    pub fn next_event(&self) -> Cycle {
        self.next_event
    }
}
