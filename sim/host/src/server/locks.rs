//! Keeps the accesses to each frame in trace order. Only reads of a filled frame run together.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::JobId;
use crate::cache::Frame;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hold {
    Shared,
    Exclusive,
}

#[derive(Debug)]
struct Lock {
    hold: Hold,
    holders: u32,
    waiting: VecDeque<(JobId, Hold)>,
}

impl Lock {
    fn grant(&mut self, ready: &mut VecDeque<JobId>) {
        while let Some(&(job, hold)) = self.waiting.front()
            && (self.holders == 0 || (self.hold, hold) == (Hold::Shared, Hold::Shared))
        {
            self.waiting.pop_front();
            (self.hold, self.holders) = (hold, self.holders + 1);
            ready.push_back(job);
        }
    }
}

/// The frames in use. Each method adds the jobs that it lets go to `ready`.
#[derive(Debug, Default)]
pub(super) struct Locks(HashMap<Frame, Lock>);

impl Locks {
    pub(super) fn acquire(
        &mut self,
        frame: Frame,
        job: JobId,
        hold: Hold,
        ready: &mut VecDeque<JobId>,
    ) {
        match self.0.entry(frame) {
            Entry::Vacant(entry) => {
                entry.insert(Lock {
                    hold,
                    holders: 1,
                    waiting: VecDeque::new(),
                });
                ready.push_back(job);
            }
            Entry::Occupied(mut entry) => {
                entry.get_mut().waiting.push_back((job, hold));
                entry.get_mut().grant(ready);
            }
        }
    }

    /// A holder has only reading left to do.
    pub(super) fn share(&mut self, frame: Frame, ready: &mut VecDeque<JobId>) {
        if let Some(lock) = self.0.get_mut(&frame) {
            lock.hold = Hold::Shared;
            lock.grant(ready);
        }
    }

    pub(super) fn release(&mut self, frame: Frame, ready: &mut VecDeque<JobId>) {
        if let Entry::Occupied(mut entry) = self.0.entry(frame) {
            let lock = entry.get_mut();
            lock.holders -= 1;
            lock.grant(ready);
            if lock.holders == 0 {
                entry.remove();
            }
        }
    }
}
