//! Each format's exact records, and the message for each way of being wrong.

mod common;

use common::{read, read_with};
use twindimm_traces::{CacheShape, MAX_TIME, Pacing, ReadOptions, TimeUnit};

const READ: bool = false;
const WRITE: bool = true;

#[track_caller]
fn assert_reads(text: &str, format: &str, pacing: Pacing, expected: &[(u64, u64, bool)]) {
    let found = read(text);
    assert_eq!(found.error, None);
    assert_eq!((found.format, found.pacing), (format, Some(pacing)));
    assert_eq!(found.records, expected);
}

#[track_caller]
fn assert_fails(text: &str, options: &ReadOptions, start: &str) {
    let error = read_with(text, options).error.expect(text);
    assert!(error.starts_with(start), "{text:?} gave {error:?}");
}

fn in_unit(time_unit: TimeUnit) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.time_unit = time_unit;
    options.clock_period_ps = 3000;
    options
}

fn with_cache(size_bytes: u64, ways: u32) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.lackey_cache = CacheShape { size_bytes, ways };
    options
}

#[test]
fn mase() {
    let text = "0x1A40 IFETCH  7\n0x80 WRITE 7\n0xffffffffffffffff READ 1152921504606846976";
    let expected = [
        (7, 0x1a40, READ),
        (7, 0x80, WRITE),
        (MAX_TIME, u64::MAX, READ),
    ];
    assert_reads(text, "mase", Pacing::Timed, &expected);
}

#[test]
fn k6() {
    let text = "0x1 P_MEM_RD 10\n0x2 P_FETCH 20\n0x3 P_LOCK_RD 30\n\
                0x4 P_MEM_WR 40\n0x5 p_lock_wr 50\n0x6 BOFF 60\n";
    let expected = [1, 2, 3, 4, 5, 6].map(|n| (10 * n, n, n > 3));
    assert_reads(text, "k6", Pacing::Timed, &expected);
}

#[test]
fn ramulator_cpu() {
    let text = "3 64\n0 140737488355327 128\n5 0x100\n";
    let expected = [
        (3, 64, READ),
        (4, (1 << 47) - 1, READ),
        (4, 128, WRITE),
        (10, 256, READ),
    ];
    assert_reads(text, "ramulator-cpu", Pacing::Instructions, &expected);
}

#[test]
fn usimm() {
    let text = "9 R 0x40 0x400d28 1\n0 W 0x80 5\n2 W 0xc0\n1 R 0x100 0x400d30\n";
    let expected = [
        (9, 64, READ),
        (10, 128, WRITE),
        (13, 192, WRITE),
        (15, 256, READ),
    ];
    assert_reads(text, "usimm", Pacing::Instructions, &expected);
}

#[test]
fn untimed_formats() {
    let expected = [(0, 64, READ), (0, 129, WRITE)];
    assert_reads(
        "0x40 R\n0x81 W\n",
        "ramulator-memory",
        Pacing::Untimed,
        &expected,
    );
    assert_reads(
        "LD 0x40\nST 129\n",
        "ramulator2",
        Pacing::Untimed,
        &expected,
    );
}

#[test]
fn nvmain() {
    let counting: [u8; 64] = std::array::from_fn(|index| 3 * index as u8);
    let first: String = counting.iter().map(|byte| format!("{byte:02x}")).collect();
    let (second, old) = ("A5".repeat(64), "f".repeat(128));
    let version_0 = format!("5 R 0x40 {first} 0\n9 W 80 {second} 1\n");
    let version_1 = format!("NVMV1\n5 R 0x40 {first} {old} 0\n9 W 80 {second} {old} 1\n");
    for text in [format!("NVMV0\n{version_0}"), version_0, version_1] {
        assert_reads(
            &text,
            "nvmain",
            Pacing::Timed,
            &[(5, 0x40, READ), (9, 0x80, WRITE)],
        );
        assert_eq!(read(text).data, [counting, [0xa5; 64]]);
    }
    assert!(read("0x40 WRITE 1").data.is_empty());
}

