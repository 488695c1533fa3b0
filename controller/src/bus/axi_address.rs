//! An address channel, AW or AR: registers each burst and decides its response.

use super::axi_slave_pkg::{Beat, LINE_BYTES, PAGE_BYTES};
use super::{Buffer, Burst, BurstKind, Resp};

#[derive(Clone, Debug)]
pub(super) struct Address {
    lanes: usize,
    held: Option<Burst>,
    checked: Option<Beat>,
    bursts: Buffer<Beat>,
}

impl Address {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            lanes,
            held: None,
            checked: None,
            bursts: Buffer::new(),
        }
    }

    pub(super) fn is_ready(&self) -> bool {
        !self.bursts.is_full()
    }

    pub(super) fn burst(&self) -> Option<Beat> {
        self.bursts.front().copied()
    }

    pub(super) fn tick(&mut self, offered: Option<Burst>, is_wanted: bool, capacity_pages: u32) {
        let is_ready = self.is_ready();
        if is_wanted && !self.bursts.is_empty() {
            self.bursts.pop();
        }
        if is_ready {
            if let Some(beat) = self.checked {
                self.bursts.push(beat);
            }
            self.checked = self.held.map(|it| self.first_beat(it, capacity_pages));
            self.held = offered;
        }
    }

    fn first_beat(&self, burst: Burst, capacity_pages: u32) -> Beat {
        let page = burst.address / u64::from(PAGE_BYTES);
        let offset = burst.address as u32 % PAGE_BYTES;
        let bytes = 1 << (burst.size % 8);
        let size_mask = (bytes - 1) % LINE_BYTES;
        let span = u32::from(burst.len) * bytes;
        let (step_mask, is_legal) = match burst.kind {
            BurstKind::Fixed => (0, burst.len < 16),
            BurstKind::Incr => (PAGE_BYTES - 1, offset + span < PAGE_BYTES),
            BurstKind::Wrap => (
                span % PAGE_BYTES,
                matches!(burst.len, 1 | 3 | 7 | 15) && offset & size_mask == 0,
            ),
            BurstKind::Reserved => (0, false),
        };
        let resp = if page >= u64::from(capacity_pages) {
            Resp::DecodeError
        } else if !is_legal || bytes as usize > self.lanes {
            Resp::SlaveError
        } else {
            Resp::Okay
        };
        Beat {
            id: burst.id,
            page: page as u32,
            resp,
            more_beats: burst.len,
            size_mask,
            step_mask,
            offset,
        }
    }
}
