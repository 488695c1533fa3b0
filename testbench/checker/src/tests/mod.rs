//! The tests, and the parts and the script notation that they share.

mod agreement;
mod chain;
mod deadlines;
mod double_refresh;
mod init;
mod link;
mod log;
mod naive;
mod nvram;
mod nvram_log;
mod slack;
mod spacing;
mod state;

use twindimm_controller::{Command, CommandKind, Cycle};

use crate::{Checker, Datasheet, Link, Violation};

/// DDR2-667 5-5-5, 1 Gb, AL 0.
fn ddr2_667(burst_length: u32) -> Datasheet {
    Datasheet {
        channels: 2,
        ranks: 3,
        banks: 8,
        rows: 16384,
        columns: 1024,
        cas_latency: 5,
        additive_latency: 0,
        burst_length,
        slow_exit: false,
        odt_ohms: 75,
        t_ck_ps: 3_000,
        t_rcd_ps: 15_000,
        t_rp_ps: 15_000,
        t_ras_ps: 45_000,
        t_ras_max_ps: 70_000_000,
        t_rc_ps: 60_000,
        t_rrd_ps: 7_500,
        t_faw_ps: 37_500,
        t_wr_ps: 15_000,
        t_wtr_ps: 7_500,
        t_rtp_ps: 7_500,
        t_rfc_ps: 127_500,
        t_xsnr_ps: 137_500,
        t_refi_ps: 7_800_000,
        t_power_up_ps: 200_000_000,
        t_ccd: 2,
        t_xp: 2,
        t_xard: 2,
        t_xards: 7,
        t_xsrd: 200,
        t_cke: 3,
        t_mrd: 2,
        t_rtrs: 1,
        link: None,
    }
}

/// DDR2-400 3-3-3, 256 Mb with 4 banks, BL4, AL 2, slow exit.
fn ddr2_400() -> Datasheet {
    Datasheet {
        banks: 4,
        rows: 8192,
        cas_latency: 3,
        additive_latency: 2,
        slow_exit: true,
        odt_ohms: 150,
        t_ck_ps: 5_000,
        t_ras_ps: 40_000,
        t_rc_ps: 55_000,
        t_wtr_ps: 10_000,
        t_rfc_ps: 75_000,
        t_xsnr_ps: 85_000,
        t_xards: 6,
        ..ddr2_667(4)
    }
}

/// DDR2-533 4-4-4, 2 Gb, BL8, AL 1, slow exit, two idle clocks between ranks.
fn ddr2_533() -> Datasheet {
    Datasheet {
        rows: 32768,
        cas_latency: 4,
        additive_latency: 1,
        slow_exit: true,
        odt_ohms: 50,
        t_ck_ps: 3_750,
        t_rfc_ps: 195_000,
        t_xsnr_ps: 205_000,
        t_xards: 6,
        t_rtrs: 2,
        ..ddr2_667(8)
    }
}

/// DDR2-800 5-5-5, 1 Gb, BL4, AL 0, slow exit.
fn ddr2_800() -> Datasheet {
    Datasheet {
        slow_exit: true,
        odt_ohms: 0,
        t_ck_ps: 2_500,
        t_rcd_ps: 12_500,
        t_rp_ps: 12_500,
        t_rc_ps: 57_500,
        t_faw_ps: 35_000,
        t_xards: 8,
        ..ddr2_667(4)
    }
}

/// One channel of buffered DDR2-667 5-5-5, BL8, with two ranks on every DIMM but the last.
fn chain(dimms: u32, hop: u32, fixed_latency: bool) -> Datasheet {
    let link = Link {
        dimms,
        hop,
        fixed_latency,
        double_refresh: false,
    };
    Datasheet {
        channels: 1,
        ranks: 2 * dimms - 1,
        link: Some(link),
        ..ddr2_667(8)
    }
}

/// The parts, in the order in which tests list their expected figures.
fn parts() -> [Datasheet; 5] {
    [ddr2_667(4), ddr2_667(8), ddr2_400(), ddr2_533(), ddr2_800()]
}

/// Parses commands such as `100 ACT r1 b2, 105 RD r1 b2`. `c` names a channel; all default to 0.
fn script(text: &str) -> Vec<Command> {
    let command = |text: &str| {
        let words: Vec<_> = text.split_whitespace().collect();
        let is_field = |word: &&str| word.starts_with(['c', 'r', 'b']);
        assert!(words[2..].iter().all(is_field), "bad command: {text}");
        let field = |prefix| {
            words[2..]
                .iter()
                .find_map(|word| word.strip_prefix(prefix))
                .map_or(0, |number| number.parse().unwrap())
        };
        Command {
            cycle: Cycle(words[0].parse().unwrap()),
            kind: *CommandKind::ALL
                .iter()
                .find(|kind| kind.mnemonic() == words[1])
                .unwrap(),
            channel: field('c'),
            rank: field('r'),
            bank: field('b'),
            row: 0,
            column: 0,
        }
    };
    text.split(',')
        .filter(|text| !text.trim().is_empty())
        .map(command)
        .collect()
}

fn feed(checker: &mut Checker, text: &str) {
    script(text)
        .iter()
        .for_each(|command| checker.check(command));
}

fn run(part: &Datasheet, text: &str) -> Checker {
    let mut checker = Checker::new(part);
    feed(&mut checker, text);
    checker
}

/// A rule's name, with the gaps needed and found if it has them.
type Verdict = (&'static str, Option<(u64, u64)>);

fn verdicts(violations: &[Violation]) -> Vec<Verdict> {
    let verdict = |violation: &Violation| {
        (
            violation.rule,
            violation.gap.map(|gap| (gap.needed, gap.found)),
        )
    };
    violations.iter().map(verdict).collect()
}

fn judge(part: &Datasheet, text: &str) -> Vec<Verdict> {
    verdicts(run(part, text).violations())
}

fn broken_rules(part: &Datasheet, text: &str) -> Vec<&'static str> {
    judge(part, text)
        .into_iter()
        .map(|(rule, _)| rule)
        .collect()
}
