//! Feeds a server's transfers to the memory controller line by line, at the pace of the buses.

use twindimm_controller::{Cycle, Line};
use twindimm_memory::engine::{Access, Client, pattern};
use twindimm_traces::input::InputError;

use crate::server::Transfer;
use crate::time::line_clocks;
use crate::{Report, Server};

/// A line takes no whole number of clocks, so the buses keep time to this many binary places.
const FRACTION_BITS: u32 = 32;

#[derive(Clone, Debug, Default)]
struct Bus {
    /// When it can carry its next line, and the fraction of a clock after that.
    free_at: Cycle,
    fraction: u32,
    /// What is left of its transfers, which take turns line by line.
    transfers: Vec<Transfer>,
    turn: usize,
}

/// A [`Server`] as a client of the cycle-accurate engines.
///
/// Lines are posted: a bus moves on once the controller has taken one, and waits while it does not.
pub struct Dma<'a> {
    server: Server<'a>,
    /// The server's next event, which goes before any line of that cycle.
    event_at: Cycle,
    buses: Vec<Bus>,
    /// In fixed point.
    line_clocks: u64,
    offer: Option<Access>,
    /// The bus that makes the offer.
    offering: usize,
    lines: u64,
}

impl<'a> Dma<'a> {
    /// Runs `server` as far as its first line.
    pub fn new(server: Server<'a>) -> Result<Self, InputError> {
        let config = server.config;
        let mut dma = Self {
            event_at: server.next_event(),
            server,
            buses: vec![Bus::default(); config.host.buses as usize],
            line_clocks: (line_clocks(config) * (1_u64 << FRACTION_BITS) as f64) as u64,
            offer: None,
            offering: 0,
            lines: 0,
        };
        dma.run_server().map(|()| dma)
    }

    /// What the server has measured so far.
    pub fn report(&self) -> Report {
        self.server.report()
    }

    /// Offers the line that has waited longest, unless the server's next event comes first.
    #[inline(always)]
    fn try_to_offer(&mut self) -> bool {
        let mut first = (self.event_at, None);
        for (index, bus) in self.buses.iter().enumerate() {
            if bus.free_at < first.0
                && let Some(transfer) = bus.transfers.get(bus.turn)
            {
                (first, self.offering) = ((bus.free_at, Some(transfer)), index);
            }
        }
        self.offer = first.1.map(|transfer| Access {
            at: first.0,
            address: u64::from(transfer.first_line) * Line::BYTES as u64,
            is_write: transfer.is_into_memory,
        });
        self.offer.is_some()
    }

    /// Steps the server until there is a line to offer, or nothing left to do.
    #[cold]
    fn run_server(&mut self) -> Result<(), InputError> {
        while !self.try_to_offer() && self.event_at != Cycle::NEVER {
            for transfer in self.server.step()? {
                let bus = &mut self.buses[usize::from(transfer.bus)];
                if bus.free_at < self.event_at {
                    (bus.free_at, bus.fraction) = (self.event_at, 0);
                }
                bus.transfers.push(transfer);
            }
            self.event_at = self.server.next_event();
        }
        Ok(())
    }

    /// The offering bus has just carried a transfer's last line.
    #[cold]
    fn end_transfer(&mut self) {
        let bus = &mut self.buses[self.offering];
        let transfer = bus.transfers.remove(bus.turn);
        if bus.turn == bus.transfers.len() {
            bus.turn = 0;
        }
        self.server
            .ends(&transfer, bus.free_at + u64::from(bus.fraction > 0));
        self.event_at = self.server.next_event();
    }
}

impl Client for Dma<'_> {
    #[inline]
    fn next(&self) -> Option<Access> {
        self.offer
    }

    fn line(&self) -> Line {
        pattern(self.lines)
    }

    #[inline]
    fn accepted(&mut self, at: Cycle) -> Result<(), InputError> {
        self.lines += 1;
        let bus = &mut self.buses[self.offering];
        let clocks = u64::from(bus.fraction) + self.line_clocks;
        (bus.free_at, bus.fraction) = (at + (clocks >> FRACTION_BITS), clocks as u32);

        let transfer = &mut bus.transfers[bus.turn];
        if transfer.lines == 1 {
            self.end_transfer();
        } else {
            transfer.lines -= 1;
            transfer.first_line += 1;
            bus.turn += 1;
            if bus.turn == bus.transfers.len() {
                bus.turn = 0;
            }
        }
        if self.try_to_offer() {
            Ok(())
        } else {
            self.run_server()
        }
    }

    fn ends_at(&self) -> Cycle {
        self.server.now()
    }
}
