//! A device's queue of blocks: first come, first served, but neighbours merge into one command.

use std::collections::VecDeque;

use twindimm_controller::Cycle;

use crate::cache::BlockKey;

/// A newcomer looks for its neighbour among this many of the last blocks, which bounds its work.
const SEARCHED_BLOCKS: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Queued<T> {
    /// Where it lies on the device.
    pub(crate) place: BlockKey,
    pub(crate) is_write: bool,
    pub(crate) access: T,
    /// The blocks before it in its command.
    position: usize,
}

impl<T> Queued<T> {
    pub(crate) fn starts_command(&self) -> bool {
        self.position == 0
    }

    /// The place that follows.
    pub(crate) fn next_place(&self) -> BlockKey {
        BlockKey {
            block: self.place.block + 1,
            ..self.place
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Queue<T> {
    /// The first is being served.
    blocks: VecDeque<Queued<T>>,
    blocks_per_command: usize,
    /// When the device takes the first block's command, which can grow until then.
    pub(crate) issued_at: Cycle,
}

impl<T> Queue<T> {
    pub(crate) fn new(blocks_per_command: usize) -> Self {
        Self {
            blocks: VecDeque::new(),
            blocks_per_command,
            issued_at: Cycle(0),
        }
    }

    pub(crate) fn push(&mut self, place: BlockKey, is_write: bool, access: T, now: Cycle) {
        let (index, position) = match self.command_to_join(place, is_write, now) {
            Some(last) => (last + 1, self.blocks[last].position + 1),
            None => (self.blocks.len(), 0),
        };
        let block = Queued {
            place,
            is_write,
            access,
            position,
        };
        self.blocks.insert(index, block);
    }

    pub(crate) fn len(&self) -> usize {
        self.blocks.len()
    }

    /// The block that is being served.
    pub(crate) fn first(&self) -> &Queued<T> {
        &self.blocks[0]
    }

    pub(crate) fn pop(&mut self) -> Option<Queued<T>> {
        self.blocks.pop_front()
    }

    /// The index of the last block of a command that `place` can extend.
    fn command_to_join(&self, place: BlockKey, is_write: bool, now: Cycle) -> Option<usize> {
        if self.blocks_per_command < 2 {
            return None;
        }
        let latest = self.blocks.iter().enumerate().rev().take(SEARCHED_BLOCKS);
        let (index, before) = latest
            // A block never overtakes another access to itself.
            .take_while(|(_, other)| other.place != place)
            .find(|(_, other)| other.next_place() == place && other.is_write == is_write)?;
        let is_under_way = before.position >= index && self.issued_at < now;
        let has_room = before.position + 1 < self.blocks_per_command;
        (has_room && !is_under_way).then_some(index)
    }
}
