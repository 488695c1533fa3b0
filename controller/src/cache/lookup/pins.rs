//! What each of the lookup's steps asks of the SRAM's tags.

use super::{Lookup, LookupStep};
use crate::Cycle;
use crate::cache::{TagAccess, Ways};

impl Lookup {
    /// The access of cycle `now`, which is ticked next.
    pub(in crate::cache) fn sram_access(&self, now: Cycle) -> TagAccess {
        let set = &self.table.sets[self.set()];
        let access = match self.step {
            LookupStep::Idle | LookupStep::Compare => None,
            LookupStep::Read => Some(self.reading(self.first_block())),
            LookupStep::Merge => self.gathering(set.remote & set.valid),
            LookupStep::Gather => self.gathering(self.tags.remote & (self.tags.remote - 1)),
            LookupStep::Decide => {
                (self.taken_way().filter(|_| now >= self.decides_at)).map(|way| {
                    let mut access = self.writing(self.first_block() + way);
                    if (set.paired & !set.remote) >> way & 1 != 0 {
                        access.written_ways |= self.writing(self.partner(way)).written_ways;
                    }
                    access
                })
            }
            LookupStep::Partner => self.way.map(|way| self.writing(self.partner(way))),
        };
        access.unwrap_or_default()
    }

    fn partner(&self, way: usize) -> usize {
        self.table.pairs[self.first_block() + way].partner as usize
    }

    fn gathering(&self, remote: Ways) -> Option<TagAccess> {
        (remote != 0).then(|| self.reading(self.partner(remote.trailing_zeros() as usize)))
    }

    fn reading(&self, block: usize) -> TagAccess {
        TagAccess::reading(self.parameters, block)
    }

    fn writing(&self, block: usize) -> TagAccess {
        TagAccess::writing(self.parameters, block, self.tag())
    }
}
