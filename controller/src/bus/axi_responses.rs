//! The registers behind the controller's response port.
//!
//! A line is copied in parts while the port holds it, and the response is taken with the last part.

use crate::{Line, Response};

#[derive(Clone, Debug)]
pub(super) struct Responses {
    last_part: usize,
    part: usize,
    /// The response that was taken in the last cycle.
    pub(super) taken: Option<Response<Line>>,
}

impl Responses {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            last_part: Line::BYTES / lanes.max(Line::BEAT_BYTES) - 1,
            part: 0,
            taken: None,
        }
    }

    pub(super) fn is_ready(&self) -> bool {
        self.part == self.last_part
    }

    pub(super) fn answered(&self, is_write: bool) -> Option<u16> {
        let response = self.taken.as_ref()?;
        (response.is_write == is_write).then_some(response.id)
    }

    pub(super) fn tick(&mut self, offered: Option<Response<Line>>) {
        self.taken = offered.filter(|_| self.is_ready());
        self.part = match offered {
            None => self.part,
            Some(_) if self.is_ready() => 0,
            Some(response) if response.is_write => self.last_part,
            Some(_) => self.part + 1,
        };
    }
}
