//! Embeds the Verilog under `rtl/`, which is a link so that `cargo package` takes the files along.

use std::error::Error;
use std::fmt::Write as _;
use std::path::Path;
use std::{env, fs};

#[path = "src/tree.rs"]
mod tree;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=rtl");
    let mut table = String::from("&[\n");
    for name in tree::verilog_files(Path::new("rtl")).map_err(|cause| format!("rtl: {cause}"))? {
        let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/rtl/", {name:?})"#);
        writeln!(table, "({name:?}, include_bytes!({path})),")?;
    }
    table.push(']');
    fs::write(Path::new(&env::var("OUT_DIR")?).join("embedded.rs"), table)?;
    Ok(())
}
