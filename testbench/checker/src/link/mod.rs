//! The checker for the frames of an FB-DIMM link, as the controller sends and receives them.

mod answers;
mod crc;
mod frame;
mod recovery;
mod report;
mod writes;

use self::answers::{Answer, Answers};
pub use self::frame::NorthBits;
use self::frame::{Order, Payload, Slot, South};
use self::recovery::Recovery;
use self::report::{Limit, Report};
use self::writes::Writes;
use crate::checker::CYCLE_ORDER;
use crate::datasheet::{Datasheet, Link};
use crate::time::{Clocks, LONG_AGO, Time};
use crate::violation::{Gap, Violation};

const SOUTH_CRC: &str = "southbound CRC";
const FORMAT: &str = "frame format";
const UNPOPULATED: &str = "unpopulated";
const ONE_IN_A_FRAME: &str = "one command a frame";
const ONE_AT_THE_PINS: &str = "one command a cycle";
const SYNC_INTERVAL: &str = "sync interval";

const SHORTEST_SYNC: Clocks = 32;
const LONGEST_SYNC: Clocks = 42;
/// From a frame at an AMB to its slot A at the pins. Slots B and C take one more.
const TO_PINS: Clocks = 5;
/// From a frame at an AMB to its word in the FIFO.
const TO_FIFO: Clocks = 2;
/// From read data at the pins to its frame leaving the AMB.
const FROM_PINS: Clocks = 2;

/// Judges every frame of one channel, from its first sync frame on.
#[derive(Clone, Debug)]
pub struct LinkChecker {
    link: Link,
    ranks: u32,
    /// From a read in slot A to its first frame, less the round trip.
    read_delay: Clocks,
    /// From a write in slot A to the last frame that is in time for its first beat.
    write_delay: Clocks,
    /// `None` until the first sync frame.
    sync: Option<SyncCount>,
    /// The DIMMs, a bit each, that the last frame's slots B and C went to.
    late_targets: u8,
    writes: Writes,
    answers: Answers,
    recovery: Recovery,
    /// Before this, idle frames need no judging.
    quiet_until: Time,
    frames_checked: u64,
    report: Report,
}

/// What the time to the next sync frame counts from.
#[derive(Clone, Copy, Debug)]
enum SyncCount {
    Sync(Time),
    /// A recovery or a lapse, after which a sync frame may come at once.
    Restart(Time),
}

impl LinkChecker {
    /// The name of every limit.
    pub const LIMITS: [&str; Limit::NAMES.len()] = Limit::NAMES;

    /// A checker for one channel of `part`. If that has no link, no DIMM counts as populated.
    pub fn new(part: &Datasheet) -> Self {
        let link = part.link.unwrap_or_default();
        let read_delay = TO_PINS + part.read_latency() + FROM_PINS;
        Self {
            link,
            ranks: part.ranks,
            read_delay,
            write_delay: TO_PINS + part.write_latency() - 1 - TO_FIFO,
            sync: None,
            late_targets: 0,
            writes: Writes::default(),
            answers: Answers::default(),
            // Time for a whole sync interval and the answer to its end.
            recovery: Recovery::new(LONGEST_SYNC + read_delay + link.round_trip(link.last())),
            quiet_until: LONG_AGO,
            frames_checked: 0,
            report: Report::default(),
        }
    }

    /// Judges the frames at the controller's output and input. Call it for every cycle, in order.
    #[inline]
    pub fn clock(&mut self, cycle: i64, south: u128, north: NorthBits) {
        let (south, now) = (South(south), cycle - self.report.skipped);
        let is_quiet = now == self.report.now + 1 && now < self.quiet_until;
        if is_quiet && south.is_idle() && north == NorthBits::IDLE {
            self.report.now = now;
            self.frames_checked += 1;
        } else {
            self.judge(now, south, north);
        }
    }

    /// Says that a bit is flipped somewhere on the link, in the last cycle or the next.
    ///
    /// That excuses bad northbound frames until the end of the next recovery to start, unless the
    /// link first works on for a sync interval and a round trip.
    pub fn note_injected_error(&mut self) {
        self.recovery.note_injected_error(self.report.now + 1);
    }

    /// Jumps over `clocks` cycles, which must be whole sync intervals of idle time.
    pub fn skip(&mut self, clocks: u64) {
        self.report.skipped = self.report.skipped.saturating_add_unsigned(clocks);
        if self.sync.is_some() {
            self.frames_checked += clocks;
        }
    }

    /// How many times a rule was broken.
    pub fn violation_count(&self) -> u64 {
        self.report.findings.count
    }

    /// The first hundred violations, in the order found. One in initialisation is at cycle 0, and
    /// its text gives the negative cycle.
    pub fn violations(&self) -> &[Violation] {
        &self.report.findings.kept
    }

    /// How many cycles were judged or skipped, each with a frame in either direction.
    pub fn frames_checked(&self) -> u64 {
        self.frames_checked
    }

