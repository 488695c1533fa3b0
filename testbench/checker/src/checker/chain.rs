//! A chain of buffered DIMMs, and what their commands alone show about the link that they share.
//!
//! A command's link cycle is its cycle at the pins, less the time that a frame takes from DIMM 0.

use twindimm_controller::{Command, CommandKind};

use super::CYCLE_ORDER;
use super::history::Channel;
use super::judge::Judge;
use super::load::{Backlog, Load};
use crate::datasheet::{FIFO_WORDS, Link, RANKS_PER_DIMM};
use crate::time::{Clocks, LONG_AGO, Time};
use crate::violation::{Described, Gap};

const COMMAND_SLOTS: &str = "command slots";
const NORTHBOUND: &str = "northbound overlap";
const WRITE_RATE: &str = "write data rate";
pub(super) const LIMITS: [&str; 3] = [COMMAND_SLOTS, NORTHBOUND, WRITE_RATE];

/// A frame has slots for this many commands.
const SLOTS: u64 = 3;
/// The commands of different DIMMs may come this far out of order.
const DISORDER: Clocks = 16;

#[derive(Clone, Debug)]
pub(super) struct Chain {
    /// The northbound frames of a read. A write has twice as many southbound.
    burst: Clocks,
    /// The words by which the writes of all DIMMs together may outrun the link.
    write_room: Clocks,
    dimms: Vec<Dimm>,
    /// The time of the latest command.
    latest: Time,
    load: Load,
}

#[derive(Clone, Debug)]
struct Dimm {
    channel: Channel,
    /// How much later than DIMM 0 it sees a frame.
    delay: Clocks,
    /// From a read's link cycle to its first frame, less what is the same for all DIMMs.
    round_trip: Clocks,
    writes: Backlog,
}

impl Chain {
    pub(super) fn new(link: Link, ranks: usize, burst: Clocks, t_refi: Clocks) -> Self {
        let dimm = |(number, first): (usize, usize)| Dimm {
            channel: Channel::new(first..ranks.min(first + RANKS_PER_DIMM), t_refi),
            delay: link.delay_to(number),
            round_trip: link.round_trip(number),
            writes: Backlog::NONE,
        };
        // A write that comes out of order is counted late, so the room allows for that.
        let lateness = DISORDER + link.delay_to(link.last());
        Self {
            burst,
            write_room: FIFO_WORDS * Clocks::from(link.dimms) + lateness,
            dimms: (0..ranks)
                .step_by(RANKS_PER_DIMM)
                .enumerate()
                .map(dimm)
                .collect(),
            latest: LONG_AGO,
            load: Load::NONE,
        }
    }

    pub(super) fn channels(&mut self) -> impl Iterator<Item = &mut Channel> {
        self.dimms.iter_mut().map(|dimm| &mut dimm.channel)
    }

    #[inline(always)]
    pub(super) fn check(&mut self, judge: &mut Judge, command: &Command) {
        let rank = usize::from(command.rank);
        let Some(dimm) = self.dimms.get_mut(rank / RANKS_PER_DIMM) else {
            return judge.judge_address(command);
        };
        let now = judge.timeline.time(command.cycle);
        let (link_cycle, round_trip) = (now - dimm.delay, dimm.round_trip);
        let is_in_order = now >= dimm.channel.buses.now;
        judge.check(&mut dimm.channel, rank % RANKS_PER_DIMM, command);
        if !is_in_order || now < self.latest - DISORDER {
            self.rewind(judge, command, is_in_order);
        }
        self.latest = self.latest.max(now);

        // An AMB issues the other kinds by itself during a recovery, so they may have had no slot.
        if command.kind.has_bank() && self.load.add_command(link_cycle) > SLOTS {
            report_slots(judge, command);
        }
        match command.kind {
            CommandKind::Read | CommandKind::ReadAutoPrecharge => {
                let start = link_cycle + round_trip;
                if let Some(rival) = self.load.add_read(start, self.burst, command.rank) {
                    self.report_overlap(judge, command, start, rival);
                }
            }
            CommandKind::Write | CommandKind::WriteAutoPrecharge => {
                let own = &mut self.dimms[rank / RANKS_PER_DIMM].writes;
                let own = own.add(link_cycle, self.burst, FIFO_WORDS);
                let shared = self
                    .load
                    .writes
                    .add(link_cycle, self.burst, self.write_room);
                if own > 0 {
                    report_writes(judge, command, "DIMM", own);
                } else if shared > 0 {
                    report_writes(judge, command, "channel", shared);
                }
            }
            _ => {}
        }
    }

