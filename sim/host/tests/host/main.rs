//! The server, on both of its engines.

mod datapath;
mod devices;
mod esr;
mod frames;
mod os;
mod storage_properties;
mod support;
mod tlm;
