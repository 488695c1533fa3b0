//! Measures the checker's time per command on legal but unpredictable traffic.
//!
//! `cargo run --release -p twindimm-checker --example speed`

use std::hint::black_box;
use std::time::Instant;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use twindimm_checker::{Checker, Datasheet};
use twindimm_controller::CommandKind::{self, *};
use twindimm_controller::{Command, Cycle};

const COMMANDS: usize = 400_000;
const BATCH: usize = 20_000;
const ROUNDS: usize = 100;
const T_REFI: u64 = 2600;

#[derive(Clone, Copy, Debug)]
enum Mix {
    /// ACT, PRE, RD and WR.
    Busy,
    /// PDE, PDX, PREA and REF.
    Idle,
}

#[derive(Clone, Default)]
struct Rank {
    ready: u64,
    refresh_due: u64,
    asleep: bool,
    open: [bool; 8],
    bank_ready: [u64; 8],
}

impl Rank {
    fn choose(&self, mix: Mix, bank: usize, now: u64) -> &'static [CommandKind] {
        match mix {
            _ if self.asleep => &[PowerDownExit],
            _ if now > self.refresh_due && self.open.contains(&true) => &[PrechargeAll],
            _ if now > self.refresh_due => &[Refresh],
            Mix::Idle => &[PowerDownEntry, PrechargeAll, Refresh],
            Mix::Busy if self.open[bank] => &[Precharge, Precharge, Read, Read, Write],
            Mix::Busy => &[Activate],
        }
    }
}

/// Random commands, spaced generously enough to be legal.
fn traffic(mix: Mix, rank_count: usize) -> Vec<Command> {
    let random = &mut Pcg64::seed_from_u64(1);
    let mut ranks = vec![Rank::default(); rank_count];
    let (mut now, mut data_bus_ready) = (0, 0);
    let next = |_| {
        let overdue = ranks.iter().position(|rank| now > rank.refresh_due);
        let number = overdue.unwrap_or_else(|| random.random_range(0..rank_count));
        let (rank, bank) = (&mut ranks[number], random.random_range(0..8));
        let kind = *rank.choose(mix, bank, now).choose(random).unwrap();

        now = (now + 1).max(rank.ready).max(rank.bank_ready[bank]);
        if kind.is_column() {
            now = now.max(data_bus_ready);
            data_bus_ready = now + 11;
        }
        if kind.has_bank() {
            rank.open[bank] = kind != Precharge;
            (rank.ready, rank.bank_ready[bank]) = (now + 4, now + 15);
        } else {
            now += 15 + random.random_range(0..T_REFI / 2 / rank_count as u64);
            (rank.ready, rank.open) = (now + 43, [false; 8]);
        }
        rank.asleep = kind == PowerDownEntry;
        if kind == Refresh {
            rank.refresh_due = (rank.refresh_due + T_REFI).min(now + T_REFI);
        }
        let bank = if kind.has_bank() { bank as u8 } else { 0 };
        Command {
            cycle: Cycle(now),
            kind,
            channel: 0,
            rank: number as u8,
            bank,
            row: 0,
            column: 0,
        }
    };
    (0..COMMANDS).map(next).collect()
}

fn ddr2_667(ranks: usize) -> Datasheet {
    Datasheet {
        channels: 1,
        ranks: ranks as u32,
        banks: 8,
        rows: 16384,
        columns: 1024,
        cas_latency: 5,
        additive_latency: 0,
        burst_length: 8,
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
    }
}

fn main() {
    for (mix, ranks) in [
        (Mix::Busy, 2),
        (Mix::Busy, 16),
        (Mix::Idle, 2),
        (Mix::Idle, 16),
    ] {
        let commands = traffic(mix, ranks);
        let mut nanoseconds = Vec::new();
        for _ in 0..ROUNDS {
            let mut checker = Checker::new(&black_box(ddr2_667(ranks)));
            for batch in commands.chunks(BATCH) {
                let start = Instant::now();
                batch.iter().for_each(|command| checker.check(command));
                nanoseconds.push(start.elapsed().as_secs_f64() * 1e9 / batch.len() as f64);
            }
            assert_eq!(checker.violations(), []);
        }
        nanoseconds.sort_by(f64::total_cmp);
        let (best, median) = (nanoseconds[0], nanoseconds[nanoseconds.len() / 2]);
        println!("{mix:?}, {ranks:2} ranks: best {best:.1} ns per command, median {median:.1}");
    }
}
