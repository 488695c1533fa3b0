//! The checker for normal operation.

mod chain;
mod deadlines;
mod diagnosis;
mod history;
mod judge;
mod load;
mod refresh;
mod screen;
mod slack;

use twindimm_controller::{Command, Cycle};

use self::chain::Chain;
use self::history::Channel;
use self::judge::Judge;
use crate::Datasheet;
use crate::time::Clocks;
use crate::violation::Violation;

pub(crate) const CYCLE_ORDER: &str = "cycle order";

/// How long an order to double the refresh rate may take to reach a controller's timer.
const REGISTER_DELAY: Clocks = 16;

/// Judges the commands of a whole memory against DDR2's rules. If its DIMMs are buffered, each is
/// a DDR2 channel of its own, and their commands together must fit the link.
///
/// At cycle 0 every rank is awake, precharged and just refreshed.
#[derive(Clone, Debug)]
pub struct Checker {
    judge: Judge,
    /// By channel. Either this is empty, or `chains` is.
    plain: Vec<Channel>,
    chains: Vec<Chain>,
    t_refi: Clocks,
    is_doubled: bool,
    commands_checked: u64,
}

impl Checker {
    /// A checker for the memory that `part` describes.
    pub fn new(part: &Datasheet) -> Self {
        let judge = Judge::new(part);
        let (channels, ranks) = (
            judge.geometry.channels as usize,
            judge.geometry.ranks as usize,
        );
        let t_refi = part.at_most(part.t_refi_ps);
        let is_doubled = part.link.is_some_and(|link| link.double_refresh);
        let interval = refresh_interval(t_refi, is_doubled);
        let (plain, chains) = match part.link {
            None => (vec![Channel::new(0..ranks, interval); channels], Vec::new()),
            Some(link) => (
                Vec::new(),
                vec![Chain::new(link, ranks, part.burst(), interval); channels],
            ),
        };
        Self {
            judge,
            plain,
            chains,
            t_refi,
            is_doubled,
            commands_checked: 0,
        }
    }

    /// Judges the next command. Each channel's commands must come in cycle order, except that
    /// those of different buffered DIMMs may be up to 16 cycles out of order.
    #[inline]
    pub fn check(&mut self, command: &Command) {
        self.commands_checked += 1;
        match self.plain.get_mut(usize::from(command.channel)) {
            Some(channel) => self.judge.check(channel, command.rank.into(), command),
            None => self.check_buffered(command),
        }
    }

    /// Says that in `cycle` the controller is told to refresh twice as often, or to stop that.
    ///
    /// What each rank owes carries over, counted in refreshes. The slower rate applies at once.
    /// The faster one applies a tREFI later, as the interval under way may run to its end.
    pub fn set_double_refresh(&mut self, cycle: Cycle, is_doubled: bool) {
        if std::mem::replace(&mut self.is_doubled, is_doubled) == is_doubled {
            return;
        }
        let now = self.judge.timeline.time(cycle);
        let delay = if is_doubled {
            self.t_refi + REGISTER_DELAY
        } else {
            0
        };
        let interval = refresh_interval(self.t_refi, is_doubled);
        for (_, channel) in ddr2_channels(&mut self.plain, &mut self.chains) {
            for rank in &mut channel.ranks {
                rank.refresh.plan_interval(now, now + delay, interval);
                rank.safe_until = rank.safe_until.min(rank.refresh.safe_until());
            }
        }
    }

    /// Judges what is overdue when the run stops at `end`: refreshes, and rows left open.
    pub fn finish(&mut self, end: Cycle) {
        let now = self.judge.timeline.time(end);
        for (number, channel) in ddr2_channels(&mut self.plain, &mut self.chains) {
            self.judge.finish(channel, number, now);
        }
    }

    /// Jumps over `clocks` of time that held `commands` commands, on every channel.
    ///
    /// Everything remembered moves forward by `clocks`. That is sound only if the skipped time is
    /// whole refresh intervals, each identical to one that has just been judged.
    pub fn skip(&mut self, clocks: u64, commands: u64) {
        self.judge.timeline.skip(clocks);
        self.commands_checked += commands;
    }

    /// How many times a rule was broken. One command can break several.
    pub fn violation_count(&self) -> u64 {
        self.judge.findings.count
    }

    /// The first hundred violations, in the order found.
    pub fn violations(&self) -> &[Violation] {
        &self.judge.findings.kept
    }

    /// How many commands were judged or skipped.
    pub fn commands_checked(&self) -> u64 {
        self.commands_checked
    }

    /// Out of line, so that it costs a plain channel nothing.
    #[inline(never)]
    fn check_buffered(&mut self, command: &Command) {
        match self.chains.get_mut(usize::from(command.channel)) {
            Some(chain) => chain.check(&mut self.judge, command),
            None => self.judge.judge_address(command),
        }
    }
}

fn refresh_interval(t_refi: Clocks, is_doubled: bool) -> Clocks {
    if is_doubled { t_refi / 2 } else { t_refi }
}

/// Every DDR2 channel, with the number that commands give as its channel.
fn ddr2_channels<'a>(
    plain: &'a mut [Channel],
    chains: &'a mut [Chain],
) -> impl Iterator<Item = (usize, &'a mut Channel)> {
    let buffered = (chains.iter_mut().enumerate())
        .flat_map(|(number, chain)| chain.channels().map(move |channel| (number, channel)));
    plain.iter_mut().enumerate().chain(buffered)
}
