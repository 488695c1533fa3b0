//! Each format, on two requests: a read of 4 KiB at 8 KiB, and 2 s later a write of 512 at 1 MiB.

use std::io::Write;

use crate::support::{Brief, READ, WRITE, read};

const EXPECTED: [Brief; 2] = [
    (0, 0, 8192, 4096, READ),
    (2_000_000_000, 0, 1 << 20, 512, WRITE),
];

const MSR: &str =
    "128166000000000000,web,0,Read,8192,4096,90\n128166000020000000,web,0,Write,1048576,512,70";
const SPC: &str = "3,16,4096,r,0.5\n3,2048,512,W,2.500000,extra";
const DISKSIM_MS: &str = "0 1 16 8 1\n2000.0 1 2048 1 0";
const DISKSIM_NS: &str = "7 1 16 8 3\n2000000007 1 2048 1 2";
const CLOUDPHYSICS: &str = "1,500,28,4096,16\n1,501,35,0,0\n1,502,2a,512,2048";
const FIO_2: &str = "fio version 2 iolog\n/f add\n/f open\n/f read 8192 4096\n/f wait 1500000 0\n\
                     /f sync 0 0\n/f wait 500000 0\n/f write 1048576 512\n/f close";
const FIO_3: &str = "fio version 3 iolog\n1 /f add\n9 /f read 8192 4096\n10 /f trim 0 99999999999\n\
                     11 /f write 0 0\n2000009 /f write 1048576 512";
const BLKPARSE: &str = "Input file sda.blktrace.0 added
  8,0  0  1  0.000000000  77  A  RA 16 + 8 <- (8,1) 8
  8,0  0  2  0.100000000  77  Q  RA 16 + 8 [cat]
  8,0  0  3  0.200000000  77  G  RA 16 + 8 [cat]
  8,0  0  4  0.200000001  77  P   N [cat]
  8,0  0  5  0.300000000  77  I  RA 16 + 8 [cat]
  8,0  0  0  0.300000001   0  m   N cfq77 insert_request
  8,0  0  6  0.400000000  77  D  RA 16 + 8 [cat]
  8,0  0  7  0.500000000   0  C  RA 16 + 8 [0]
  8,0  1  1  1.000000000  78  Q FWS [sync]
  8,0  1  2  1.100000000  78  Q  DS 64 + 8 [fstrim]
  8,0  1  3  1.200000000  78  D   R 36 (12 00 00 00 24 00 ..) [sg_inq]
  8,0  1  4  2.100000000  78  Q FWFS 2048 + 1 [dd]
  8,0  1  5  2.200000000  78  G FWFS 2048 + 1 [dd]
  8,0  1  6  2.400000000  78  D  WS 2048 + 1 [dd]
  8,0  1  7  2.500000000   0  C  WS 2048 + 1 [0]
cat (77)
CPU0 (8,0):
 Reads Queued:  1,  4KiB  Writes Queued:  1,  0KiB
Events (8,0): 15 entries";

/// A text, its format, and whether its time unit has to be assumed.
pub(crate) const SAMPLES: [(&str, &str, bool); 8] = [
    (MSR, "msr", false),
    (SPC, "spc", false),
    (DISKSIM_MS, "disksim", true),
    (DISKSIM_NS, "disksim", true),
    (CLOUDPHYSICS, "cloudphysics", true),
    (FIO_2, "fio", false),
    (FIO_3, "fio", false),
    (BLKPARSE, "blkparse", false),
];

#[test]
fn every_format_is_detected_and_says_what_it_assumed() {
    for (text, format, is_assumed) in SAMPLES {
        let (requests, trace) = read(&[text], "");
        let notes = &trace.notes()[0];
        assert_eq!(requests, EXPECTED, "{format}");
        assert_eq!(notes.format.unwrap().name(), format);
        assert_eq!(notes.is_time_unit_assumed, is_assumed, "{format}");
        assert_eq!(notes.to_string().contains("--time-unit"), is_assumed);
        assert!(!trace.is_synthetic());
        assert_eq!(read(&[text], &format!("format={format}")).0, EXPECTED);
    }
}

#[test]
fn a_file_may_be_compressed_or_untidy() {
    for (text, format, _) in SAMPLES {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(text.as_bytes()).unwrap();
        let utf16 = format!("\u{feff}{text}");
        for bytes in [
            gzip.finish().unwrap(),
            zstd::encode_all(text.as_bytes(), 1).unwrap(),
            utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.replace('\n', " # note\r\n\r\n").into(),
            format!("# the offset and size of each\nDisk trace of our server\n{text}\n").into(),
        ] {
            assert_eq!(read(&[bytes], "").0, EXPECTED, "{format}");
        }
    }
}

#[test]
fn a_header_that_fits_a_format_keeps_it() {
    for (header, text, format) in [
        (
            "Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime",
            MSR,
            "msr",
        ),
        ("ASU,LBA,Size,Opcode,Timestamp", SPC, "spc"),
        ("time device sector sectors flag", DISKSIM_MS, "disksim"),
        ("version,time,op,size,lbn", CLOUDPHYSICS, "cloudphysics"),
    ] {
        let (requests, trace) = read(&[format!("{header}\n{text}")], "");
        assert_eq!(requests, EXPECTED);
        assert_eq!(trace.notes()[0].format.unwrap().name(), format);
    }
}

#[test]
fn skipped_rows_are_counted_by_cause() {
    for (text, expected) in [(FIO_3, [2, 1, 1, 0]), (BLKPARSE, [10, 0, 1, 7])] {
        let skipped = read(&[text], "").1.notes()[0].skipped;
        let counts = [
            skipped.non_io,
            skipped.zero_length,
            skipped.trims,
            skipped.repeats,
        ];
        assert_eq!(counts, expected);
    }
}

#[test]
fn a_filtered_blkparse_trace_counts_the_best_event_left() {
    for (removed, counted) in [(&[" Q "][..], "D"), (&[" Q ", " D "], "C")] {
        let is_kept = |line: &&str| !removed.iter().any(|action| line.contains(action));
        let text = BLKPARSE
            .lines()
            .filter(is_kept)
            .collect::<Vec<_>>()
            .join("\n");
        let (requests, trace) = read(&[text], "");
        assert_eq!(requests, EXPECTED);
        assert!(
            trace.notes()[0]
                .to_string()
                .contains(&format!("its {counted} event"))
        );
    }
}

#[test]
fn options_change_the_units() {
    let (requests, trace) = read(&[DISKSIM_MS], "time-unit=us sector-size=4KiB");
    assert_eq!(requests[1], (2_000_000, 0, 8 << 20, 4096, WRITE));
    assert!(!trace.notes()[0].is_time_unit_assumed);
    assert_eq!(read(&[SPC], "time-unit=ms").0[1].0, 2_000_000);
}

#[test]
fn an_empty_file_has_no_requests() {
    for text in ["", "# nothing\n", "time,op,offset,size\n"] {
        assert_eq!(read(&[text], "").0, []);
    }
}
