//! Watches an AXI4 slave: its handshakes, the order and codes of its responses, and every byte.
//!
//! It asks for more order than AXI4 does, as our slave promises it: all reads are answered in their
//! order, and all writes take effect and are answered in theirs, whatever their ids.

use std::collections::VecDeque;

use twindimm_controller::bus::{
    AxiInputs, AxiOutputs, Burst, ReadBeat, Resp, WriteBeat, WriteResponse,
};

use super::bursts;
use super::scoreboard::Scoreboard;
use crate::Fault;
use crate::FaultKind::{Data, Protocol};

#[derive(Clone, Copy, Debug)]
struct Open {
    burst: Burst,
    resp: Resp,
    beats_done: u64,
    /// A write's own number; for a read, how many writes had been answered as it began.
    writes_before: u64,
    has_wrong_last: bool,
}

#[derive(Debug)]
pub(crate) struct AxiJudge {
    pub(crate) capacity_pages: u32,
    /// Transfers on B and R so far.
    pub(crate) answered: u64,
    lanes: usize,
    scoreboard: Scoreboard,
    /// The responses that the last clock left waiting.
    held: AxiOutputs,
    reads: VecDeque<Open>,
    /// The writes that still lack data, and the data that still lacks a write.
    writes: VecDeque<Open>,
    early_data: VecDeque<WriteBeat>,
    due: VecDeque<WriteResponse>,
    writes_begun: u64,
    writes_answered: u64,
}

impl AxiJudge {
    pub(crate) fn new(lanes: usize, blank: fn(u64) -> u8) -> Self {
        Self {
            capacity_pages: 0,
            answered: 0,
            lanes,
            scoreboard: Scoreboard::new(blank),
            held: AxiOutputs::default(),
            reads: VecDeque::new(),
            writes: VecDeque::new(),
            early_data: VecDeque::new(),
            due: VecDeque::new(),
            writes_begun: 0,
            writes_answered: 0,
        }
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.reads.is_empty() && self.writes_answered == self.writes_begun
    }

    /// Responses come first, as each must follow its burst by at least a clock.
    pub(crate) fn clock(&mut self, master: &AxiInputs, slave: &AxiOutputs) -> Result<(), Fault> {
        if self.held.b.is_some() && self.held.b != slave.b {
            return Protocol.because("B changed before it was taken");
        }
        if self.held.r.is_some() && self.held.r != slave.r {
            return Protocol.because("R changed before it was taken");
        }
        self.held.b = slave.b.filter(|_| !master.b_ready);
        self.held.r = slave.r.filter(|_| !master.r_ready);
        if let Some(response) = slave.b {
            self.judge_response(response, master.b_ready)?;
        }
        if let Some(beat) = &slave.r {
            self.judge_beat(beat, master.r_ready)?;
        }

        if let Some(burst) = master.ar.filter(|_| slave.ar_ready) {
            self.reads.push_back(self.open(burst, self.writes_answered));
        }
        if let Some(burst) = master.aw.filter(|_| slave.aw_ready) {
            self.writes.push_back(self.open(burst, self.writes_begun));
            self.writes_begun += 1;
        }
        self.early_data.extend(master.w.filter(|_| slave.w_ready));
        self.pair_data();
        Ok(())
    }

    fn open(&self, burst: Burst, writes_before: u64) -> Open {
        Open {
            burst,
            resp: bursts::response(&burst, self.lanes, self.capacity_pages),
            beats_done: 0,
            writes_before,
            has_wrong_last: false,
        }
    }

    fn pair_data(&mut self) {
        while let Some(write) = self.writes.front_mut()
            && let Some(WriteBeat { data, is_last }) = self.early_data.pop_front()
        {
            if write.resp == Resp::Okay {
                for address in bursts::addresses(&write.burst, write.beats_done) {
                    let lane = address as usize % self.lanes;
                    if data.strobe >> lane & 1 != 0 {
                        (self.scoreboard).write(write.writes_before, address, data.bytes[lane]);
                    }
                }
            }
            write.beats_done += 1;
            let is_complete = write.beats_done == bursts::beats(&write.burst);
            write.has_wrong_last |= is_last != is_complete;
            if is_complete {
                let is_spoilt = write.has_wrong_last && write.resp == Resp::Okay;
                self.due.push_back(WriteResponse {
                    id: write.burst.id,
                    resp: if is_spoilt {
                        Resp::SlaveError
                    } else {
                        write.resp
                    },
                });
                self.writes.pop_front();
            }
        }
    }

    fn judge_response(&mut self, response: WriteResponse, is_taken: bool) -> Result<(), Fault> {
        let Some(&due) = self.due.front() else {
            return Protocol
                .because("B is valid, but no write has had its address and all its data");
        };
        if response != due {
            return Protocol.because(format!("B has {response:?}, but {due:?} is due"));
        }
        if is_taken {
            self.due.pop_front();
            self.writes_answered += 1;
            self.answered += 1;
        }
        Ok(())
    }

    fn judge_beat(&mut self, beat: &ReadBeat, is_taken: bool) -> Result<(), Fault> {
        let Some(read) = self.reads.front_mut() else {
            return Protocol.because("R is valid, but no read is open");
        };
        let (burst, number) = (read.burst, read.beats_done);
        let place = || format!("beat {number} of {burst:x?}");
        let found = (beat.id, beat.resp, beat.is_last);
        let due = (burst.id, read.resp, number + 1 == bursts::beats(&burst));
        if found != due {
            let text = format!("RID, RRESP and RLAST are {found:?}, but {due:?} are due");
            return Protocol.because(format!("{}: {text}", place()));
        }
        if read.resp != Resp::Okay {
            if beat.data.bytes.iter().any(|&byte| byte != 0) {
                return Data.because(format!("{} is refused, but has data", place()));
            }
        } else {
            for address in bursts::addresses(&burst, number) {
                let byte = beat.data.bytes[address as usize % self.lanes];
                let allowed = || self.scoreboard.allowed(address, read.writes_before);
                if !allowed().any(|value| value == byte) {
                    let allowed = Vec::from_iter(allowed());
                    let text =
                        format!("byte {address:#x} is {byte:02x}, not one of {allowed:02x?}");
                    return Data.because(format!("{}: {text}", place()));
                }
            }
        }
        if is_taken {
            read.beats_done += 1;
            self.answered += 1;
            if beat.is_last {
                self.reads.pop_front();
            }
        }
        Ok(())
    }
}
