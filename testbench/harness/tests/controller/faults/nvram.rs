//! The faults that apply where there is no refresh and no rank, on an NVRAM alone and on one behind
//! the router.

use twindimm_controller::nvram::CommandKind::{Activate, Read, Write};
use twindimm_harness::{ScriptedRequest, Testbench};
use twindimm_memory::Config;
use twindimm_memory::engine::pattern;

use crate::support::{configure, lockstep, of_nvram, read, script, write};

macro_rules! on_both {
    ($($test:ident),* $(,)?) => {
        mod alone {
            $(#[test] fn $test() { super::$test(super::Pcm("pcm")) })*
        }
        mod hybrid {
            $(#[test] fn $test() { super::$test(super::Pcm("hybrid")) })*
        }
    };
}

on_both!(
    a_read_then_a_queue_full_of_writes_one_to_its_address,
    a_single_write_and_nothing_after_it,
    ten_reads_or_none,
    a_thousand_reads_of_one_address,
    a_full_write_a_partial_write_into_it_and_a_read,
    a_write_then_a_read_at_a_million_cycles_or_past_two_to_the_32,
    reads_and_writes_alternating_between_banks,
    an_endless_row_hit_stream_and_one_request_to_another_row,
    two_rows_of_one_bank_in_turn,
    eleven_banks,
);

/// The PCM of this preset.
#[derive(Clone, Copy)]
struct Pcm(&'static str);

impl Pcm {
    fn configure(self, settings: &str) -> Config {
        configure(self.0, &of_nvram("pcm", settings))
    }

    fn unlevelled(self, settings: &str) -> Config {
        self.configure(&format!("levelling=none {settings}"))
    }

    /// The byte address of one of its lines. In the hybrid memory, 1 GiB of DRAM comes first.
    fn line(self, line: u64) -> u64 {
        (u64::from(self.0 == "hybrid") << 30) + 64 * line
    }

    /// A line in the first bank, if nothing is levelled.
    fn row(self, row: u64, column: u64) -> u64 {
        self.line(row * 16 * 16 + column)
    }
}

fn a_read_then_a_queue_full_of_writes_one_to_its_address(pcm: Pcm) {
    let line = pcm.row(1, 0);
    let mut requests = vec![write(0, line), read(200, line)];
    requests.extend((0..100).map(|index| write(200, pcm.row(2 + index, 0))));
    requests[5] = write(200, line);
    requests.push(read(200, line));
    for config in [pcm.configure(""), pcm.unlevelled("")] {
        let run = lockstep(&config, &requests);
        assert_eq!(run.completions.len(), requests.len());
        assert_eq!(run.data, [pattern(0).bytes, pattern(5).bytes]);
        assert!(run.completion(101).accepted.0 > 400, "the queue filled");
    }
}

fn a_single_write_and_nothing_after_it(pcm: Pcm) {
    let run = lockstep(&pcm.configure(""), &[write(0, pcm.line(0))]);
    assert_eq!(run.nvram_spacing(), "ACT +16 RD +9 WR");
    assert!(run.latency(0) < 106);
}

fn ten_reads_or_none(pcm: Pcm) {
    let config = pcm.unlevelled("");
    let run = lockstep(
        &config,
        &Vec::from_iter((0..10).map(|it| read(0, pcm.row(1, it)))),
    );
    assert_eq!(run.cycles(), run.completions[9].completed.0 + 1);
    let counts = [Activate, Read, Write].map(|kind| run.statistics.nvrams[0].count(kind));
    assert_eq!(counts, [1, 10, 0]);

    let run = lockstep(&config, &[]);
    assert_eq!((run.cycles(), run.nvram_commands.len()), (0, 0));
}

fn a_thousand_reads_of_one_address(pcm: Pcm) {
    let mut requests = vec![write(0, pcm.line(7))];
    requests.extend([read(0, pcm.line(7)); 1000]);
    let run = lockstep(&pcm.configure(""), &requests);
    assert_eq!(run.data, [pattern(0).bytes; 1000]);
}

fn a_full_write_a_partial_write_into_it_and_a_read(pcm: Pcm) {
    let (line, mut merged) = (pcm.line(7), pattern(0).bytes);
    merged[13..19].copy_from_slice(&pattern(1).bytes[13..19]);
    let partial = ScriptedRequest::partial_write(0, line, 0b11_1111 << 13);
    for settings in ["compare_writes=true", "compare_writes=false"] {
        let run = lockstep(
            &pcm.configure(settings),
            &[write(0, line), partial, read(0, line)],
        );
        assert_eq!(run.data, [merged]);
    }
}

fn a_write_then_a_read_at_a_million_cycles_or_past_two_to_the_32(pcm: Pcm) {
    let config = pcm.configure("");
    for at in [1_000_000, (1 << 32) - 10, (1 << 32) + 1000, 1 << 50] {
        let mut reads = Vec::new();
        let outcome = Testbench::new(&config)
            .on_read(|(done, line)| reads.push((done.completed.0 - at, line.bytes)))
            .run(&mut script(&[
                write(at, pcm.line(0)),
                read(at, pcm.line(0)),
            ]));
        assert_eq!(outcome.unwrap().failure(), None);
        let (latency, bytes) = reads[0];
        assert!((16..26).contains(&latency), "{latency} at {at}");
        assert_eq!(bytes, pattern(0).bytes);
    }
}

fn reads_and_writes_alternating_between_banks(pcm: Pcm) {
    let in_turn = |index: u64| [read, write][index as usize % 2](0, pcm.line(16 * index));
    let run = lockstep(
        &pcm.unlevelled("t_turn=3"),
        &Vec::from_iter((0..200).map(in_turn)),
    );
    let bursts = Vec::from_iter(run.nvram_commands.iter().filter(|it| it.kind.is_column()));
    let least_gap = |turns: bool| {
        let pairs = bursts
            .windows(2)
            .filter(|it| (it[0].kind != it[1].kind) == turns);
        pairs.map(|pair| pair[1].cycle - pair[0].cycle).min()
    };
    assert_eq!([false, true].map(least_gap), [Some(4), Some(4 + 3)]);
}

fn an_endless_row_hit_stream_and_one_request_to_another_row(pcm: Pcm) {
    for (limit, kind) in [(8, read as fn(_, _) -> _), (100, read), (100, write)] {
        let hit = |index: u64| read(4 * index, pcm.row(1, index % 16));
        let mut requests = Vec::from_iter((0..400).map(hit));
        requests[100] = kind(400, pcm.row(2, 0));
        let run = lockstep(
            &pcm.unlevelled(&format!("pass_limit={limit} max_pauses=0")),
            &requests,
        );
        // A hit takes four clocks. A compared write is passed again between its RD and its WR.
        let bound = 2 * 4 * limit + 130;
        assert!(
            (4 * limit..bound).contains(&run.latency(100)),
            "{}",
            run.latency(100)
        );
    }
}

fn two_rows_of_one_bank_in_turn(pcm: Pcm) {
    let in_turn = |index: u64| read(40 * index, pcm.row(index % 2, 0));
    let run = lockstep(&pcm.unlevelled(""), &Vec::from_iter((0..20).map(in_turn)));
    assert_eq!(run.rows(), [0, 1, 19]);
}

fn eleven_banks(pcm: Pcm) {
    const LINES: u64 = 11 * 2 * 3;
    let config = pcm.unlevelled(&format!("banks=11 row_size=128 capacity={}", 64 * LINES));
    let every_line = || (0..LINES).map(|line| pcm.line(line));
    let writes = every_line().map(|line| write(0, line));
    let run = lockstep(
        &config,
        &Vec::from_iter(writes.chain(every_line().map(|line| read(2000, line)))),
    );
    assert!(run.data == Vec::from_iter((0..LINES).map(|n| pattern(n).bytes)));
    assert_eq!(run.statistics.nvrams[0].wear.len() as u64, LINES);
}
