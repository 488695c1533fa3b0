//! The servers' full-duplex links to one switch, watched second by second.

use std::mem;

use super::{Link, Traffic};

const SECOND_NS: u64 = 1_000_000_000;

#[derive(Debug)]
pub(super) struct Network {
    link_bytes_per_s: f64,
    /// For each server and direction, the latest second with traffic and its bytes.
    windows: Vec<[(u64, u64); 2]>,
    second: u64,
    /// The most bytes in one window of that second.
    busiest_bytes: u64,
    /// The same since [`Self::take_peak`].
    peak_bytes: u64,
    traffic: Traffic,
}

impl Network {
    pub(super) fn new(servers: usize, link_gbit_s: f64) -> Self {
        Self {
            link_bytes_per_s: link_gbit_s * 1e9 / 8.0,
            windows: vec![[(0, 0); 2]; servers],
            second: 0,
            busiest_bytes: 0,
            peak_bytes: 0,
            traffic: Traffic {
                links: vec![Link::default(); servers],
                ..Traffic::default()
            },
        }
    }

    /// Times never decrease. Nothing crosses the network within a server.
    pub(super) fn send(&mut self, time_ns: u64, from: usize, to: usize, bytes: u64) {
        if from == to {
            return;
        }
        let second = time_ns / SECOND_NS;
        if second != self.second {
            self.end_second();
            self.second = second;
        }
        for (direction, server) in [from, to].into_iter().enumerate() {
            let window = &mut self.windows[server][direction];
            let sum = bytes + if window.0 == second { window.1 } else { 0 };
            *window = (second, sum);
            self.busiest_bytes = self.busiest_bytes.max(sum);
            self.peak_bytes = self.peak_bytes.max(sum);
            let link = &mut self.traffic.links[server];
            link.peak_bytes_per_s = link.peak_bytes_per_s.max(sum);
        }
        self.traffic.links[from].sent_bytes += bytes;
        self.traffic.links[to].received_bytes += bytes;
    }

    /// The most that one link has carried in one direction and second, since the last call.
    pub(super) fn take_peak(&mut self) -> u64 {
        mem::take(&mut self.peak_bytes)
    }

    pub(super) fn finish(mut self) -> Traffic {
        self.end_second();
        self.traffic
    }

    /// The whole fleet waits until the busiest link has carried that second's bytes.
    fn end_second(&mut self) {
        let needed_s = mem::take(&mut self.busiest_bytes) as f64 / self.link_bytes_per_s;
        if needed_s > 1.0 {
            self.traffic.saturated_seconds += 1;
            self.traffic.delay_s += needed_s - 1.0;
        }
    }
}
