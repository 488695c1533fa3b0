use std::io::Cursor;

use twindimm_traces::block::{BlockOptions, BlockRequest, BlockTrace};
use twindimm_traces::input::{InputError, Lines};

pub(crate) const READ: bool = false;
pub(crate) const WRITE: bool = true;

/// `(time_ns, device, offset, size, is_write)`
pub(crate) type Brief = (u64, u32, u64, u64, bool);

pub(crate) fn brief(request: BlockRequest) -> Brief {
    (
        request.time_ns,
        request.device,
        request.offset,
        request.size,
        request.is_write,
    )
}

/// Options from words such as `time-unit=ms columns=time=1`.
pub(crate) fn options(settings: &str) -> BlockOptions {
    let mut options = BlockOptions::default();
    for setting in settings.split_whitespace() {
        match setting.split_once('=').unwrap() {
            ("format", value) => options.format = Some(value.parse().unwrap()),
            ("time-unit", value) => options.time_unit = Some(value.parse().unwrap()),
            ("columns", value) => options.columns = value.parse().unwrap(),
            ("sector-size", value) => options.sector_size = value.parse().unwrap(),
            ("align", value) => options.alignment = value.parse().unwrap(),
            other => panic!("{other:?}"),
        }
    }
    options
}

/// Opens texts as files called `a`, `b` and so on.
pub(crate) fn open(texts: &[impl AsRef<[u8]>], settings: &str) -> Result<BlockTrace, InputError> {
    let files = texts.iter().zip('a'..).map(|(text, name)| {
        Lines::from_reader(&name.to_string(), Cursor::new(text.as_ref().to_vec()))
    });
    BlockTrace::from_lines(files.collect::<Result<Vec<_>, _>>()?, &options(settings))
}

/// All the requests, and the trace at its end.
#[track_caller]
pub(crate) fn read(texts: &[impl AsRef<[u8]>], settings: &str) -> (Vec<Brief>, BlockTrace) {
    let mut trace = open(texts, settings).unwrap();
    let requests: Result<Vec<_>, _> = trace.by_ref().map(|request| request.map(brief)).collect();
    (requests.unwrap(), trace)
}

#[track_caller]
pub(crate) fn assert_fails(text: &str, settings: &str, parts: &[&str]) {
    let all = open(&[text], settings).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let error = all.expect_err(text).to_string();
    for part in parts {
        assert!(error.contains(part), "no `{part}` in: {error}");
    }
}
