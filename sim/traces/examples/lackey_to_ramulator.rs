//! Filters lackey output through a cache, and prints the misses in Ramulator's CPU format.
//!
//! `lackey_to_ramulator TRACE CACHE_SIZE CACHE_WAYS`, where a TRACE of `-` is standard input.

use std::error::Error;
use std::io::stdout;
use std::path::Path;
use std::process::ExitCode;

use twindimm_traces::write::write_ramulator_cpu;
use twindimm_traces::{Batch, ReadOptions, Trace, parse_size};

fn convert(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    let [path, size, ways] = arguments else {
        return Err("usage: lackey_to_ramulator TRACE CACHE_SIZE CACHE_WAYS".into());
    };
    let mut options = ReadOptions::default();
    options.format = Some("lackey".parse()?);
    options.lackey_cache.size_bytes = parse_size(size)?;
    options.lackey_cache.ways = ways
        .parse()
        .map_err(|_| format!("`{ways}` is not a number of ways"))?;

    let mut trace = Trace::open(Path::new(path), &options)?;
    let mut batch = Batch::default();
    // A read error only ends the records here; the trace repeats it below.
    let batches = std::iter::from_fn(|| {
        trace.swap_batch(&mut batch).ok()?;
        (!batch.records.is_empty()).then(|| batch.records.clone())
    });
    write_ramulator_cpu(batches.flatten(), stdout().lock())?;
    trace.swap_batch(&mut batch)?;
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match convert(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
