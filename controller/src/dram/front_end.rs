//! The top of either controller: the registers, initialisation, the refresh clock, and one request
//! port and one response port for all channels.

mod channel;
mod idle;

use super::channel::BusChannel;
use super::init::Init;
use super::queue::Entry;
use super::refresher::Refresher;
use super::response_port::ResponsePort;
use super::sequencer::Sequencer;
use super::{AddressMap, ChannelState, Parameters, Pins, Register, Registers};
use crate::fbdimm::LinkStatus;
use crate::{Command, Cycle, Inputs, Payload, RegisterAccess, Request, Response};
pub use channel::Channel;
pub use idle::IdlePhase;

/// A controller, just out of reset; by default `dram_controller`. Cycles count from there.
///
/// It must be ticked in every cycle in which an input is active, and in every cycle that
/// [`Self::next_event`] names. Ticking it in the others changes nothing.
#[derive(Clone, Debug)]
pub struct Controller<P, C = BusChannel<P>> {
    parameters: Parameters,
    registers: Registers,
    register_data: u32,
    /// Whether the last tick wrote a register, which the ranks have yet to see.
    has_new_registers: bool,
    init: Init,
    map: AddressMap,
    refresher: Refresher,
    idle_stride: u64,
    is_ready: bool,
    pub(crate) channels: Vec<C>,
    mapped: Option<Entry<P>>,
    request_ready_at: Cycle,
    responses: ResponsePort,
    next_event: Cycle,
}

