//! The disks. Each serves its queue in order, one whole block at a time.
//!
//! A read is the platters' work and then a transfer into memory. A write is a transfer out of
//! memory and then the platters' work.

use std::collections::VecDeque;

use twindimm_controller::Cycle;
use twindimm_memory::Config;

use super::agenda::{Agenda, Event};
use super::{Engine, Transfer};
use crate::cache::BlockKey;
use crate::time::clock_hz;

#[derive(Clone, Debug, Default)]
struct Disk {
    /// Each access's place on this disk and its transfer. The first is being served.
    queue: VecDeque<(BlockKey, Transfer)>,
    /// The place that needs no seek.
    head: Option<BlockKey>,
    started_at: Cycle,
}

#[derive(Debug)]
pub(super) struct Disks {
    disks: Vec<Disk>,
    /// `None` where a device lies on one disk.
    stripe_blocks: Option<u64>,
    /// A seek and half a turn.
    positioning_clocks: u64,
    block_clocks: u64,
    /// Summed over the disks.
    pub(super) busy_clocks: u64,
}

impl Disks {
    pub(super) fn new(config: &Config) -> Self {
        let (disks, block_size) = (&config.disks, config.buffer_cache.block_size);
        let clocks = |seconds: f64| (seconds * clock_hz(config)).round() as u64;
        Self {
            disks: vec![Disk::default(); disks.count as usize],
            stripe_blocks: (disks.stripe_size > 0).then(|| (disks.stripe_size / block_size).max(1)),
            positioning_clocks: clocks(disks.seek_ms / 1e3 + 30.0 / disks.rpm),
            block_clocks: clocks(block_size as f64 / (disks.transfer_mb_s * 1e6)),
            busy_clocks: 0,
        }
    }

    /// Queues a block's access. `transfer` says what the engine of the block's disk must move.
    pub(super) fn submit(
        &mut self,
        key: BlockKey,
        transfer: impl FnOnce(Engine) -> Transfer,
        agenda: &mut Agenda,
    ) {
        let (disk, place) = self.locate(key);
        let queue = &mut self.disks[disk].queue;
        queue.push_back((place, transfer(Engine::Disk(disk as u16))));
        if queue.len() == 1 {
            self.start(disk, agenda);
        }
    }

    /// A disk's engine has moved its block.
    pub(super) fn moved(&mut self, disk: usize, agenda: &mut Agenda) {
        match self.transfer(disk).is_into_memory {
            true => self.finish(disk, agenda),
            false => self.spin(disk, agenda),
        }
    }

    /// A disk's platters have done their part.
    pub(super) fn spun(&mut self, disk: usize, agenda: &mut Agenda) {
        let transfer = self.transfer(disk);
        match transfer.is_into_memory {
            true => agenda.start(transfer),
            false => self.finish(disk, agenda),
        }
    }

    /// A block's disk, and its place among that device's blocks there.
    fn locate(&self, key: BlockKey) -> (usize, BlockKey) {
        let count = self.disks.len() as u64;
        let (stripe, block) = match self.stripe_blocks {
            None => (0, key.block),
            Some(blocks) => {
                let stripe = key.block / blocks;
                (stripe, stripe / count * blocks + key.block % blocks)
            }
        };
        let disk = (u64::from(key.device) + stripe) % count;
        (disk as usize, BlockKey { block, ..key })
    }

    fn transfer(&self, disk: usize) -> Transfer {
        self.disks[disk].queue[0].1
    }

    fn start(&mut self, disk: usize, agenda: &mut Agenda) {
        self.disks[disk].started_at = agenda.now;
        let transfer = self.transfer(disk);
        match transfer.is_into_memory {
            true => self.spin(disk, agenda),
            false => agenda.start(transfer),
        }
    }

    fn spin(&mut self, disk: usize, agenda: &mut Agenda) {
        let Disk { queue, head, .. } = &mut self.disks[disk];
        let place = queue[0].0;
        let next = BlockKey {
            block: place.block + 1,
            ..place
        };
        let is_sequential = head.replace(next) == Some(place);
        let positioning = if is_sequential {
            0
        } else {
            self.positioning_clocks
        };
        agenda.schedule(
            agenda.now + positioning + self.block_clocks,
            Event::Spun(disk as u16),
        );
    }

    fn finish(&mut self, disk: usize, agenda: &mut Agenda) {
        let Disk {
            queue, started_at, ..
        } = &mut self.disks[disk];
        self.busy_clocks = self.busy_clocks.saturating_add(agenda.now - *started_at);
        queue.pop_front();
        if !queue.is_empty() {
            self.start(disk, agenda);
        }
    }
}
