//! A chain of buffered DIMMs, and what their commands alone show about the link that they share.
//!
//! A command's link cycle is its cycle at the pins, less the time that a frame takes from DIMM 0.

use twindimm_controller::{Command, CommandKind};

use super::CYCLE_ORDER;
use super::history::Channel;
use super::judge::Judge;
use crate::datasheet::{FIFO_WORDS, Link, RANKS_PER_DIMM};
use crate::time::{Clocks, LONG_AGO, Time};
use crate::violation::{Described, Gap};

const COMMAND_SLOTS: &str = "command slots";
const NORTHBOUND: &str = "northbound overlap";
const WRITE_RATE: &str = "write data rate";

/// A frame has slots for this many commands.
const SLOTS: u8 = 3;
/// The commands of different DIMMs may come this far out of order.
const DISORDER: Clocks = 16;
/// Link cycles remembered. They cover the disorder, 7 hops of 2 clocks, and a burst.
const WINDOW: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Chain {
    link: Link,
    /// The northbound frames of a read. A write has twice as many southbound.
    burst: Clocks,
    dimms: Vec<Dimm>,
    load: Load,
}

#[derive(Clone, Debug)]
struct Dimm {
    channel: Channel,
    writes: Backlog,
}

/// What the link has had to carry of late.
#[derive(Clone, Debug)]
struct Load {
    /// The time of the latest command.
    latest: Time,
    /// A link cycle and its number of commands, by that cycle.
    commands: [(Time, u8); WINDOW],
    /// The read that fills each northbound frame.
    reads: [Read; WINDOW],
    /// The link cycle of the latest write.
    latest_write: Time,
    writes: Backlog,
}

impl Load {
    const NONE: Self = Self {
        latest: LONG_AGO,
        commands: [(LONG_AGO, 0); WINDOW],
        reads: [Read {
            first_frame: LONG_AGO,
            rank: 0,
        }; WINDOW],
        latest_write: LONG_AGO,
        writes: Backlog::NONE,
    };
}

#[derive(Clone, Copy, Debug)]
struct Read {
    first_frame: Time,
    rank: u8,
}

/// The write data that had to be in FIFOs beforehand, as the link brings only a word a cycle.
#[derive(Clone, Copy, Debug)]
struct Backlog {
    /// When the link would have caught up.
    cleared: Time,
}

impl Backlog {
    const NONE: Self = Self { cleared: LONG_AGO };

    /// Adds a write, and returns by how many words it exceeds `room`. A debt is reported once.
    fn add(&mut self, now: Time, burst: Clocks, room: Clocks) -> Clocks {
        self.cleared = self.cleared.max(now) + 2 * burst;
        let last_beat = now + burst - 1;
        let excess = self.cleared - last_beat - room;
        if excess > 0 {
            *self = Self::NONE;
        }
        excess
    }
}

impl Chain {
    pub(super) fn new(link: Link, ranks: usize, burst: Clocks, t_refi: Clocks) -> Self {
        let dimm = |first: usize| Dimm {
            channel: Channel::new(first..ranks.min(first + RANKS_PER_DIMM), t_refi),
            writes: Backlog::NONE,
        };
        Self {
            link,
            burst,
            dimms: (0..ranks).step_by(RANKS_PER_DIMM).map(dimm).collect(),
            load: Load::NONE,
        }
    }

    pub(super) fn channels(&mut self) -> impl Iterator<Item = &mut Channel> {
        self.dimms.iter_mut().map(|dimm| &mut dimm.channel)
    }

    #[inline(always)]
    pub(super) fn check(&mut self, judge: &mut Judge, command: &Command) {
        let (number, rank) = (dimm_of(command.rank), usize::from(command.rank));
        let Some(Dimm { channel, .. }) = self.dimms.get_mut(number) else {
            return judge.judge_address(command);
        };
        let now = judge.timeline.time(command.cycle);
        let is_in_order = now >= channel.buses.now;
        judge.check(channel, rank % RANKS_PER_DIMM, command);
        if !is_in_order || now < self.load.latest - DISORDER {
            self.rewind(judge, command, is_in_order);
        }
        self.load.latest = self.load.latest.max(now);

        // An AMB issues the other kinds by itself during a recovery, so they may have had no slot.
        if command.kind.has_bank() {
            let link_cycle = now - self.link.delay_to(number);
            self.take_slot(judge, command, link_cycle);
            match command.kind {
                CommandKind::Read | CommandKind::ReadAutoPrecharge => {
                    self.read(judge, command, now)
                }
                CommandKind::Write | CommandKind::WriteAutoPrecharge => {
                    self.write(judge, command, link_cycle);
                }
                _ => {}
            }
        }
    }

