//! What each byte may read as, while writes and reads overlap.

use foldhash::HashMap;

#[derive(Debug)]
pub(super) struct Scoreboard {
    blank: fn(u64) -> u8,
    /// By address: each write's number and its value, oldest first.
    bytes: HashMap<u64, Vec<(u64, u8)>>,
}

impl Scoreboard {
    pub(super) fn new(blank: fn(u64) -> u8) -> Self {
        Self {
            blank,
            bytes: HashMap::default(),
        }
    }

    pub(super) fn write(&mut self, number: u64, address: u64, value: u8) {
        self.bytes.entry(address).or_default().push((number, value));
    }

    /// For a read that began once `answered` writes had been answered: the value that those left,
    /// and that of any later write.
    pub(super) fn allowed(&self, address: u64, answered: u64) -> impl Iterator<Item = u8> {
        let writes = self.bytes.get(&address).map_or(&[][..], Vec::as_slice);
        let (earlier, later) = writes.split_at(writes.partition_point(|it| it.0 < answered));
        let settled = earlier.last().map_or((self.blank)(address), |it| it.1);
        [settled].into_iter().chain(later.iter().map(|it| it.1))
    }
}
