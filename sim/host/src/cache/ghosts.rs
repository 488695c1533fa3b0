//! A memory of blocks that are not cached.

use hashbrown::HashTable;

use super::BlockKey;

/// The keys that were last put in, up to a fixed number of them, each with a value.
pub(super) struct Ghosts<V> {
    /// Grows to `capacity`, and is then overwritten in turn.
    ring: Vec<(BlockKey, V)>,
    capacity: usize,
    oldest: usize,
    /// The places in the ring whose keys have not been taken out.
    index: HashTable<u32>,
}

impl<V: Copy> Ghosts<V> {
    pub(super) fn new(capacity: usize) -> Self {
        Self {
            ring: Vec::new(),
            capacity: capacity.max(1),
            oldest: 0,
            index: HashTable::new(),
        }
    }

    pub(super) fn contains(&self, key: BlockKey) -> bool {
        let holds_key = |&place: &u32| self.ring[place as usize].0 == key;
        self.index.find(key.hashed(), holds_key).is_some()
    }

    pub(super) fn take(&mut self, key: BlockKey) -> Option<V> {
        let holds_key = |&place: &u32| self.ring[place as usize].0 == key;
        let (place, _) = self
            .index
            .find_entry(key.hashed(), holds_key)
            .ok()?
            .remove();
        Some(self.ring[place as usize].1)
    }

    /// Puts in a key that is not there.
    pub(super) fn push(&mut self, key: BlockKey, value: V) {
        let place = if self.ring.len() < self.capacity {
            self.ring.push((key, value));
            self.ring.len() - 1
        } else {
            let place = self.oldest;
            self.oldest = (place + 1) % self.capacity;
            let (forgotten, _) = std::mem::replace(&mut self.ring[place], (key, value));
            let is_place = |&other: &u32| other as usize == place;
            if let Ok(entry) = self.index.find_entry(forgotten.hashed(), is_place) {
                entry.remove();
            }
            place
        };
        let rehash = |&other: &u32| self.ring[other as usize].0.hashed();
        self.index.insert_unique(key.hashed(), place as u32, rehash);
    }
}