#[test]
fn lackey_goes_through_a_write_back_lru_cache() {
    // Two sets of two ways: lines 0x000, 0x080, 0x100 and 0x180 compete for one of them.
    let text = "==12== Lackey, an example Valgrind tool\n==12== \n\
                I  00400000,3\n S 00000008,8\n\
                I  00400003,3\n L 00000080,4\n L 00000000,1\n\
                --12-- WARNING: something\n\
                I  00400006,3\nI  00400009,3\n M 0000013e,4\n\
                I  0040000c,3\n L 00000180,8\n L 00000000,8\n==12== Exit code: 0\n";
    let found = read_with(text, &with_cache(256, 2));
    assert_eq!((found.format, found.error), ("lackey", None));
    let expected = [
        (0, 0x000, READ),
        (1, 0x080, READ),
        // The modify straddles two lines, and evicts 0x080: clean, and used less recently.
        (3, 0x100, READ),
        (3, 0x140, READ),
        (4, 0x180, READ),
        (4, 0x000, WRITE),
        (4, 0x000, READ),
        (4, 0x100, WRITE),
    ];
    assert_eq!(found.records, expected);
}

#[test]
fn impossible_caches_are_refused() {
    let text = "I 0,1";
    assert_fails(text, &with_cache(4096, 0), "t: lackey.cache_ways is 0");
    for size in [0, 64, 1000, 1 << 40] {
        assert_fails(text, &with_cache(size, 2), "t: lackey.cache_size is");
    }
}

#[test]
fn an_empty_trace_has_no_requests() {
    for text in ["", "\u{feff}", "\n# nothing\n,,\n"] {
        assert_reads(text, "empty", Pacing::Untimed, &[]);
    }
    assert_reads("NVMV1\n", "nvmain", Pacing::Timed, &[]);
}

#[test]
fn untidy_files_give_the_clean_result() {
    for text in [
        "\t0X4a\tread\t1 \r\n\r\n# note\r\n0x80  Write  2 # note\r\n",
        "Run 2 of the art benchmark\naddress,R/W,cycle\n0x4A,READ,1\n,,\n0x80 , WRITE , 2,,\n",
        "sep=;\n\"0x4A\";\"READ\";\"1\"\n\"0x80\";\"WRITE\";\"2\"",
        "0x4A\u{a0}READ\u{a0}1\r\u{feff}0x80 WRITE 2\r",
    ] {
        assert_reads(
            text,
            "mase",
            Pacing::Timed,
            &[(1, 0x4a, READ), (2, 0x80, WRITE)],
        );
    }
}

#[test]
fn a_damaged_first_record_is_not_taken_for_a_title() {
    for first in [
        "Ox40 READ 1",
        "x40 R",
        "0x4G READ 1",
        "LD",
        "LDX 64",
        "O 4096",
        "-1 64",
        "?",
    ] {
        let text = format!("{first}\n0x80 READ 2\n");
        assert_fails(&text, &ReadOptions::default(), "t:1: ");
    }
}

