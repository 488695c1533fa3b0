//! The host's side of the March test: it starts one at each voltage, and collects the failures.

use bitvec::prelude::*;
use twindimm_controller::cache::{Controller, Inputs, Mode, Register, Syndrome};
use twindimm_controller::{Cycle, Line, RegisterAccess, Response};

use super::{FaultMap, Faults};
use crate::config::Cache;
use crate::device::Sram;
use crate::programming;

/// One cycle of the cache, just before its closing edge.
#[derive(Debug)]
#[non_exhaustive]
pub struct CacheClock<'a, P> {
    /// The cycle, from reset.
    pub now: Cycle,
    /// The Rust twin.
    pub twin: &'a Controller<P>,
    /// Its inputs.
    pub inputs: Inputs<'a, P>,
    /// `rsp_ready_i`.
    pub response_ready: bool,
    /// `mem_req_ready_i`.
    pub is_memory_ready: bool,
    /// What the memory's response port shows.
    pub memory_response: Option<Response<P>>,
    /// The step of the schedule whose voltage the SRAM has.
    pub level: usize,
}

/// Runs the cache's self-test on an SRAM with these `faults`, and returns what it finds at each
/// voltage. `watch` sees every cycle.
pub fn self_test(
    cache: &Cache,
    faults: &FaultMap,
    mut watch: impl FnMut(&CacheClock<'_, Line>),
) -> Vec<Faults> {
    let parameters = programming::cache_parameters(cache);
    let (mut twin, mut sram) = (Controller::new(parameters), Sram::new(parameters, faults));
    let mut now = Cycle(0);
    let test = |level| {
        let mut found = Faults::new(cache.blocks(), cache.block_bits());
        let mut register = Some(RegisterAccess {
            address: Register::Test.address(),
            write: Some(cache.test_reads),
        });
        while register.is_some() || twin.mode() == Mode::Testing {
            let mut inputs = Inputs::default();
            (inputs.register, inputs.sram) = (register.take(), sram.data());
            let clock = CacheClock {
                now,
                twin: &twin,
                inputs,
                response_ready: false,
                is_memory_ready: false,
                memory_response: None,
                level,
            };
            watch(&clock);
            let access = twin.sram_access(now);
            twin.tick(now, &inputs);
            sram.clock(now, level, &access);
            twin.syndrome()
                .inspect(|syndrome| note(&mut found, syndrome));
            now += 1;
        }
        found
    };
    (0..faults.levels().len()).map(test).collect()
}

fn note(found: &mut Faults, syndrome: &Syndrome) {
    let block = syndrome.block as usize;
    let data = syndrome
        .bytes
        .as_chunks()
        .0
        .iter()
        .map(|&it| u64::from_le_bytes(it));
    for (index, wrong) in data.chain([syndrome.tag.into()]).enumerate() {
        let new = wrong & !found.words(block)[index];
        for bit in new
            .view_bits::<Lsb0>()
            .iter_ones()
            .take(new.count_ones() as usize)
        {
            found.set(block, 64 * index + bit);
        }
    }
}
