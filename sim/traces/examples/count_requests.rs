//! Counts the requests of a trace. Under `time`, it shows what reading alone costs.
//!
//! `count_requests TRACE`, where a TRACE of `-` is standard input.

use std::path::Path;
use std::process::ExitCode;

use twindimm_traces::input::InputError;
use twindimm_traces::{ReadOptions, Trace};

fn count(path: &Path) -> Result<(), InputError> {
    let mut trace = Trace::open(path, &ReadOptions::default())?;
    let (mut requests, mut writes) = (0, 0);
    while let Some(batch) = trace.next_batch()? {
        requests += batch.records.len();
        writes += batch
            .records
            .iter()
            .filter(|record| record.is_write)
            .count();
    }
    println!(
        "{}: {} reads, {writes} writes",
        trace.format_name(),
        requests - writes
    );
    Ok(())
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: count_requests TRACE");
        return ExitCode::from(2);
    };
    match count(Path::new(&path)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
