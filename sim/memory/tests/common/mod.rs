//! Short ways to write configurations and commands.

use twindimm_controller::{Command, CommandKind, Cycle};
use twindimm_memory::activity::{Activity, Totals};
use twindimm_memory::{Config, config};

/// The `ddr2-667` preset with `sets` over it.
pub(crate) fn ddr2_667(sets: &[&str]) -> Config {
    let sets: Vec<String> = sets.iter().map(|&set| set.to_owned()).collect();
    config::load("ddr2-667", None, &sets).unwrap()
}

/// A command to the first rank.
pub(crate) fn command(cycle: u64, kind: CommandKind, bank: u8) -> Command {
    Command {
        cycle: Cycle(cycle),
        kind,
        channel: 0,
        rank: 0,
        bank,
        row: 0,
        column: 0,
    }
}

/// Counts the first rank's `log` of `cycle,command` or `cycle,command,bank` words.
pub(crate) fn count(config: &Config, log: &str, end: u64) -> Totals {
    let mut activity = Activity::new(config);
    for entry in log.split_whitespace() {
        let fields: Vec<&str> = entry.split(',').collect();
        let kind = CommandKind::ALL
            .into_iter()
            .find(|kind| kind.mnemonic() == fields[1]);
        let bank = fields.get(2).map_or(0, |bank| bank.parse().unwrap());
        activity.record(&command(fields[0].parse().unwrap(), kind.unwrap(), bank));
    }
    activity.totals(Cycle(end))
}