impl<P: Payload, C: Channel<P>> Controller<P, C> {
    /// A controller whose registers are all zero.
    pub fn new(parameters: Parameters) -> Self {
        let registers = Registers::new(parameters, C::writable_bits);
        let channels =
            (0..parameters.channels() as u8).map(|index| C::new(index, parameters, &registers));
        Self {
            parameters,
            channels: channels.collect(),
            registers,
            register_data: 0,
            has_new_registers: false,
            init: Init::new(C::INIT_SLACK),
            map: AddressMap::default(),
            refresher: Refresher::stopped(),
            idle_stride: 1,
            is_ready: false,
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
        self.is_ready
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

    /// One DDR2 bus in cycle `now`. Buses count through the channels: see [`Parameters::buses`].
    ///
    /// Behind an AMB, it takes a real payload to see them.
    pub fn pins(&self, now: Cycle, bus: usize) -> Pins {
        let buses = self.parameters.buses();
        let init = (!self.is_ready).then_some(&self.init);
        self.channels[bus / buses].pins(now, bus % buses, init, &self.registers)
    }

    /// The state of each channel's link; none for a plain DDR2 bus.
    pub fn links(&self) -> impl Iterator<Item = LinkStatus> {
        self.channels.iter().filter_map(C::link_status)
    }

    /// What a channel's status outputs will show in cycle `now + 1`, asked before the tick of `now`.
    pub fn next_state(&self, now: Cycle, channel: usize) -> ChannelState {
        if !self.is_ready {
            return ChannelState::default();
        }
        let due = self.refresher.rank_due(now);
        self.channels[channel].sequencer().next_state(now, due)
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
            self.tick_before_ready(now, inputs);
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
                channel.sequencer_mut().owe_refresh(now, rank);
            }
            self.next_event = now + 1;
        }
        if is_special {
            self.tick_device_ports(now, inputs);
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
        self.mapped = request.map(|request| self.entry(request));
    }

    /// Takes a request in cycle `now`, as if the tick of that cycle had been offered it.
    ///
    /// That tick must be over if it was due, and `now` not before [`Self::request_ready_at`].
    #[inline(always)]
    pub fn accept(&mut self, now: Cycle, request: &Request<P>) {
        debug_assert!(
            self.mapped.is_none() && (self.request_ready_at..self.next_event).contains(&now)
        );
        let entry = self.entry(request);
        let channel = &self.channels[usize::from(entry.location.channel)];
        self.request_ready_at = channel.sequencer().queue.room_at.max(now + 1);
        self.next_event = self.next_event.min(self.request_ready_at);
        self.mapped = Some(entry);
    }

    #[inline(always)]
    fn entry(&self, request: &Request<P>) -> Entry<P> {
        Entry {
            location: self.map.locate(request.line_address),
            id: request.id,
            is_write: request.is_write,
            payload: request.payload,
        }
    }

    /// A lone channel needs nothing from any other, so it can run on by itself until `until`.
    #[inline(always)]
    fn run_channels(&mut self, now: Cycle, until: Cycle, emit: &mut impl FnMut(Command)) -> Cycle {
        let mut last = now;
        let (wake_at, room_at) = if let [channel] = &mut self.channels[..] {
            if now >= channel.sequencer().wake_at {
                last = run_alone(
                    channel,
                    now,
                    until,
                    self.mapped.is_some(),
                    &self.registers,
                    emit,
                );
            }
            self.responses.expect(channel.done_at());
            let Sequencer { wake_at, queue, .. } = channel.sequencer();
            (*wake_at, self.mapped.as_ref().map(|_| queue.room_at))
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
            if now >= channel.sequencer().wake_at {
                channel.tick(now, &self.registers, emit);
            }
            wake_at = wake_at.min(channel.sequencer().wake_at);
            self.responses.expect(channel.done_at());
        }
        let room_at = |entry: &Entry<P>| {
            let channel = &self.channels[usize::from(entry.location.channel)];
            channel.sequencer().queue.room_at
        };
        (wake_at, self.mapped.as_ref().map(room_at))
    }

    fn tick_device_ports(&mut self, now: Cycle, inputs: &Inputs<'_, P>) {
        for channel in self.channels.iter_mut().filter(|_| P::IS_REAL) {
            if channel.tick_ports(now, inputs, &self.init, &mut self.registers) {
                self.next_event = now + 1;
            }
            self.responses.expect(channel.done_at());
        }
    }

    fn tick_registers(&mut self, now: Cycle, access: Option<RegisterAccess>) {
        if self.has_new_registers {
            self.refresher.interval = C::refresh_interval(&self.registers);
            self.idle_stride = C::idle_stride(self.refresher.interval.into(), &self.registers);
            for channel in &mut self.channels {
                channel.sequencer_mut().load_timeouts(now, &self.registers);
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
    fn tick_before_ready(&mut self, now: Cycle, inputs: &Inputs<'_, P>) {
        let is_finished = self.init.tick(now, &self.registers);
        self.next_event = Cycle::NEVER;
        self.tick_device_ports(now, inputs);
        self.tick_registers(now, inputs.register);
        let first = now + 1;
        self.next_event = (self.next_event).min(self.init.next_event(first, &self.registers));
        if !is_finished {
            return;
        }
        self.is_ready = true;
        self.registers.show(Register::Ready.address(), 1);
        (self.request_ready_at, self.next_event) = (first, first);
        self.map = AddressMap::new(&self.registers, self.parameters.channels());
        self.refresher.start(first, &self.registers);
        for (index, channel) in (0..).zip(&mut self.channels) {
            *channel.sequencer_mut() =
                Sequencer::new(index, first, self.parameters, &self.registers);
            channel.start(first, &self.init, &self.registers);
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

/// Ticks cycle `now`, and then the channel's own events before `until`. Returns the last cycle
/// ticked. It stops where it has room for a request that `is_awaited`, or needs a response taken.
#[inline(always)]
fn run_alone<P: Payload>(
    channel: &mut impl Channel<P>,
    mut now: Cycle,
    until: Cycle,
    is_awaited: bool,
    registers: &Registers,
    emit: &mut impl FnMut(Command),
) -> Cycle {
    loop {
        channel.tick(now, registers, emit);
        let Sequencer { wake_at, queue, .. } = channel.sequencer();
        let has_room = is_awaited && *wake_at >= queue.room_at;
        if has_room || *wake_at >= until || channel.is_full() {
            return now;
        }
        now = *wake_at;
    }
}
