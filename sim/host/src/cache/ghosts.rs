//! A memory of blocks that are not cached.

use hashbrown::hash_table::{Entry, HashTable};

use super::BlockKey;

/// The keys that were last put in, up to a fixed number of them, each with a value.
///
/// Older keys are ignored at once and cleared out in batches. One pass over the table is far
/// cheaper than a random access for each.
pub(super) struct Ghosts<V> {
    table: HashTable<Ghost<V>>,
    capacity: u32,
    /// It wraps, but no ghost stays long enough for that to matter.
    pushes: u32,
    pushes_until_clearing: u32,
}

/// The key is spelt out so that the count fits in its padding.
struct Ghost<V> {
    block: u64,
    device: u32,
    pushes_before: u32,
    value: V,
}

impl<V> Ghost<V> {
    fn key(&self) -> BlockKey {
        BlockKey {
            device: self.device,
            block: self.block,
        }
    }

    fn age(&self, pushes: u32) -> u32 {
        pushes.wrapping_sub(self.pushes_before)
    }
}

impl<V> Ghosts<V> {
    /// `capacity` is at most 2^31.
    pub(super) fn new(capacity: usize) -> Self {
        Self {
            table: HashTable::new(),
            capacity: capacity as u32,
            pushes: 0,
            pushes_until_clearing: capacity as u32,
        }
    }

    pub(super) fn take(&mut self, key: BlockKey) -> Option<V> {
        let entry = (self.table).find_entry(key.hashed(), |ghost| ghost.key() == key);
        let (ghost, _) = entry.ok()?.remove();
        (ghost.age(self.pushes) <= self.capacity).then_some(ghost.value)
    }

    /// Puts a key in unless it is there, and tells whether it did.
    pub(super) fn push(&mut self, key: BlockKey, value: V) -> bool {
        let rehash = |ghost: &Ghost<V>| ghost.key().hashed();
        let entry = (self.table).entry(key.hashed(), |ghost| ghost.key() == key, rehash);
        if let Entry::Occupied(old) = &entry
            && old.get().age(self.pushes) <= self.capacity
        {
            return false;
        }
        entry.insert(Ghost {
            block: key.block,
            device: key.device,
            pushes_before: self.pushes,
            value,
        });
        self.pushes = self.pushes.wrapping_add(1);
        if self.pushes_until_clearing == 0 {
            (self.table).retain(|ghost| ghost.age(self.pushes) <= self.capacity);
            self.pushes_until_clearing = self.capacity / 4 + 1;
        }
        self.pushes_until_clearing -= 1;
        true
    }
}
