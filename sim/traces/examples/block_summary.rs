//! Reads block traces as the host model does, and prints their totals. Notes go to standard error.
//!
//! `block_summary TRACE...`, where a TRACE of `-` is standard input.

use std::collections::HashSet;
use std::path::PathBuf;
use std::process::ExitCode;

use twindimm_traces::block::{BlockOptions, BlockTrace};
use twindimm_traces::input::InputError;

const BLOCK_BYTES: u64 = 64 << 10;
const GIB: f64 = (1u64 << 30) as f64;

fn summarise(paths: &[PathBuf]) -> Result<(), InputError> {
    let mut trace = BlockTrace::open(paths, &BlockOptions::default())?;
    let (mut requests, mut writes, mut bytes, mut end_ns) = (0u64, 0u64, 0, 0);
    let mut blocks = HashSet::new();
    for request in &mut trace {
        let request = request?;
        requests += 1;
        writes += u64::from(request.is_write);
        bytes += request.size;
        end_ns = request.time_ns;
        let last_byte = request.offset + request.size - 1;
        let touched = request.offset / BLOCK_BYTES..=last_byte / BLOCK_BYTES;
        blocks.extend(touched.map(|block| (request.device, block)));
    }
    trace.notes().iter().for_each(|notes| eprintln!("{notes}"));
    let (devices, blocks) = (trace.devices().len(), blocks.len() as u64);
    let working_set = (blocks * BLOCK_BYTES) as f64 / GIB;
    println!("requests     {requests} ({writes} writes) on {devices} devices");
    println!("working set  {blocks} blocks of 64 KiB ({working_set:.3} GiB)");
    println!("traffic      {bytes} bytes ({:.3} GiB)", bytes as f64 / GIB);
    println!("duration     {} s", end_ns as f64 / 1e9);
    Ok(())
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    match summarise(&paths) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
