use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::settings;
use crate::endurance::{Profile, Scheme, StartGap};
use crate::fleet_wear::drive::Drive;
use crate::fleet_wear::flash::Flash;
use crate::fleet_wear::ftl::{Ftl, Nand};
use crate::fleet_wear::pcm::Pcm;
use crate::fleet_wear::piece::Sectors;

const SECOND_NS: u64 = 1_000_000_000;
const BLOCK: Sectors = Sectors {
    first: 0,
    last: 127,
};

struct NoChips;

impl Nand for NoChips {
    fn copy(&mut self, _: u32, _: u32) {}
    fn erase(&mut self, _: u32) {}
}

#[test]
fn the_default_drive_is_table_4_2s() {
    let settings = settings("");
    assert_eq!(settings.erase_blocks(), 16 * 8 * 8192);
    let of_all = |blocks| format!("{:.3}", f64::from(blocks) / f64::from(1 << 20));
    assert_eq!(of_all(settings.data_erase_blocks()), "0.850");
    assert_eq!(of_all(settings.free_erase_blocks()), "0.050");
}

#[test]
fn planes_work_at_once_and_part_of_a_page_is_read_before_it_is_written() {
    let took_us = |words, is_write, first, last| {
        let (mut flash, sectors) = (Flash::new(&settings(words)), Sectors { first, last });
        let done_ns = match is_write {
            true => flash.write(SECOND_NS, 5, sectors),
            false => flash.read(SECOND_NS, 5, sectors),
        };
        (done_ns - SECOND_NS) / 1000
    };
    assert_eq!(took_us("", false, 0, 127), 25);
    assert_eq!(took_us("", true, 0, 127), 200);
    assert_eq!(took_us("", true, 16, 30), 225);
    assert_eq!(took_us("", true, 17, 31), 225);
    assert_eq!(took_us("chips=1 planes_per_chip=2", false, 0, 127), 100);
    assert_eq!(took_us("chips=1 planes_per_chip=2", true, 0, 127), 800);
}

#[test]
fn a_write_waits_for_the_erase_that_starts_once_5_percent_are_free() {
    let one_plane = settings("chips=1 planes_per_chip=1 drive_size=100MiB");
    let mut flash = Flash::new(&one_plane);
    let mut times_ns = (0..).map(|second| second * SECOND_NS);
    let took_ns = |time_ns| flash.write(time_ns, 0, BLOCK) - time_ns;
    let took_ns: Vec<_> = times_ns.by_ref().take(161).map(took_ns).collect();
    assert_eq!(took_ns[..160], [8 * 200_000; 160]);
    assert_eq!(took_ns[160], 8 * 200_000 + 1_500_000);
}

/// If the oldest block is always the victim, a share `v = exp((v - 1) / fill)` of it is valid, and
/// each write costs `1 / (1 - v)`. Greedy collection of large blocks is a little better.
#[test]
fn random_writes_are_amplified_as_theory_says() {
    let settings = settings("chips=1 planes_per_chip=1 drive_size=512MiB");
    let (data, free) = (settings.data_erase_blocks(), settings.free_erase_blocks());
    let fill = f64::from(data) / f64::from(settings.erase_blocks() - free - 1);
    let valid = (0..1000).fold(0.5, |valid: f64, _| ((valid - 1.0) / fill).exp());

    let (mut ftl, mut rng) = (Ftl::new(&settings), Pcg64Mcg::seed_from_u64(1));
    let pages = data * settings.pages_per_erase_block;
    let [warm, steady] = [(); 2].map(|()| {
        for _ in 0..2 * pages {
            ftl.write(rng.random_range(0..pages), &mut NoChips);
        }
        ftl.work().programmed_pages() as f64
    });
    let against_theory = (steady - warm) / f64::from(2 * pages) * (1.0 - valid);
    assert!((0.93..1.0).contains(&against_theory), "{against_theory}");
}

/// A lifetime assumes even wear. Here a drive is worn out, by a few hot pages, to see how even it is.
#[test]
fn cold_swaps_let_a_drive_reach_the_life_that_is_reported() {
    let life_used_at_failure = |swaps: bool| {
        let mut settings = settings(
            "chips=2 planes_per_chip=1 pages_per_erase_block=8 drive_size=8MiB flash_endurance=500",
        );
        let endurance = settings.flash_endurance;
        let lifetime_pages = f64::from(settings.erase_blocks() * 8 * endurance);
        if !swaps {
            settings.cold_swap_lead = f64::INFINITY;
        }
        let (mut ftl, mut rng) = (Ftl::new(&settings), Pcg64Mcg::seed_from_u64(1));
        while ftl.work().most_erases < endurance {
            for _ in 0..64 {
                ftl.write(rng.random_range(0..40), &mut NoChips);
            }
        }
        ftl.work().programmed_pages() as f64 / lifetime_pages
    };
    let (with, without) = (life_used_at_failure(true), life_used_at_failure(false));
    assert!((0.97..1.0).contains(&with), "{with}");
    assert!(without < 0.25, "{without}");
}

#[test]
fn any_write_wears_a_whole_block_of_pcm_behind_start_gap() {
    let settings = settings("drive=pcm");
    let mut pcm = Pcm::new(&settings);
    let counts = Vec::from_iter((0..500).map(|place| (3 * place, u64::from(1 + place % 4))));
    for &(place, writes) in &counts {
        for _ in 0..writes {
            pcm.write(0, place, Sectors { first: 9, last: 9 });
        }
    }
    let start_gap = Scheme::StartGap(StartGap::plain(50).randomised(settings.pcm_keys()));
    let lifetime = start_gap.lifetime(&Profile::from_counts(1 << 24, counts).unwrap(), 100_000_000);
    assert_eq!(pcm.wear().unwrap().0, 1250.0 / lifetime.writes);
}
