//! The text layer: encodings, line ends, compression and their failures.

use std::io::{Cursor, Write};

use twindimm_traces::input::{Lines, read_text};

const TEXT: &str = "# title\n  first\t\n\nsecond é\nthird";

fn read(bytes: impl Into<Vec<u8>>) -> Result<Vec<String>, String> {
    let mut lines =
        Lines::from_reader("t", Cursor::new(bytes.into())).map_err(|e| e.to_string())?;
    let mut found = Vec::new();
    while let Some(line) = lines.next_line().map_err(|e| e.to_string())? {
        let line = String::from_utf8_lossy(line).into_owned();
        found.push(lines.error(line).to_string());
    }
    Ok(found)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    zstd::encode_all(bytes, 1).unwrap()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_way_of_storing_a_text_gives_the_same_lines() {
    let marked = format!("\u{feff}{TEXT}");
    let (head, tail) = TEXT.as_bytes().split_at(12);
    let forms = [
        TEXT.into(),
        format!("{TEXT}\n").into(),
        TEXT.replace('\n', "\r\n").into(),
        TEXT.replace('\n', "\r").into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TEXT, u16::to_le_bytes),
        utf16(TEXT, u16::to_be_bytes),
        gzip(&utf16(&marked, u16::to_le_bytes)),
        [gzip(head), gzip(tail)].concat(),
        [zstd(head), zstd(tail)].concat(),
    ];
    for (index, form) in forms.into_iter().enumerate() {
        let expected = ["t:2: first", "t:4: second é", "t:5: third"];
        assert_eq!(read(form).unwrap(), expected, "form {index}");
    }
}

#[test]
fn an_archive_cut_anywhere_is_reported_as_truncated() {
    for (kind, compress) in [("gzip", gzip as fn(&[u8]) -> Vec<u8>), ("zstd", zstd)] {
        let archive = compress(TEXT.as_bytes());
        for length in 4..archive.len() {
            let error = read(&archive[..length]).unwrap_err();
            let cause = format!("the {kind} data is truncated");
            assert!(error.ends_with(&cause), "{length}: {error}");
        }
    }
}

#[test]
fn a_wrong_checksum_is_reported() {
    let mut archive = gzip(TEXT.as_bytes());
    let checksum = archive.len() - 8;
    archive[checksum] ^= 1;
    assert!(read(archive).unwrap_err().contains("cannot decompress"));
}

#[test]
fn what_is_not_text_is_named() {
    let cause = |bytes: &[u8]| read(bytes).unwrap_err();
    assert_eq!(
        cause(b"text\n\x7fELF\x02\x01"),
        "t:2: this is binary data, not text (byte 0x02)"
    );
    assert!(cause(&[0; 200_000]).contains("binary data"));
    assert!(cause(b"\xfd7zXZ\0").starts_with("t: this is an xz file"));
    assert!(cause(b"\xff\xfe\0\0a\0\0\0").contains("UTF-32"));
}

#[test]
fn the_line_limit_is_exact() {
    let text = |length| format!("a\n{}\nb", "x".repeat(length));
    assert_eq!(read(text(65_536)).unwrap().len(), 3);
    for length in [65_537, 1_000_000] {
        assert_eq!(
            read(text(length)).unwrap_err(),
            "t:2: the line is longer than the limit of 64 KiB"
        );
    }
}

#[test]
fn folders_and_missing_files_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let error = Lines::open(folder.path()).unwrap_err().to_string();
    assert!(error.ends_with("this is a folder, not a file"), "{error}");
    let error = Lines::open(&folder.path().join("absent")).unwrap_err();
    assert!(error.to_string().contains("absent: cannot open"), "{error}");
}

#[test]
fn progress_counts_stored_bytes() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let archive = gzip(TEXT.as_bytes());
    std::fs::write(&file, &archive).unwrap();
    let mut lines = Lines::open(file.path()).unwrap();
    while lines.next_line().unwrap().is_some() {}
    assert_eq!(lines.progress().done_bytes, archive.len() as u64);
    assert_eq!(lines.progress().total_bytes, Some(archive.len() as u64));
}

#[test]
fn whole_texts_keep_every_line_and_have_limits() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let load = |bytes: &[u8]| {
        std::fs::write(&file, bytes).unwrap();
        read_text(file.path()).map_err(|error| error.to_string())
    };
    let windows = format!("\u{feff}{}", TEXT.replace('\n', "\r\n"));
    let text = load(&utf16(&windows, u16::to_le_bytes)).unwrap();
    assert_eq!(text, format!("{TEXT}\n"));
    let error = load(b"a\ncaf\xe9").unwrap_err();
    assert!(error.contains(":2: the text is not UTF-8"), "{error}");
    let error = load(&zstd(&b"0123456789\n".repeat(400_000))).unwrap_err();
    assert!(error.ends_with("limit of 4 MiB"), "{error}");
}
