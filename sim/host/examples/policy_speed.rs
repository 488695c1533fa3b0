//! Prints each policy's CPU time for an access, from 10^4 to 10^7 cached blocks. Linux only.
//!
//! `policy_speed [POLICY...]`. Three devices of different costs share the accesses, and every miss
//! is reported as I/O. Half of the accesses go to as many blocks as half of the cache, and the
//! others to eight times as many, all at random. A third are writes.

use std::error::Error;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use twindimm_host::cache::{
    BlockKey, BufferCache, DeviceIo, DeviceProfile, Lookup, PolicyKind, PolicySettings,
};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const FRAMES: [u64; 4] = [10_000, 100_000, 1_000_000, 10_000_000];
const RANKS: u64 = 16;
const TIMED_ACCESSES: u64 = 5_000_000;
const ACCESS_NS: u64 = 1_000_000;
/// Each device's timeout and time of service. Their busy periods hold one block, a few, and all.
const DEVICES_NS: [(u64, u64); 3] = [
    (0, 100_000),
    (10_000_000, 500_000),
    (20_000_000_000, 900_000),
];

struct Host {
    cache: BufferCache,
    now_ns: u64,
}

impl Host {
    fn new(policy: PolicyKind, frames: u64) -> Self {
        let ranks = (0..frames).map(|frame| (frame * RANKS / frames) as u8);
        let mut cache = BufferCache::new(ranks.collect(), policy, &PolicySettings::default());
        for (unit, (timeout_ns, _)) in (0..).zip(DEVICES_NS) {
            let profile = DeviceProfile {
                unit,
                active_w: 2.0,
                idle_w: 1.6,
                low_w: 0.15,
                transition_j: 0.01,
                timeout_ns,
                base_w: 15.8,
            };
            cache.describe_device(unit, profile);
        }
        Self { cache, now_ns: 0 }
    }

    fn access(&mut self, block: u64, is_write: bool) {
        let device = (block % DEVICES_NS.len() as u64) as u32;
        let key = BlockKey { device, block };
        self.now_ns += ACCESS_NS;
        if let Lookup::Miss { .. } = self.cache.access(key, is_write, self.now_ns) {
            let (_, service_ns) = DEVICES_NS[device as usize];
            self.cache.io_issued(device, self.now_ns);
            self.cache.io_ended(&DeviceIo {
                first: key,
                blocks: 1,
                is_write: false,
                waited_ns: service_ns,
                issued_ns: self.now_ns,
                started_ns: self.now_ns,
                ended_ns: self.now_ns + service_ns,
            });
        }
    }

    fn access_at_random(&mut self, accesses: u64, frames: u64, rng: &mut Pcg64Mcg) {
        for _ in 0..accesses {
            let blocks = if rng.random() { frames / 2 } else { frames * 4 };
            self.access(rng.random_range(0..blocks), rng.random_ratio(1, 3));
        }
    }
}

fn cpu_ns() -> Outcome<u64> {
    let figures = std::fs::read_to_string("/proc/thread-self/schedstat")?;
    Ok(figures.split(' ').next().unwrap_or_default().parse()?)
}

fn ns_per_access(policy: PolicyKind, frames: u64) -> Outcome<u64> {
    let (mut host, mut rng) = (Host::new(policy, frames), Pcg64Mcg::seed_from_u64(1));
    for block in (0..frames).rev() {
        host.access(block, false);
    }
    host.access_at_random(frames, frames, &mut rng);
    let start_ns = cpu_ns()?;
    host.access_at_random(TIMED_ACCESSES, frames, &mut rng);
    Ok((cpu_ns()? - start_ns) / TIMED_ACCESSES)
}

fn main() -> Outcome {
    let names = std::env::args().skip(1);
    let mut policies = names
        .map(|name| name.parse())
        .collect::<Result<Vec<_>, _>>()?;
    if policies.is_empty() {
        policies = PolicyKind::ALL.to_vec();
    }
    println!("ns an access, with {FRAMES:?} blocks");
    for policy in policies {
        print!("{policy:12}");
        for frames in FRAMES {
            print!("{:6}", ns_per_access(policy, frames)?);
        }
        println!();
    }
    Ok(())
}