    /// Those of [`Self::LIMITS`] that have been met with no slack.
    pub fn limits_met(&self) -> impl Iterator<Item = &'static str> {
        (Self::LIMITS.into_iter().zip(self.report.is_met))
            .filter_map(|(name, is_met)| is_met.then_some(name))
    }

    fn judge(&mut self, now: Time, south: South, north: NorthBits) {
        let (payload, last) = (
            south.payload(),
            std::mem::replace(&mut self.report.now, now),
        );
        if self.sync.is_none() {
            if payload != Payload::Sync {
                return;
            }
            self.recovery.start_working(now);
        } else if now != last + 1 {
            let account = format_args!(
                "the last frames were those of cycle {}",
                self.report.cycle(last)
            );
            self.report.add(CYCLE_ORDER, account);
            self.restart();
        }
        self.frames_checked += 1;

        self.recovery
            .follow(payload, north.is_alert(), &mut self.report);
        self.answers.advance(now);
        if self.recovery.is_working() {
            self.answers.judge(north, &mut self.report);
        }
        self.judge_south(south, payload);
        self.writes.drain(&mut self.report);
        self.quiet_until = self.next_event();
    }

    /// The first cycle in which idle frames could break a rule or change anything.
    fn next_event(&self) -> Time {
        let is_at_rest = self.recovery.is_working() && self.writes.is_at_rest();
        match self.sync {
            Some(SyncCount::Sync(since)) if is_at_rest && self.late_targets == 0 => {
                self.answers.next_start().min(since + LONGEST_SYNC + 1)
            }
            _ => LONG_AGO,
        }
    }

    /// Forgets everything outstanding.
    fn restart(&mut self) {
        self.sync = Some(SyncCount::Restart(self.report.now));
        self.late_targets = 0;
        self.writes = Writes::default();
        self.answers = Answers::default();
    }

    fn judge_south(&mut self, south: South, payload: Payload) {
        if !south.is_idle() {
            self.judge_layout(south);
        }
        let mut late_slots = [Slot(0); 2];
        match payload {
            Payload::Reset | Payload::Resume => return self.restart(),
            Payload::Commands(slots) => {
                late_slots = slots;
                self.writes.interrupt(&mut self.report);
            }
            Payload::Data { select } => {
                let dimms = self.link.dimms as usize;
                self.writes.push(select, dimms, &mut self.report);
            }
            Payload::Sync => self.expect_status(),
            Payload::Unknown => {}
        }
        self.judge_sync(payload == Payload::Sync);

        let at_the_pins = std::mem::take(&mut self.late_targets);
        let first = self.judge_slot(south.slot_a(), 0, 0, at_the_pins);
        for slot in late_slots {
            self.late_targets |= self.judge_slot(slot, 1, first | self.late_targets, 0);
        }
    }

    fn judge_layout(&mut self, south: South) {
        let bits = south.0;
        if !south.has_good_crc() {
            self.report
                .add(SOUTH_CRC, format_args!("frame {bits:#032x}"));
        }
        if let Some(flaw) = south.flaw() {
            self.report
                .add(FORMAT, format_args!("frame {bits:#032x} {flaw}"));
        }
    }

    fn expect_status(&mut self) {
        let data = (0..self.link.dimms.min(16)).fold(0, |data, dimm| data | 1 << (8 * dimm));
        let start = self.report.now + self.read_delay + self.link.round_trip(self.link.last());
        self.answers
            .expect(Answer::Status { data }, start, &mut self.report);
    }

    fn judge_sync(&mut self, is_sync: bool) {
        let now = self.report.now;
        let (since, least) = match self.sync {
            Some(SyncCount::Sync(since)) => (since, SHORTEST_SYNC),
            Some(SyncCount::Restart(since)) => (since, 0),
            None => (now, 0),
        };
        let found = now - since;
        if found > LONGEST_SYNC || (is_sync && found < least) {
            let gap = Gap::new(found.clamp(least, LONGEST_SYNC), found);
            let account = format_args!(
                "a sync frame, counting from cycle {}",
                self.report.cycle(since)
            );
            self.report.add_with_gap(SYNC_INTERVAL, Some(gap), account);
            self.sync = Some(SyncCount::Restart(now));
        }
        if is_sync {
            let is_shortest = least > 0 && found == least;
            self.report.note(Limit::ShortestSync, is_shortest);
            self.report.note(Limit::LongestSync, found == LONGEST_SYNC);
            self.sync = Some(SyncCount::Sync(now));
        }
    }

    /// Judges a command that reaches the pins `lag` cycles after slot A, and returns its DIMM's
    /// bit. The masks are the DIMMs that already have a command in this frame, or in that cycle.
    #[inline]
    fn judge_slot(&mut self, slot: Slot, lag: Clocks, in_the_frame: u8, at_the_pins: u8) -> u8 {
        if slot.is_empty() {
            return 0;
        }
        let (dimm, rank, order) = (slot.dimm(), slot.rank(), slot.order());
        let (target, report) = (1 << dimm, &mut self.report);
        if order == Order::Malformed {
            report.add(FORMAT, format_args!("{:#08x} is no command", slot.0));
            return 0;
        }
        if dimm >= self.link.dimms as usize || rank >= self.ranks {
            report.add(
                UNPOPULATED,
                format_args!("a command for rank {rank}, on DIMM {dimm}"),
            );
            return 0;
        }
        if in_the_frame & target != 0 {
            report.add(ONE_IN_A_FRAME, format_args!("two slots name DIMM {dimm}"));
        }
        if at_the_pins & target != 0 {
            let account = format_args!("slot A names DIMM {dimm}, as the last frame's B or C did");
            report.add(ONE_AT_THE_PINS, account);
        }
        let sent = report.now + lag;
        match order {
            Order::Read => {
                let start = sent + self.read_delay + self.link.round_trip(dimm);
                self.answers.expect(Answer::Line { dimm }, start, report);
            }
            Order::Write => self.writes.plan_drain(sent + self.write_delay, dimm),
            Order::Other | Order::Malformed => {}
        }
        target
    }
}
