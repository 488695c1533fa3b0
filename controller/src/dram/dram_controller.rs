//! The top: one request port and one response port, shared by all channels.

use super::channel::Channel;
use super::init::Init;
use super::queue::Entry;
use super::rank::RankPhase;
use super::refresher::Refresher;
use super::response_port::ResponsePort;
use super::{AddressMap, ChannelState, MAX_CHANNELS, MAX_RANKS, Pins, Register, Registers};
use crate::common::slots::MAX_SLOTS;
use crate::{Command, Cycle, Payload, RegisterAccess, Request, Response};

/// The sizes that the Verilog takes as parameters. All else is in [`Register`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parameters {
    channels: usize,
    ranks: usize,
    queue_depth: usize,
}

impl Parameters {
    /// `None` unless there are 1, 2, 4 or 8 channels, 1 to 16 ranks and 2 to 64 queue entries.
    pub fn new(channels: usize, ranks: usize, queue_depth: usize) -> Option<Self> {
        let is_legal = channels.is_power_of_two()
            && channels <= MAX_CHANNELS
            && (1..=MAX_RANKS).contains(&ranks)
            && (2..=MAX_SLOTS).contains(&queue_depth);
        is_legal.then_some(Self {
            channels,
            ranks,
            queue_depth,
        })
    }

    /// `CHANNELS`.
    pub fn channels(self) -> usize {
        self.channels
    }

    /// `RANKS`: the most that [`Register::Ranks`] can populate.
    pub fn ranks(self) -> usize {
        self.ranks
    }

    /// `QUEUE_DEPTH`, for each channel.
    pub fn queue_depth(self) -> usize {
        self.queue_depth
    }
}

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

/// All that decides an idle controller's future, with times relative to the present.
///
/// If two phases one refresh interval apart are equal, that interval repeats until the next
/// request, register access or timeout.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdlePhase {
    refresher: (u64, usize, u32),
    ranks: Vec<RankPhase>,
    next_timeout: Cycle,
}

impl IdlePhase {
    /// The cycle in which a rank's next idle timeout runs out.
    pub fn next_timeout(&self) -> Cycle {
        self.next_timeout
    }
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
    responses: ResponsePort,
    next_event: Cycle,
}

impl<P: Payload> Controller<P> {
    /// A controller whose registers are all zero.
    pub fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            registers: Registers::new(parameters.ranks),
            register_data: 0,
            has_new_registers: false,
            init: Init::new(),
            map: AddressMap::default(),
            refresher: Refresher::stopped(),
            channels: Vec::with_capacity(parameters.channels),
            mapped: None,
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
        match &self.mapped {
            Some(entry) => self.channels[usize::from(entry.location.channel)].room_at(),
            None if self.is_ready() => Cycle(0),
            None => Cycle::NEVER,
        }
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
    pub fn tick(&mut self, now: Cycle, inputs: &Inputs<'_, P>, emit: &mut impl FnMut(Command)) {
        if !self.is_ready() {
            return self.tick_before_ready(now, inputs.register);
        }
        if now >= self.request_ready_at() {
            if let Some(entry) = &self.mapped {
                let channel = &mut self.channels[usize::from(entry.location.channel)];
                channel.admit(now, entry, &self.registers);
            }
            self.mapped = inputs.request.map(|request| Entry {
                location: self.map.locate(request.line_address),
                id: request.id,
                is_write: request.is_write,
                payload: request.payload,
            });
        }

        let due = self.refresher.tick(now, &self.registers);
        let mut next_event = self.refresher.due_at;
        for (index, channel) in self.channels.iter_mut().enumerate() {
            if now >= channel.wake_at {
                channel.tick(now, &mut self.responses, &self.registers, emit);
            }
            if let Some(rank) = due {
                channel.owe_refresh(now, rank);
            }
            next_event = next_event.min(channel.wake_at);
            if P::IS_REAL {
                if let Some(&Some(data)) = inputs.read_data.get(index) {
                    channel.transfers.capture(now, data);
                    self.responses.expect(channel.transfers.done_at());
                }
                if channel.is_using_pins(now + 1) {
                    next_event = now;
                }
            }
        }
        if self.mapped.is_some() {
            next_event = next_event.min(self.request_ready_at());
        }
        self.next_event = next_event.max(now + 1);

        if self.has_new_registers || inputs.register.is_some() {
            self.tick_registers(now, inputs.register);
        }
    }

    #[cold]
    fn tick_registers(&mut self, now: Cycle, access: Option<RegisterAccess>) {
        if self.has_new_registers {
            for channel in &mut self.channels {
                channel.load_timeouts(now, &self.registers);
            }
        }
        self.next_event = now + 1;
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
            self.map = AddressMap::new(&self.registers, sizes.channels);
            self.refresher.start(first, &self.registers);
            self.channels.extend(
                (0..sizes.channels as u8)
                    .map(|index| Channel::new(index, first, sizes.queue_depth, &self.registers)),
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

    /// Clocks between a rank's refreshes: the period of an idle controller.
    pub fn idle_period(&self) -> u64 {
        self.registers[Register::TRefi].into()
    }

    /// The phase in cycle `now`, if no request is under way and no command is in the pipeline.
    pub fn idle_phase(&self, now: Cycle) -> Option<IdlePhase> {
        let is_busy = self.mapped.is_some() || self.has_new_registers;
        if is_busy || !self.is_ready() {
            return None;
        }
        let mut ranks = Vec::new();
        for channel in &self.channels {
            channel.add_phases(now, &mut ranks)?;
        }
        Some(IdlePhase {
            refresher: self.refresher.phase(now),
            ranks,
            next_timeout: (self
                .channels
                .iter()
                .map(|channel| channel.next_timeout(now)))
            .min()?,
        })
    }

    /// Jumps from cycle `now` over `periods` repeats of an idle period. See [`IdlePhase`].
    pub fn skip_idle_periods(&mut self, now: Cycle, periods: u64) {
        let clocks = periods * self.idle_period();
        self.refresher.due_at += clocks;
        self.next_event = now + clocks;
        for channel in &mut self.channels {
            channel.skip(now, clocks);
        }
    }
}
