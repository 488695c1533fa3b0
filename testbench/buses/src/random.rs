//! Seeded random cases.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::case::small_memory;
use crate::{Build, Case, Step, Traffic, Transfer};

/// The build that [`case`] runs `seed` on.
pub(crate) fn build(seed: u64) -> Build {
    match seed % 5 {
        0 => Build::DEFAULT,
        1 => Build::small_top(),
        2 => Build::NARROWEST,
        3 => Build::WIDE,
        _ => Build::WIDEST,
    }
}

/// Phases of mixed traffic, each at its own pace, with APB transfers and resets among them.
pub(crate) fn case(seed: u64) -> Case {
    let build = build(seed);
    let mut traffic = Traffic::new(build, seed);
    for life in 0..3 {
        traffic.add((life > 0).then_some(Step::Reset));
        match build {
            Build::Bridges(_) => choose_capacity(&mut traffic),
            Build::Top(..) => choose_memory(&mut traffic),
        }
        for _ in 0..if life == 2 { 4 } else { 1 } {
            traffic.mix(60);
            if let Build::Bridges(_) = build {
                use_register(&mut traffic);
            }
            let clocks = traffic.rng.random_range(0..400);
            traffic.add([Step::Wait(clocks)]);
            traffic.add((life == 2 && clocks % 2 == 0).then_some(Step::Drain));
        }
    }
    traffic.finish()
}

fn choose_capacity(traffic: &mut Traffic) {
    let most = (traffic.last_address() / 4096 + 1).min(1 << 26) as u32;
    let pages = match traffic.rng.random_ratio(1, 4) {
        true => most,
        false => traffic.rng.random_range(1..=most),
    };
    traffic.add([Step::Capacity(pages)]);
}

fn choose_memory(traffic: &mut Traffic) {
    let mut setting = |key: &str, values: &[&str]| {
        let value = values.choose(&mut traffic.rng).expect("a choice");
        format!("{key}={value}")
    };
    let config = small_memory(&[
        setting("memory.ranks", &["1", "2", "3", "4"]),
        setting("device.density_mbit", &["256", "512", "1024", "2048"]),
        setting("controller.page_policy", &["open", "closed"]),
    ]);
    traffic.add(Step::start_up(&config));
}

/// Writes one of the stand-in's registers, tries a transfer that must fail, and reads it back.
fn use_register(traffic: &mut Traffic) {
    let rng = &mut traffic.rng;
    let value = (rng.random_range(0..1024), rng.random());
    let mut bad = Transfer::write((value.0, rng.random()));
    match rng.random() {
        true => bad.strobe = rng.random_range(0..15),
        false => (bad.address, bad.is_write) = (bad.address + rng.random_range(1..4), rng.random()),
    }
    traffic.add([Transfer::write(value), bad, Transfer::read(value)].map(Step::Register));
}
