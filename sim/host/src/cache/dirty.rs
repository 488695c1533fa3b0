//! The dirty frames, in the order in which they became dirty.

use foldhash::HashMap;

use super::Frame;
use super::lists::{FrameList, FrameLists};

pub(super) struct Dirty {
    all: FrameList,
    count: usize,
    /// By frame.
    since_ns: Vec<u64>,
    /// Kept from the first time that it is asked for, so that a host that never asks pays nothing.
    by_device: Option<ByDevice>,
}

struct ByDevice {
    lists: FrameLists,
    list_of_device: HashMap<u32, u32>,
}

impl ByDevice {
    fn push(&mut self, frame: Frame, device: u32) {
        let list = self.list_of_device.entry(device);
        let list = *list.or_insert_with(|| self.lists.add_list());
        self.lists.push_back(list, frame);
    }
}

impl Dirty {
    pub(super) fn new(frames: usize) -> Self {
        Self {
            all: FrameList::new(frames),
            count: 0,
            since_ns: vec![0; frames],
            by_device: None,
        }
    }

    #[inline]
    pub(super) fn push(&mut self, frame: Frame, device: u32, now_ns: u64) {
        self.all.push_back(frame);
        self.count += 1;
        self.since_ns[frame.index()] = now_ns;
        if let Some(by_device) = &mut self.by_device {
            by_device.push(frame, device);
        }
    }

    #[inline]
    pub(super) fn remove(&mut self, frame: Frame) {
        self.all.remove(frame);
        self.count -= 1;
        if let Some(by_device) = &mut self.by_device {
            by_device.lists.remove(frame);
        }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn since_ns(&self, frame: Frame) -> u64 {
        self.since_ns[frame.index()]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Frame> + '_ {
        self.all.iter()
    }

    pub(super) fn oldest_of(
        &mut self,
        device: u32,
        device_of: impl Fn(Frame) -> u32,
    ) -> Option<Frame> {
        let by_device = self.by_device.get_or_insert_with(|| {
            let mut by_device = ByDevice {
                lists: FrameLists::new(self.since_ns.len(), 0),
                list_of_device: HashMap::default(),
            };
            for frame in self.all.iter() {
                by_device.push(frame, device_of(frame));
            }
            by_device
        });
        let list = *by_device.list_of_device.get(&device)?;
        by_device.lists.front(list)
    }
}