#[test]
fn bad_lines_are_reported_with_their_cause() {
    let mase = |line: &str| format!("0x0 READ 5\n{line}\n0x0 READ 9\n");
    let cases = [
        (mase("0x40 READ 4"), "t:2: the time goes backwards"),
        (
            mase("0x40 READ 1152921504606846977"),
            "t:2: the time is beyond the limit",
        ),
        (
            mase("0x40 READ 18446744073709551616"),
            "t:2: the cycle `18446744073709551616` does not fit",
        ),
        (
            mase("0x10000000000000000 READ 6"),
            "t:2: the address `0x10000000000000000` does not fit",
        ),
        (
            mase("0x40 READS 6"),
            "t:2: the command `READS` is not one of READ, WRITE, IFETCH",
        ),
        (
            mase("0x40 READ"),
            "t:2: the cycle is missing (mase format: 0xADDRESS",
        ),
        (mase("0x40 READ -6"), "t:2: the cycle `-6` is not a whole"),
        (mase("0x40 READ 6.5"), "t:2: the cycle `6.5` is not a whole"),
        (
            mase("0x40 READ 6 7"),
            "t:2: unexpected `7` after the last field",
        ),
        (
            mase("4096 READ 6"),
            "t:2: the address `4096` is not a hexadecimal number starting",
        ),
        (mase("address type cycle"), "t:2: the address `address`"),
        (
            "0 64\n1 1.82083E+11".into(),
            "t:2: the read address `1.82083E+11` is in scientific",
        ),
        ("0 64\n1,024 4096".into(), "t:2: the bubble count `1,024`"),
        ("0 64\n1 4\u{a0}096".into(), "t:2: the read address"),
        ("0,64\n1,\"4,096\"".into(), "t:2: the read address"),
        ("0,64\n1,,128".into(), "t:2: the read address is missing"),
        (
            "1 64\n18446744073709551615 64".into(),
            "t:2: the instruction count passes",
        ),
        ("0,64\n#DIV/0!,64".into(), "t:2: the bubble count `#DIV/0!`"),
        ("0,64,#N/A".into(), "t:1: the write-back address `#N/A`"),
        (
            "1.2E+03,64".into(),
            "t:1: the bubble count `1.2E+03` is in scientific",
        ),
        ("0x40 PEEK 1".into(), "t:1: the command `PEEK`"),
        (
            "address,bubbles\n4096,3".into(),
            "t:2: the header starts with a time or an address",
        ),
        ("NVMV2".into(), "t:1: the version is neither"),
        (
            "NVMV0\n1 R 0x40 00ff 0".into(),
            "t:2: the data `00ff` is not 128",
        ),
        (
            format!("NVMV1\n1 R 0x40 {} 0", "0".repeat(128)),
            "t:2: the old data `0`",
        ),
        ("I 40,1\n L 40,0".into(), "t:2: the size must be"),
        (
            "I 40,1\n L ffffffffffffffff,2".into(),
            "t:2: the access runs past",
        ),
        (
            "==1== Lackey\n==1== Exit code: 0".into(),
            "t:2: valgrind recorded no accesses",
        ),
        (
            "Dear reader\n".into(),
            "t: the file holds text, but no record",
        ),
        (
            "cycle,op,address\n5,R,0x40".into(),
            "t:2: the header starts with a time",
        ),
    ];
    for (text, start) in cases {
        assert_fails(&text, &ReadOptions::default(), start);
    }
}

#[test]
fn block_traces_are_refused_even_with_a_format() {
    let mut forced = ReadOptions::default();
    forced.format = Some("ramulator-cpu".parse().unwrap());
    for text in [
        "128166000000000000,web,0,Read,4096,512,90",
        "0,1000,512,R,0.25",
        "0.5 1 2048 8 1",
        "version,time,op,size,lbn",
        "1,500,2a,512,77",
        "8,0 1 1 0.000000000 77 Q WS 2048 + 8 [dd]",
        "fio version 2 iolog",
    ] {
        for options in [&ReadOptions::default(), &forced] {
            assert_fails(text, options, "t:1: this is a block I/O trace");
        }
    }
}

#[test]
fn a_chosen_format_replaces_detection() {
    let mut options = ReadOptions::default();
    options.format = Some("USIMM".parse().unwrap());
    let found = read_with("cycles,op,address\n5,R,0x40", &options);
    assert_eq!((found.records, found.error), (vec![(5, 64, READ)], None));
    assert_fails("0x40 READ 1", &options, "t:1: the bubble count `0x40`");
    let error = "nvm".parse::<twindimm_traces::Format>().unwrap_err();
    assert!(
        error
            .to_string()
            .contains("the formats are k6, mase, nvmain")
    );
}

#[test]
fn real_times_round_up_to_a_clock_edge() {
    for (unit, time, cycle) in [
        ("ps", "3001", 2),
        ("ns", "6", 2),
        ("ns", "6.001", 3),
        ("us", "1.5", 500),
        ("ms", "3", 1_000_000),
        ("s", "604800.000000003", 201_600_000_000_001),
    ] {
        let found = read_with(format!("0x0 READ {time}"), &in_unit(unit.parse().unwrap()));
        assert_eq!(found.records, [(cycle, 0, READ)], "{time} {unit}");
    }
    let seconds = in_unit(TimeUnit::Seconds);
    assert_fails(
        "0x0 READ 18446744073709551615",
        &seconds,
        "t:1: the time is beyond",
    );
    assert_fails("0x0 R", &seconds, "t: a time unit was given, but");
    // Both times fall in one cycle.
    let picoseconds = in_unit(TimeUnit::Picoseconds);
    assert_fails(
        "0x0 READ 2\n0x0 READ 1",
        &picoseconds,
        "t:2: the time goes backwards",
    );
}
