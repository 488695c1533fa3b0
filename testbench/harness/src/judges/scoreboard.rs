//! A plain map of what was written. A read must return what its line held when the read was taken.

use foldhash::HashMap;
use twindimm_controller::{Cycle, Line, Request, Response};

use super::Findings;

type Bytes = [u8; Line::BYTES];

#[derive(Clone, Debug, Default)]
pub(crate) struct Scoreboard {
    lines: HashMap<u32, Bytes>,
    /// By id: the line, and for a read what it must return.
    outstanding: HashMap<u16, (u32, Option<Bytes>)>,
    pub(crate) reads_checked: u64,
    pub(crate) findings: Findings,
}

impl Scoreboard {
    pub(crate) fn request(&mut self, request: &Request<Line>) {
        let address = request.line_address;
        let expected = if request.is_write {
            let stored = self.lines.entry(address).or_insert([0; Line::BYTES]);
            for (index, byte) in request.payload.bytes.into_iter().enumerate() {
                if request.payload.strobe >> index & 1 != 0 {
                    stored[index] = byte;
                }
            }
            None
        } else {
            Some(
                self.lines
                    .get(&address)
                    .copied()
                    .unwrap_or([0; Line::BYTES]),
            )
        };
        self.outstanding.insert(request.id, (address, expected));
    }

    pub(crate) fn response(&mut self, at: Cycle, response: &Response<Line>) {
        let id = response.id;
        let (line, expected) = match self.outstanding.remove(&id) {
            Some((line, expected)) if expected.is_none() == response.is_write => (line, expected),
            _ => {
                return self
                    .findings
                    .add(|| format!("cycle {at}: response {id} answers no such request"));
            }
        };
        let Some(expected) = expected else { return };
        self.reads_checked += 1;
        let found = response.payload.bytes;
        if found != expected
            && let Some(byte) = (0..Line::BYTES).find(|&byte| found[byte] != expected[byte])
        {
            let address = u64::from(line) * Line::BYTES as u64 + byte as u64;
            let (found, expected) = (found[byte], expected[byte]);
            self.findings.add(|| {
                format!(
                    "cycle {at}: the byte at {address:#x} reads {found:#04x}, not {expected:#04x}"
                )
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn request(id: u16, written: Option<(u8, u64)>) -> Request<Line> {
        let (byte, strobe) = written.unwrap_or_default();
        Request {
            id,
            line_address: 2,
            is_write: written.is_some(),
            payload: Line {
                bytes: [byte; 64],
                strobe,
            },
        }
    }

    fn read_of(id: u16, bytes: Bytes) -> Response<Line> {
        Response {
            id,
            payload: Line { bytes, strobe: 0 },
            ..Response::default()
        }
    }

    #[test]
    fn a_read_must_return_what_was_written_before_it_was_taken() {
        let mut merged = [0x11; 64];
        merged[3] = 0x22;
        let mut scoreboard = Scoreboard::default();
        scoreboard.request(&request(0, Some((0x11, u64::MAX))));
        scoreboard.request(&request(1, Some((0x22, 1 << 3))));
        scoreboard.request(&request(2, None));
        scoreboard.request(&request(3, None));
        scoreboard.request(&request(4, Some((0x33, u64::MAX))));

        scoreboard.response(Cycle(7), &read_of(2, merged));
        assert_eq!(scoreboard.findings.count, 0);
        scoreboard.response(Cycle(9), &read_of(3, [0x11; 64]));
        assert_eq!(
            scoreboard.findings.messages,
            ["cycle 9: the byte at 0x83 reads 0x11, not 0x22"]
        );
        assert_eq!(scoreboard.reads_checked, 2);
    }

    #[test]
    fn a_second_response_or_one_of_the_wrong_kind_is_an_error() {
        let mut scoreboard = Scoreboard::default();
        scoreboard.request(&request(0, None));
        scoreboard.request(&request(1, Some((1, 1))));
        for id in [0, 0, 1] {
            scoreboard.response(Cycle(1), &read_of(id, [0; 64]));
        }
        assert_eq!(scoreboard.findings.count, 2);
    }
}