    /// Forgets the load after a step back in time, and reports that unless the DIMM already has.
    #[cold]
    fn rewind(&mut self, judge: &mut Judge, command: &Command, is_news: bool) {
        if is_news {
            let (described, last) = (Described(command), judge.timeline.cycle(self.load.latest));
            let account = format_args!(
                "{described} follows another DIMM's command at cycle {last}, over {DISORDER} later"
            );
            judge
                .findings
                .add(command.cycle, CYCLE_ORDER, None, account);
        }
        self.load = Load::NONE;
        for dimm in &mut self.dimms {
            dimm.writes = Backlog::NONE;
        }
    }

    #[inline(always)]
    fn take_slot(&mut self, judge: &mut Judge, command: &Command, link_cycle: Time) {
        let (cycle, count) = &mut self.load.commands[link_cycle as usize % WINDOW];
        *count = if *cycle == link_cycle {
            count.saturating_add(1)
        } else {
            1
        };
        *cycle = link_cycle;
        if *count > SLOTS {
            let account = format_args!(
                "{} finds the link's {SLOTS} slots taken",
                Described(command)
            );
            judge
                .findings
                .add(command.cycle, COMMAND_SLOTS, None, account);
        }
    }

    #[inline(always)]
    fn read(&mut self, judge: &mut Judge, command: &Command, now: Time) {
        let first_frame = now + self.return_delay(command.rank);
        // Two bursts of one length overlap only if one holds an end of the other.
        let rival = [first_frame, first_frame + self.burst - 1]
            .map(|frame| self.load.reads[frame as usize % WINDOW])
            .into_iter()
            .find(|rival| (rival.first_frame - first_frame).abs() < self.burst);
        if let Some(rival) = rival {
            self.report_overlap(judge, command, first_frame, rival);
        }
        for frame in first_frame..first_frame + self.burst.min(WINDOW as Clocks) {
            self.load.reads[frame as usize % WINDOW] = Read {
                first_frame,
                rank: command.rank,
            };
        }
    }

    #[cold]
    fn report_overlap(&self, judge: &mut Judge, command: &Command, first_frame: Time, rival: Read) {
        let Read { rank, .. } = rival;
        let cycle = (judge.timeline).cycle(rival.first_frame - self.return_delay(rank));
        judge.findings.add(
            command.cycle,
            NORTHBOUND,
            Some(Gap::new(
                self.burst,
                (rival.first_frame - first_frame).abs(),
            )),
            format_args!(
                "the data of {} meets that of the read of rank {rank} at cycle {cycle}",
                Described(command)
            ),
        );
    }

    /// From a read at the pins to its data at the controller, less what is the same for all.
    fn return_delay(&self, rank: u8) -> Clocks {
        self.link.round_trip(dimm_of(rank)) - self.link.delay_to(dimm_of(rank))
    }

    #[inline(always)]
    fn write(&mut self, judge: &mut Judge, command: &Command, link_cycle: Time) {
        let own = &mut self.dimms[dimm_of(command.rank)].writes;
        let own_excess = own.add(link_cycle, self.burst, FIFO_WORDS);

        // A write that comes out of order is counted late, so the room allows for that.
        let lateness = DISORDER + self.link.delay_to(self.link.last());
        let room = FIFO_WORDS * self.dimms.len() as Clocks + lateness;
        let load = &mut self.load;
        load.latest_write = load.latest_write.max(link_cycle);
        let excess = own_excess.max(load.writes.add(load.latest_write, self.burst, room));
        if excess > 0 {
            let whose = if own_excess > 0 { "DIMM" } else { "channel" };
            let account = format_args!(
                "{}: its {whose}'s writes outrun the link and the FIFOs by {excess} x 8 bytes",
                Described(command)
            );
            judge.findings.add(command.cycle, WRITE_RATE, None, account);
        }
    }
}

fn dimm_of(rank: u8) -> usize {
    usize::from(rank) / RANKS_PER_DIMM
}