    /// The limits of its DIMM and of the link that `command` would meet with no slack.
    pub(super) fn limits_met(&self, judge: &Judge, command: &Command) -> Vec<&'static str> {
        let Some(dimm) = self.dimms.get(usize::from(command.rank) / RANKS_PER_DIMM) else {
            return Vec::new();
        };
        let mut met = judge.limits_met(&dimm.channel, command);
        let link_cycle = judge.timeline.time(command.cycle) - dimm.delay;
        let mut load = self.load.clone();
        if command.kind.has_bank() && load.add_command(link_cycle) == SLOTS {
            met.push(COMMAND_SLOTS);
        }
        match command.kind {
            CommandKind::Read | CommandKind::ReadAutoPrecharge => {
                let start = link_cycle + dimm.round_trip;
                let rival = load.add_read(start, self.burst + 1, command.rank);
                if rival.is_some_and(|(other, _)| (other - start).abs() == self.burst) {
                    met.push(NORTHBOUND);
                }
            }
            CommandKind::Write | CommandKind::WriteAutoPrecharge => {
                let own = { dimm.writes }.add(link_cycle, self.burst, FIFO_WORDS);
                if own.max(load.writes.add(link_cycle, self.burst, self.write_room)) == 0 {
                    met.push(WRITE_RATE);
                }
            }
            _ => {}
        }
        met
    }

    /// Forgets the load after a step back in time, and reports that unless the DIMM already has.
    #[cold]
    fn rewind(&mut self, judge: &mut Judge, command: &Command, is_news: bool) {
        if is_news {
            let (described, last) = (Described(command), judge.timeline.cycle(self.latest));
            let account = format_args!(
                "{described} follows another DIMM's command at cycle {last}, over {DISORDER} later"
            );
            judge
                .findings
                .add(command.cycle, CYCLE_ORDER, None, account);
        }
        (self.latest, self.load) = (LONG_AGO, Load::NONE);
        for dimm in &mut self.dimms {
            dimm.writes = Backlog::NONE;
        }
    }

    #[cold]
    fn report_overlap(&self, judge: &mut Judge, command: &Command, start: Time, rival: (Time, u8)) {
        let (rival_start, rank) = rival;
        let dimm = &self.dimms[usize::from(rank) / RANKS_PER_DIMM];
        let cycle = judge
            .timeline
            .cycle(rival_start - dimm.round_trip + dimm.delay);
        judge.findings.add(
            command.cycle,
            NORTHBOUND,
            Some(Gap::new(self.burst, (rival_start - start).abs())),
            format_args!(
                "the data of {} meets that of the read of rank {rank} at cycle {cycle}",
                Described(command)
            ),
        );
    }
}

#[cold]
fn report_slots(judge: &mut Judge, command: &Command) {
    let described = Described(command);
    let account = format_args!("{described} finds the link's {SLOTS} slots taken");
    judge
        .findings
        .add(command.cycle, COMMAND_SLOTS, None, account);
}

#[cold]
fn report_writes(judge: &mut Judge, command: &Command, whose: &str, excess: Clocks) {
    let account = format_args!(
        "{}: its {whose}'s writes outrun the link and the FIFOs by {excess} x 8 bytes",
        Described(command)
    );
    judge.findings.add(command.cycle, WRITE_RATE, None, account);
}
