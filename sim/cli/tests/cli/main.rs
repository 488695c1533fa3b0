//! The command line, used as a user uses it.

mod bad_input;
mod cache;
mod cache_yield;
mod check;
mod cosim;
mod endurance;
mod fbdimm;
mod flash_cache;
mod fleet_wear;
mod generate;
mod host;
mod migrate;
mod nanostore;
mod nvram;
mod nvram_log;
mod outputs;
mod rtl;
mod run;
mod storage;
mod support;
