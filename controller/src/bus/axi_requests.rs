//! The register before the controller's request port, at which reads and writes take turns.

use crate::{Line, Request};

#[derive(Clone, Debug, Default)]
pub(super) struct Requests {
    pub(super) is_valid: bool,
    pub(super) request: Request<Line>,
    pub(super) read_ready: bool,
    pub(super) write_ready: bool,
    is_writes_turn: bool,
}

impl Requests {
    /// `read` is a slot and a line address.
    pub(super) fn tick(
        &mut self,
        read: Option<(u16, u32)>,
        write: Option<Request<Line>>,
        request_ready: bool,
    ) {
        self.is_valid &= !request_ready;
        if let Some((id, line_address)) = read.filter(|_| self.read_ready) {
            self.request = Request {
                id,
                line_address,
                is_write: false,
                ..self.request
            };
            self.is_valid = true;
        }
        if let Some(request) = write.filter(|_| self.write_ready) {
            (self.request, self.is_valid) = (request, true);
        }

        // The turn stays where it is until the other side waits.
        self.is_writes_turn = match self.is_writes_turn {
            true => read.is_none() || write.is_some() && !self.write_ready,
            false => write.is_some() && (read.is_none() || self.read_ready),
        };
        self.read_ready = !self.is_valid && !self.is_writes_turn;
        self.write_ready = !self.is_valid && self.is_writes_turn;
    }
}
