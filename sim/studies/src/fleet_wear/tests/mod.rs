//! The parts of the fleet, by examples worked out by hand, by theory and by what they store.

mod drives;
mod planners;
mod replays;
mod stored;

use twindimm_memory::config::{self, FleetWear};
use twindimm_traces::block::{BlockOptions, BlockTrace};
use twindimm_traces::input::Lines;

use super::{Recorder, Recording};

/// From words such as `chips=1 passes=2`.
fn settings(words: &str) -> FleetWear {
    let sets = words
        .split_whitespace()
        .map(|it| format!("fleet_wear.{it}"));
    let config = config::load("ddr2-667", None, &sets.collect::<Vec<_>>());
    config.unwrap().fleet_wear
}

/// From rows of `time_ms,host,device,op,offset,size`.
fn record(settings: &FleetWear, rows: &str) -> Recording {
    let text = format!("time_ms,host,device,op,offset,size\n{rows}");
    let lines = Lines::from_reader("fleet.csv", std::io::Cursor::new(text)).unwrap();
    let mut trace = BlockTrace::from_lines([lines], &BlockOptions::default()).unwrap();
    let mut recorder = Recorder::new(settings).unwrap();
    for request in trace.by_ref() {
        recorder.add(&request.unwrap()).unwrap();
    }
    recorder.finish(trace.devices()).unwrap()
}
