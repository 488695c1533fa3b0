//! The synthetic fleet against Section 4.3.3 of Roberts's thesis.

use std::collections::{BTreeMap, BTreeSet};

use twindimm_traces::block::FleetGenerator;

use crate::support::{WRITE, read};

const INTERVAL_NS: u64 = 3 * 3_600_000_000_000;

fn csv(scale: f64, seed: u64) -> Vec<u8> {
    let mut text = Vec::new();
    let fleet = FleetGenerator::new(scale, seed).unwrap();
    fleet.write_csv(&mut text).unwrap();
    text
}

#[derive(Default)]
struct Volume {
    written_bytes: u64,
    /// The blocks written in each interval that has any.
    written: BTreeMap<u64, BTreeSet<u64>>,
    read: BTreeSet<u64>,
}

impl Volume {
    fn all_written(&self) -> BTreeSet<u64> {
        self.written.values().flatten().copied().collect()
    }

    /// The share of an active interval's blocks that the one before wrote too.
    fn rewritten(&self) -> f64 {
        let pairs = || self.written.values().zip(self.written.values().skip(1));
        let again: usize = pairs().map(|(a, b)| a.intersection(b).count()).sum();
        again as f64 / pairs().map(|(_, b)| b.len()).sum::<usize>() as f64
    }
}

#[test]
fn it_has_the_shape_that_the_thesis_describes() {
    let (requests, trace) = read(&[csv(0.002, 1)], "");
    assert!(trace.is_synthetic());
    let hosts = BTreeSet::from_iter(trace.devices().iter().map(|it| &it.host));
    assert_eq!((hosts.len(), trace.devices().len()), (13, 36));
    assert_eq!(requests.last().unwrap().0 / INTERVAL_NS, 7 * 8 - 1);

    let mut volumes = BTreeMap::<&str, Volume>::new();
    for (time_ns, device, offset, size, is_write) in requests {
        let name = &trace.devices()[device as usize].label;
        let volume = volumes.entry(name).or_default();
        if is_write == WRITE {
            volume.written_bytes += size;
            let interval = volume.written.entry(time_ns / INTERVAL_NS).or_default();
            interval.insert(offset >> 16);
        } else {
            volume.read.insert(offset >> 16);
        }
    }
    let total: u64 = volumes.values().map(|it| it.written_bytes).sum();
    let share = |name| volumes[name].written_bytes as f64 / total as f64;
    assert_eq!(format!("{:.2}", share("src1_0") * 36.0), "12.54");
    let top_three = share("src1_0") + share("prxy_1") + share("proj_2");
    assert_eq!(format!("{top_three:.3}"), "0.750");

    let [src1_0, prxy_1, proj_2] = ["src1_0", "prxy_1", "proj_2"].map(|name| &volumes[name]);
    let daily = (0..7).map(|day| 3 + 8 * day);
    assert!(src1_0.written.keys().copied().eq(daily));
    assert_eq!(prxy_1.written.len(), 7 * 8);
    assert!(src1_0.rewritten() > 0.8 && prxy_1.rewritten() > 0.5 && proj_2.rewritten() < 0.3);
    let read_too = |it: &Volume| {
        let written = it.all_written();
        written.intersection(&it.read).count() as f64 / written.len() as f64
    };
    assert!(read_too(src1_0) > 0.9 && read_too(prxy_1) < 0.2 && read_too(proj_2) == 0.0);
}

#[test]
fn the_seed_chooses_the_trace() {
    let rows = |seed| read(&[csv(1e-4, seed)], "").0;
    assert_eq!(rows(1), rows(1));
    assert_ne!(rows(1), rows(2));
}
