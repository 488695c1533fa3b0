//! Batches, the reader thread, and seeded properties of the parsers.

mod common;

use std::io::{self, Cursor, Read, Write};

use common::{read, read_from, read_with};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use twindimm_traces::input::Lines;
use twindimm_traces::{Batch, Format, MAX_TIME, ReadOptions, Trace};

#[test]
fn every_record_before_an_error_is_delivered() {
    // Around the size of a batch, and far enough beyond it for batches to be reused.
    for count in [1, 8191, 8192, 8193, 50_000] {
        let text: String = (0..count).map(|n| format!("{n:#x} READ {n}\n")).collect();
        let expected: Vec<_> = (0..count).map(|n| (n, n, false)).collect();
        assert_eq!(read(text.clone()).records, expected);
        let found = read(text + "oops\n");
        assert_eq!(found.records, expected);
        assert!(
            found
                .error
                .unwrap()
                .starts_with(&format!("t:{}: ", count + 1))
        );
    }
}

#[test]
fn data_stays_beside_its_record_in_reused_batches() {
    let text: String = (0..10_000)
        .map(|n| format!("{n} W 0x0 {n:0128x} 0\n"))
        .collect();
    let found = read(text);
    let numbers = found
        .data
        .iter()
        .map(|data| u16::from_be_bytes([data[62], data[63]]));
    assert!(numbers.eq(0..10_000));
}

#[test]
fn the_end_and_an_error_repeat() {
    for (text, fails) in [("0x0 R\n", false), ("0x0 R\n0x0 X\n", true)] {
        let lines = Lines::from_reader("t", text.as_bytes()).unwrap();
        let mut trace = Trace::from_lines(lines, &ReadOptions::default()).unwrap();
        let mut batch = Batch::default();
        trace.swap_batch(&mut batch).unwrap();
        assert_eq!(batch.records.len(), 1);
        for _ in 0..5 {
            assert_eq!(trace.swap_batch(&mut batch).is_err(), fails);
            assert!(batch.records.is_empty());
        }
    }
}

#[test]
fn dropping_a_trace_does_not_wait_for_blocked_input() {
    let (reader, mut writer) = io::pipe().unwrap();
    writer.write_all(b"0x40 READ 1\n").unwrap();
    let lines = Lines::from_reader("pipe", reader).unwrap();
    drop(Trace::from_lines(lines, &ReadOptions::default()).unwrap());
    // Given more input, the thread finds that nobody wants it, and closes the pipe.
    let error = std::iter::repeat_with(|| writer.write_all(b"0x40 READ 1\n"))
        .take(1_000_000)
        .find_map(Result::err);
    assert_eq!(error.unwrap().kind(), io::ErrorKind::BrokenPipe);
}

/// Hands over its bytes a few at a time.
struct Trickle {
    bytes: Cursor<Vec<u8>>,
    sizes: std::iter::Cycle<std::vec::IntoIter<u64>>,
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.sizes.next().unwrap();
        (&mut self.bytes).take(size).read(buffer)
    }
}

/// A valid trace in any format and line ending, with a few bytes then changed.
fn damaged_trace() -> impl Strategy<Value = Vec<u8>> {
    let layouts: Vec<fn(usize, u64) -> String> = vec![
        |n, address| format!("{address:#X} WRITE {n}"),
        |n, address| format!("{address:#x};P_LOCK_RD;{n}"),
        |n, address| format!("{n} {address} {}", address / 2),
        |n, address| format!("{n}, R, {address:#x}, 0x400"),
        |n, address| format!("{n} W {address:#x} {address:0128x} 0"),
        |_, address| format!("{address:#x}\tW"),
        |_, address| format!("ST {address}"),
        |n, address| format!("{} {address:08x},8", ["I ", " L", " M"][n % 3]),
    ];
    let address = (any::<u64>(), 0..64u32).prop_map(|(bits, shift)| bits >> shift);
    let byte = prop_oneof![any::<u8>(), select(&b" \t\r\n,;#\".09x"[..])];
    let ending = select(&["\n", "\r\n", "\r", " \n\n"][..]);
    let parts = (
        select(layouts),
        vec(address, 1..30),
        ending,
        vec((any::<Index>(), byte), 0..3),
    );
    parts.prop_map(|(layout, addresses, ending, damage)| {
        let lines = addresses.into_iter().enumerate();
        let text: String = lines
            .map(|(n, address)| layout(n, address) + ending)
            .collect();
        let mut bytes = text.into_bytes();
        for (position, byte) in damage {
            *position.get_mut(&mut bytes) = byte;
        }
        bytes
    })
}

/// Plain text (twice as often), gzip, zstd and UTF-16.
const SIGNATURES: &[&[u8]] = &[
    b"",
    b"",
    b"\x1f\x8b\x08\0",
    b"\x28\xb5\x2f\xfd",
    b"\xff\xfe",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Small chunks also force every line off the in-place path, so this holds the two equal.
    #[test]
    fn chunk_boundaries_do_not_matter(bytes in damaged_trace(), sizes in vec(1..40u64, 1..4)) {
        let whole = read(bytes.clone());
        let trickle = Trickle { bytes: Cursor::new(bytes), sizes: sizes.into_iter().cycle() };
        prop_assert_eq!(read_from(trickle, &ReadOptions::default()), whole);
    }

    #[test]
    fn any_bytes_give_ordered_records_or_an_error(
        start in select(SIGNATURES),
        bytes in prop_oneof![vec(any::<u8>(), 0..200), damaged_trace()],
        format in proptest::option::of(select(Format::all().collect::<Vec<_>>())),
    ) {
        let mut options = ReadOptions::default();
        options.format = format;
        let found = read_with([start, &bytes].concat(), &options);
        let times = found.records.iter().map(|&(time, ..)| time);
        prop_assert!(times.chain([MAX_TIME]).is_sorted());
        // This is how a panic on the reader thread would show.
        prop_assert!(!found.error.unwrap_or_default().contains("stopped unexpectedly"));
    }
}

#[test]
fn progress_follows_the_records_used_and_not_those_read_ahead() {
    let mut trace = Trace::example(&ReadOptions::default()).unwrap();
    let mut batch = Batch::default();
    trace.swap_batch(&mut batch).unwrap();
    let records = batch.records.len() as u64;
    let size = trace.progress_after(0).total_bytes.unwrap();
    let done = [0, records / 2, records].map(|used| trace.progress_after(used).done_bytes);
    assert_eq!(done, [0, size / 2, size]);
}
