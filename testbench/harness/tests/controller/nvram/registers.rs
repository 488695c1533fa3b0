//! The registers of the NVRAM controller and the router.

use twindimm_controller::{Cycle, RegisterAccess, hybrid, nvram};
use twindimm_harness::Testbench;
use twindimm_memory::Config;

use super::{first_lines, pcm};
use crate::support::{Waves, read, verilog, write};

/// What each access finds in both twins, once two writes and a read of line 0 are over.
fn found(config: &Config, accesses: &[(u16, Option<u32>)]) -> Vec<u64> {
    const FIRST: u64 = 1000;
    let timed = (FIRST..).zip(accesses);
    let timed = timed.map(|(at, &(address, write))| (Cycle(at), RegisterAccess { address, write }));
    let (timed, end) = (Vec::from_iter(timed), FIRST + accesses.len() as u64);
    let bench = Testbench::new(config).lockstep(verilog(config));
    let requests = [write(0, 0), read(0, 0), write(0, 0), read(end, 64)];
    let window = FIRST as i64 + 1..end as i64 + 1;
    let (_, waves) = Waves::of(bench.access_registers(&timed), config, &requests, window);
    waves.values("reg_rdata")
}

#[test]
fn the_counters_count_and_nothing_can_be_written_once_started() {
    use nvram::Register::*;
    let registers = [GapMoves, ForwardedReads, BitsProgrammedLow, TProgram, Start];
    let accesses = [Some(0), None].map(|write| registers.map(|it| (it.address(), write)));
    let values = found(
        &pcm("gap_interval=2 compare_writes=false"),
        &accesses.concat(),
    );
    assert_eq!(values, [[1, 1, 3 * 512, 56, 1]; 2].concat());
}

#[test]
fn select_chooses_whose_registers_answer() {
    use hybrid::Register::{Base, Select};
    let config = super::hybrid("");
    let of = |nvram| {
        [
            (Select.address(), Some(nvram)),
            (Base.address(), Some(5)),
            (nvram::Register::TRead.address(), None),
        ]
    };
    let [_, pcm, flash] = first_lines(&config).map(u64::from);
    let values = found(&config, &[0, 1, 2, 0].map(of).concat());
    assert_eq!(
        values,
        [[1, pcm, 16], [0, flash, 184], [1, 0, 0], [2, pcm, 16]].concat()
    );
}
