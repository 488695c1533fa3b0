//! The server, on both of its engines.

mod datapath;
mod frames;
mod support;
mod tlm;
