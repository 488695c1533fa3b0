//! The storage devices, all called disks here. Each serves its queue one whole block at a time.
//!
//! A read is the platters' work and then a transfer into memory. A write is a transfer out of
//! memory and then the platters' work.

use twindimm_controller::Cycle;
use twindimm_memory::Config;
use twindimm_memory::config::Storage;

use super::agenda::{Agenda, Event};
use super::{Engine, Transfer};
use crate::cache::BlockKey;
use crate::os::Cause;
use crate::storage::{DeviceState, Meter, Queue, Usage};
use crate::time::Clock;

/// A block on its way to or from its disk.
#[derive(Clone, Copy, Debug)]
pub(super) struct Io {
    pub(super) key: BlockKey,
    pub(super) cause: Cause,
    pub(super) queued_at: Cycle,
}

#[derive(Debug)]
pub(super) struct Disk {
    index: u16,
    pub(super) name: String,
    pub(super) figures: Storage,
    command_clocks: u64,
    /// A seek and half a turn.
    positioning_clocks: u64,
    /// To read a block, and to write one.
    block_clocks: [u64; 2],
    fits_standby: bool,

    queue: Queue<(Io, Transfer)>,
    /// The place that needs no seek.
    head: Option<BlockKey>,
    /// When it began its latest block.
    pub(super) started_at: Cycle,
    pub(super) meter: Meter,
    pub(super) commands: u64,
    /// Those served, for each [`Cause`].
    pub(super) blocks: [u64; Cause::ALL.len()],
}

impl Disk {
    pub(super) fn new(index: u16, name: String, figures: Storage, config: &Config) -> Self {
        let (clock, block_size) = (Clock::new(config), config.buffer_cache.block_size);
        let half_turn_s = match figures.rpm {
            0.0 => 0.0,
            rpm => 30.0 / rpm,
        };
        Self {
            index,
            name,
            command_clocks: clock.clocks(figures.command_ms / 1e3),
            positioning_clocks: clock.clocks(figures.seek_ms / 1e3 + half_turn_s),
            block_clocks: [figures.read_mb_s, figures.write_mb_s]
                .map(|mb_s| clock.clocks(block_size as f64 / (mb_s * 1e6))),
            fits_standby: block_size <= figures.standby_bytes,
            queue: Queue::new((config.os.cluster_size / block_size) as usize),
            head: None,
            started_at: Cycle(0),
            meter: Meter::new(&figures, clock),
            commands: 0,
            blocks: Default::default(),
            figures,
        }
    }

    /// Queues the block at `place`. `transfer` says what this disk's engine must move.
    pub(super) fn submit(
        &mut self,
        place: BlockKey,
        io: Io,
        transfer: impl FnOnce(Engine) -> Transfer,
        agenda: &mut Agenda,
    ) {
        let access = (io, transfer(Engine::Disk(self.index)));
        self.queue
            .push(place, io.cause.is_write(), access, agenda.now);
        if self.queue.len() == 1 {
            self.meter.rest_until(agenda.now);
            match self.fits_standby && self.meter.is_in_standby() {
                true => self.start(agenda),
                false => self.wake_and_start(agenda),
            }
        }
    }

    /// It is ready for the first block of its queue.
    pub(super) fn start(&mut self, agenda: &mut Agenda) {
        self.started_at = agenda.now;
        if self.queue.first().starts_command() {
            self.queue.issued_at = agenda.now;
            self.commands += 1;
        }
        match self.queue.first().is_write {
            true => agenda.start(self.queue.first().access.1),
            false => self.spin(agenda),
        }
    }

    /// Its engine has moved the block. Returns the I/O, if that ends it.
    pub(super) fn moved(&mut self, agenda: &mut Agenda) -> Option<Io> {
        if self.queue.first().is_write {
            self.spin(agenda);
            return None;
        }
        self.finish(agenda)
    }

    /// Its platters have done their part. Returns the I/O, if that ends it.
    pub(super) fn spun(&mut self, agenda: &mut Agenda) -> Option<Io> {
        if self.queue.first().is_write {
            return self.finish(agenda);
        }
        agenda.start(self.queue.first().access.1);
        None
    }

    /// Whether it could take more work without one more spin-up.
    pub(super) fn is_awake_at(&self, now: Cycle) -> bool {
        match self.queue.len() {
            0 => self.meter.is_awake_at(now),
            _ => !self.meter.is_in_standby(),
        }
    }

    pub(super) fn usage(&self, now: Cycle, clock: Clock) -> Usage {
        let mut meter = self.meter.clone();
        match self.queue.len() {
            0 => meter.rest_until(now),
            _ => meter.book(self.serving_state(), now),
        }
        meter.usage(&self.figures, clock)
    }

    fn wake_and_start(&mut self, agenda: &mut Agenda) {
        let Some(ready_at) = self.meter.wake() else {
            return self.start(agenda);
        };
        (self.head, self.queue.issued_at) = (None, ready_at);
        agenda.schedule(ready_at, Event::Woken(self.index));
    }

    fn spin(&mut self, agenda: &mut Agenda) {
        let first = self.queue.first();
        let mut clocks = self.block_clocks[usize::from(first.is_write)];
        if first.starts_command() {
            clocks += self.command_clocks;
        }
        if self.head.replace(first.next_place()) != Some(first.place) {
            clocks += self.positioning_clocks;
        }
        agenda.schedule(agenda.now + clocks, Event::Spun(self.index));
    }

    fn finish(&mut self, agenda: &mut Agenda) -> Option<Io> {
        self.meter.book(self.serving_state(), agenda.now);
        let (io, _) = self.queue.pop()?.access;
        self.blocks[io.cause as usize] += 1;
        if self.queue.len() > 0 {
            self.wake_and_start(agenda);
        }
        Some(io)
    }

    fn serving_state(&self) -> DeviceState {
        match (self.meter.is_in_standby(), self.queue.first().is_write) {
            (false, false) => DeviceState::Read,
            (false, true) => DeviceState::Write,
            (true, false) => DeviceState::StandbyRead,
            (true, true) => DeviceState::StandbyWrite,
        }
    }
}
