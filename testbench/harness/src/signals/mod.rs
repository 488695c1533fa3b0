//! The controller's ports as flat frames of bits, and as the named signals of a waveform.

mod bits;
mod pins;
mod ports;
mod probe;
mod transitions;
mod view;

use twindimm_controller::{Command, CommandKind, nvram};

pub(crate) use ports::{Port, PortMap};
pub(crate) use probe::Probe;
pub(crate) use transitions::Transitions;
pub use view::View;

/// A command in words, without its cycle or channel: `ACT rank 1 bank 3 row 0x12`.
pub fn describe(command: &Command) -> String {
    let &Command {
        kind,
        rank,
        bank,
        row,
        column,
        ..
    } = command;
    let name = kind.mnemonic();
    match kind {
        CommandKind::Activate => format!("{name} rank {rank} bank {bank} row {row:#x}"),
        _ if kind.is_column() => format!("{name} rank {rank} bank {bank} column {column:#x}"),
        _ if kind.has_bank() => format!("{name} rank {rank} bank {bank}"),
        _ => format!("{name} rank {rank}"),
    }
}

/// The same for an NVRAM: `RD bank 3 row 0x12 column 0x4`.
pub fn describe_nvram(command: &nvram::Command) -> String {
    let &nvram::Command {
        kind,
        bank,
        row,
        column,
        ..
    } = command;
    let name = kind.mnemonic();
    match kind {
        _ if kind.is_column() => format!("{name} bank {bank} row {row:#x} column {column:#x}"),
        _ if kind.has_row() => format!("{name} bank {bank} row {row:#x}"),
        _ => format!("{name} bank {bank}"),
    }
}
