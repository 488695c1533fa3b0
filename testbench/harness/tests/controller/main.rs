//! What the controller does, seen from its ports. One binary, so that all tests share the Verilog.

mod address_map;
mod cache;
mod faults;
mod fbdimm;
mod idle;
mod nvram;
mod power;
mod refresh;
mod register_map;
mod registers;
mod replay;
mod scheduling;
mod skipping;
mod support;
mod throughput;
mod timing;
mod waveforms;
