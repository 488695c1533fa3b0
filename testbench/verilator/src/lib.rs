//! Verilates a design at run time and clocks it from Rust.
