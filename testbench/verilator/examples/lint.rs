//! Lints Verilog with the Verilator, and in the file order, that co-simulation would use.
//!
//! Usage: `lint FOLDER TOP [NAME=VALUE]...`

use std::error::Error;
use std::process::ExitCode;

use twindimm_verilator::{Sources, lint};

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    let [folder, top, assignments @ ..] = arguments else {
        return Err("usage: lint FOLDER TOP [NAME=VALUE]...".into());
    };
    let mut parameters = Vec::new();
    for assignment in assignments {
        let parts = assignment.split_once('=');
        let parameter = parts.and_then(|(name, value)| Some((name, value.parse().ok()?)));
        parameters.push(parameter.ok_or(format!("`{assignment}` is not NAME=NUMBER"))?);
    }
    Ok(lint(&Sources::from_dir(folder)?, top, &parameters)?)
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
