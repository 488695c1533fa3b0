//! Bad input.

use std::path::PathBuf;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use twindimm_traces::block::{
    Alignment, BlockFormat, BlockOptions, BlockTimeUnit, BlockTrace, Columns, SectorSize,
};

use crate::formats::SAMPLES;
use crate::support::{assert_fails, open};

#[test]
fn an_error_names_the_line_and_the_cause() {
    for (text, start) in [
        (
            "0 0 0 8 1\n\n1 0 0 8",
            "a:3: the flags field is missing (disksim format",
        ),
        (
            "0 0 0 2097153 1",
            "a:1: the size of 1073742336 bytes is beyond the limit of 1 GiB",
        ),
        ("0 0 0 18446744073709551615 1", "beyond the limit of 1 GiB"),
        ("0 0 36028797018963967 1 1", "ends beyond the limit of 2^64"),
        ("0 0 99999999999999999999 1 1", "does not fit in 64 bits"),
        (
            "0,0,512,r,0\n0,0,512,r,9999999999",
            "a:2: the time is beyond the limit",
        ),
        (
            "0,0,512,r,11\n0,0,512,r,0.5",
            "a:2: the time goes back by 10.5 s",
        ),
        ("0,0,512,r,0\n0,-8,512,r,1", "a:2: the sector `-8` is not"),
        (
            "1,web,0,Read,1.82083E+11,512,9",
            "a:1: the offset `1.82083E+11` is in scientific",
        ),
        (
            "1.28166E+17,web,0,Read,0,512,9",
            "a:1: the time `1.28166E+17` is in scientific",
        ),
        (
            "n/a,web,0,Read,0,512,9\n1,web,0,Read,0,512,9",
            "a:1: the time `n/a`",
        ),
        (
            "1,web,0,Read,0,512,9\n2,web,0,Read,0,51",
            "a:2: the response time is missing",
        ),
        ("fio version 4 iolog", "must be 2 or 3"),
        (
            "fio version 2 iolog\n/f erase 0 512",
            "a:2: the action `erase` is not known",
        ),
        (
            "8,0 0 1 0.0 7 Q R 16 + 8 [cat]\n8,0 0 2 0.1 7 Q R 16",
            "a:2: the sign before",
        ),
        ("hello there", "no row of a block trace"),
        (
            "4 5 6 7 8 9",
            "a:1: `4 5 6 7 8 9` is not a row in any known block trace format",
        ),
    ] {
        assert_fails(text, "", &[start]);
    }
}

#[test]
fn an_error_after_the_sampled_rows_has_its_line() {
    let text = "0 0 0 8 1\n".repeat(10_000) + "0 0 0 x 1";
    assert_fails(&text, "", &["a:10001: the sector count `x`"]);
}

#[test]
fn devices_are_limited() {
    let rows: String = (0..=65_536)
        .map(|device| format!("0 {device} 0 8 1\n"))
        .collect();
    assert_fails(&rows, "", &["a:65537: there are more devices"]);
}

#[test]
fn a_memory_trace_is_sent_to_run() {
    for text in [
        "0x40 READ 1",
        "address op cycle\n0x40 P_MEM_RD 1",
        "3 4096 8192",
        "5 R 0x40 0x400 1",
        "LD 64",
        "NVMV1",
        "==7== Lackey, an example Valgrind tool\nI  0400,3",
    ] {
        assert_fails(text, "", &["memory requests", "`twindimm run`"]);
    }
}

#[test]
fn standard_input_is_read_once() {
    let paths = ["-", "-"].map(PathBuf::from);
    let error = BlockTrace::open(&paths, &BlockOptions::default()).unwrap_err();
    assert!(error.to_string().contains("only once"));
}

#[test]
fn a_bad_option_lists_the_good_ones() {
    let columns = |list: &str| list.parse::<Columns>().unwrap_err();
    for (error, part) in [
        ("mase".parse::<BlockFormat>().unwrap_err(), "msr, spc"),
        (
            "cycles".parse::<BlockTimeUnit>().unwrap_err(),
            "ns, 100ns, us",
        ),
        ("0".parse::<SectorSize>().unwrap_err(), "1 byte to 1 MiB"),
        ("end".parse::<Alignment>().unwrap_err(), "clock, start"),
        (columns("time"), "KEY=COLUMN"),
        (columns("when=1"), "the keys are time, op"),
        (columns("time=0"), "count from 1"),
        (columns("size=none"), "needs a position and a size"),
        (columns("size=a,sectors=b"), "give only one"),
    ] {
        assert!(error.to_string().contains(part), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_file_gives_sound_requests_or_an_error(
        sample in 0..=SAMPLES.len(),
        place in any::<prop::sample::Index>(),
        damage in "[0-9]{0,20}|[-+.,;#\"\t\n eRW0-9]{1,6}",
    ) {
        let table = "time,host,op,lba,size\n0.5,web,r,16,512\n1,web,w,8,512";
        let mut text = SAMPLES.get(sample).map_or(table, |sample| sample.0).to_owned();
        let place = place.index(text.len());
        text.replace_range(place..=place, &damage);
        let mut latest_ns = 0;
        for request in open(&[text], "").into_iter().flatten().flatten() {
            prop_assert!((latest_ns..=1 << 60).contains(&request.time_ns));
            prop_assert!((1..=1 << 30).contains(&request.size));
            prop_assert!(request.offset.checked_add(request.size).is_some());
            latest_ns = request.time_ns;
        }
    }
}
