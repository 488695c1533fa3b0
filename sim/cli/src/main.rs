//! The `twindimm` command.

fn main() {}
