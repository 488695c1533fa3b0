//! Generators, writers and sizes.

mod common;

use std::collections::BTreeMap;

use twindimm_traces::generate::{Generator, Kind, Parameters};
use twindimm_traces::write::{write_mase, write_ramulator_cpu};
use twindimm_traces::{Record, parse_size};

type Edit = fn(&mut Parameters);

fn try_generate(kind: Kind, edit: Edit) -> Result<Vec<Record>, String> {
    let mut parameters = Parameters::default();
    edit(&mut parameters);
    let generator = Generator::new(kind, &parameters).map_err(|error| error.to_string())?;
    Ok(generator.collect())
}

fn generate(kind: Kind, edit: Edit) -> Vec<Record> {
    try_generate(kind, edit).unwrap()
}

fn addresses(kind: Kind, edit: Edit) -> Vec<u64> {
    generate(kind, edit)
        .iter()
        .map(|record| record.address)
        .collect()
}

/// `(requests, address)` for each address, hottest first.
fn popularity(addresses: Vec<u64>) -> Vec<(u32, u64)> {
    let mut counts = BTreeMap::new();
    for address in addresses {
        *counts.entry(address).or_default() += 1;
    }
    let mut ranked: Vec<_> = counts
        .into_iter()
        .map(|(address, count)| (count, address))
        .collect();
    ranked.sort_by(|a, b| b.cmp(a));
    ranked
}

fn as_mase(records: &[Record]) -> String {
    let mut text = Vec::new();
    write_mase(records.iter().copied(), &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn walks_wrap_at_the_footprint() {
    let small: Edit = |p| (p.requests, p.footprint_bytes, p.stride_bytes) = (6, 320, 128);
    assert_eq!(addresses(Kind::Stream, small), [0, 64, 128, 192, 256, 0]);
    assert_eq!(addresses(Kind::Strided, small), [0, 128, 256, 64, 192, 0]);
}

#[test]
fn random_covers_the_footprint_evenly() {
    let ranked = popularity(addresses(Kind::Random, |p| p.footprint_bytes = 6400));
    assert_eq!(ranked.len(), 100);
    for (count, address) in ranked {
        // The mean is 1000 and the standard deviation 31.
        assert!((850..1150).contains(&count) && address < 6400 && address % 64 == 0);
    }
}

#[test]
fn zipf_follows_its_law_and_scatters_the_hot_lines() {
    let edit: Edit = |p| (p.footprint_bytes, p.zipf_exponent) = (64_000, 1.0);
    let ranked = popularity(addresses(Kind::Zipf, edit));
    assert_eq!(ranked.len(), 1000);
    let harmonic: f64 = (1..=1000).map(|rank| 1.0 / f64::from(rank)).sum();
    for (rank, &(count, _)) in (1..=5).zip(&ranked) {
        let expected = 100_000.0 / harmonic / f64::from(rank);
        assert!((f64::from(count) - expected).abs() < 4.0 * expected.sqrt());
    }
    for quarter in 0..4 {
        assert!(
            ranked[..8]
                .iter()
                .any(|(_, address)| address / 16_000 == quarter)
        );
    }
    assert_eq!(
        addresses(Kind::Zipf, |p| (p.requests, p.footprint_bytes) = (2, 64)),
        [0, 0]
    );
}

#[test]
fn load_and_writes_have_the_requested_means() {
    let records = generate(Kind::Random, |p| {
        (p.interval, p.write_fraction) = (4.5, 0.25)
    });
    let writes = records.iter().filter(|record| record.is_write).count();
    assert!((24_400..25_600).contains(&writes));
    assert!((448_000..452_000).contains(&records[99_999].time));
    let gaps = popularity(
        records
            .windows(2)
            .map(|pair| pair[1].time - pair[0].time)
            .collect(),
    );
    assert!(gaps.len() == 6 && gaps.iter().all(|(_, gap)| (2..=7).contains(gap)));

    let saturating = generate(Kind::Random, |p| p.write_fraction = 0.0);
    assert!(
        saturating
            .iter()
            .all(|record| record.time == 0 && !record.is_write)
    );
    assert!(
        records
            .iter()
            .zip(&saturating)
            .all(|(a, b)| a.address == b.address)
    );
}

/// Pinned, so that a new version of a random-number crate cannot change users' traces unnoticed.
#[test]
fn a_seed_fixes_the_bytes() {
    let short: Edit = |p| (p.requests, p.interval, p.footprint_bytes) = (3, 100.0, 2 << 30);
    assert_eq!(
        as_mase(&generate(Kind::Random, short)),
        "0x6E451800 WRITE 0\n0x3320D340 READ 117\n0x652952C0 READ 230\n"
    );
    assert_eq!(
        as_mase(&generate(Kind::Zipf, short)),
        "0x26A20180 WRITE 0\n0x35344800 READ 117\n0x2EBD7BC0 READ 230\n"
    );
    assert_ne!(
        addresses(Kind::Random, |p| p.seed = 1),
        addresses(Kind::Random, |p| p.seed = 2)
    );
}

#[test]
fn impossible_parameters_are_named() {
    let cases: [(Kind, Edit, &str); 9] = [
        (Kind::Random, |p| p.footprint_bytes = 0, "the footprint"),
        (Kind::Random, |p| p.footprint_bytes = 100, "the footprint"),
        (
            Kind::Random,
            |p| p.write_fraction = 1.5,
            "the write fraction",
        ),
        (
            Kind::Random,
            |p| p.write_fraction = f64::NAN,
            "the write fraction",
        ),
        (Kind::Random, |p| p.interval = -1.0, "the interval"),
        (Kind::Random, |p| p.interval = 1e15, "100000 requests at"),
        (Kind::Strided, |p| p.stride_bytes = 0, "the stride"),
        (Kind::Strided, |p| p.stride_bytes = 1 << 30, "the stride"),
        (Kind::Zipf, |p| p.zipf_exponent = -1.0, "the Zipf exponent"),
    ];
    for (kind, edit, start) in cases {
        let error = try_generate(kind, edit).unwrap_err();
        assert!(error.starts_with(start), "{error}");
    }
}

#[test]
fn a_written_trace_reads_back() {
    let records = generate(Kind::Random, |p| p.interval = 30.0);
    let expected: Vec<_> = records
        .iter()
        .map(|r| (r.time, r.address, r.is_write))
        .collect();
    assert_eq!(common::read(as_mase(&records)).records, expected);
}

#[test]
fn the_ramulator_writer_pairs_write_backs_and_keeps_the_count() {
    let write = |records: &[(u64, u64, bool)]| {
        let records = records.iter().map(|&(time, address, is_write)| Record {
            time,
            address,
            is_write,
        });
        let mut text = Vec::new();
        write_ramulator_cpu(records, &mut text).map(|()| String::from_utf8(text).unwrap())
    };
    let text = write(&[
        (3, 64, false),
        (3, 128, true),
        (3, 192, false),
        (10, 256, false),
    ]);
    assert_eq!(text.unwrap(), "3 64 128\n0 192\n5 256\n");
    assert!(write(&[(3, 64, false), (4, 128, true)]).is_err());
}

#[test]
fn sizes() {
    for (text, bytes) in [
        ("4096", 4096),
        ("512MiB", 512 << 20),
        ("1.5 kib", 1536),
        ("2GB", 2_000_000_000),
    ] {
        assert_eq!(parse_size(text), Ok(bytes));
    }
    for text in ["", "MiB", "-1", "12 parsecs", "16EiB", "1,5MiB"] {
        assert!(parse_size(text).is_err(), "{text}");
    }
}
