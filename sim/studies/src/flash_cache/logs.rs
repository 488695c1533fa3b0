//! Which pages the flash holds.
//!
//! Flash cannot be overwritten, so each region is a circular log: a write goes to its head and
//! pushes out its oldest slot. That wears all slots alike and leaves no garbage to collect.

use std::collections::VecDeque;

use super::traffic::{Event, Traffic};

pub(super) const MAIN: usize = 0;
pub(super) const HOT: usize = 1;

/// The shape of a cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    /// The pages of the main log and of the hot one. Either may have none.
    pub pages: [u64; 2],
    /// The reads from the main log that move a page to the hot one.
    pub hot_reads: u32,
    /// Whether a write replaces the page's old copy, as PCM's can.
    pub writes_in_place: bool,
}

/// What a cache did after the warm-up. The pairs are for the main log and the hot one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Pages found.
    pub hits: [u64; 2],
    /// Pages programmed.
    pub writes: [u64; 2],
    /// Pages read only to move them out of the hot log.
    pub demotions: u64,
    /// Pages read from disk.
    pub misses: u64,
    /// Requests with at least one miss.
    pub seeks: u64,
}

impl Layout {
    /// Runs `traffic` through an empty cache of this shape.
    pub fn replay(self, traffic: &Traffic) -> Counts {
        let mut logs = Logs {
            layout: self,
            slots: Default::default(),
            appended: [0; 2],
            places: vec![None; traffic.pages],
            counts: Counts::default(),
        };
        logs.run(&traffic.warm_up);
        logs.run(&traffic.measured)
    }
}

/// Where a page's valid copy lies.
#[derive(Clone, Copy)]
struct Place {
    is_hot: bool,
    /// How many slots its log had appended before it.
    serial: u32,
    reads: u8,
}

struct Logs {
    layout: Layout,
    /// The page in each slot, valid or stale, from the oldest.
    slots: [VecDeque<u32>; 2],
    appended: [u32; 2],
    places: Vec<Option<Place>>,
    counts: Counts,
}

impl Logs {
    fn run(&mut self, events: &[Event]) -> Counts {
        let mut has_sought = false;
        for &event in events {
            match event {
                Event::Request => has_sought = false,
                Event::Write(page) => self.write(page),
                Event::Read(page) if self.places[page as usize].is_some() => self.hit(page),
                Event::Read(page) => {
                    self.counts.misses += 1;
                    self.counts.seeks += u64::from(!has_sought);
                    has_sought = true;
                    self.write(page);
                }
            }
        }
        std::mem::take(&mut self.counts)
    }

    fn hit(&mut self, page: u32) {
        let place = self.places[page as usize].as_mut().expect("it is cached");
        self.counts.hits[usize::from(place.is_hot)] += 1;
        place.reads = place.reads.saturating_add(1);
        let has_become_hot = !place.is_hot && u32::from(place.reads) >= self.layout.hot_reads;
        if has_become_hot && self.layout.pages[HOT] > 0 {
            self.append(HOT, page);
        }
    }

    /// A page stays in its log, and a new one enters the main log if there is one.
    fn write(&mut self, page: u32) {
        let log = self.places[page as usize].map(|place| usize::from(place.is_hot));
        match log {
            Some(log) if self.layout.writes_in_place => self.counts.writes[log] += 1,
            Some(log) => self.append(log, page),
            None if self.layout.pages[MAIN] > 0 => self.append(MAIN, page),
            None => self.append(HOT, page),
        }
    }

    fn append(&mut self, log: usize, page: u32) {
        self.places[page as usize] = Some(Place {
            is_hot: log == HOT,
            serial: self.appended[log],
            reads: 0,
        });
        self.slots[log].push_back(page);
        self.appended[log] += 1;
        self.counts.writes[log] += 1;
        if self.slots[log].len() as u64 > self.layout.pages[log] {
            self.reclaim_oldest(log);
        }
    }

    fn reclaim_oldest(&mut self, log: usize) {
        let serial = self.appended[log] - self.slots[log].len() as u32;
        let page = self.slots[log].pop_front().expect("the log is overfull");
        let is_here = |it: &mut Place| (usize::from(it.is_hot), it.serial) == (log, serial);
        let was_valid = self.places[page as usize].take_if(is_here).is_some();
        if was_valid && log == HOT && self.layout.pages[MAIN] > 0 {
            self.counts.demotions += 1;
            self.append(MAIN, page);
        }
    }
}
