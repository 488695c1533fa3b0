//! Reads a command log or a DRAMPower trace.

use std::path::Path;

use twindimm_controller::{Command, CommandKind, Cycle};
use twindimm_traces::input::{InputError, Lines, Progress};

use super::fields::{self, Quoted};
use super::layout::{Column, Layout, Opening, Order, expected_formats};
use crate::Datasheet;
use crate::geometry::{Excess, Geometry};

const LAST_CYCLE: u64 = 1 << 60;
const MAX_TITLE_LINES: usize = 5;

/// Streams the commands of a log in either format, which it detects.
///
/// Commands come in cycle order and within the datasheet's geometry; anything else is an error.
#[derive(Debug)]
pub struct LogReader {
    lines: Lines,
    parser: Parser,
}

impl LogReader {
    /// Opens the log of a memory like `part`; `-` is standard input.
    pub fn open(path: &Path, part: &Datasheet) -> Result<Self, InputError> {
        Ok(Self::new(Lines::open(path)?, part))
    }

    /// Reads the log of a memory like `part` from `lines`.
    pub fn new(lines: Lines, part: &Datasheet) -> Self {
        let parser = Parser {
            geometry: Geometry::new(part),
            slow_exit: part.slow_exit,
            layout: None,
            title_lines: 0,
            last_cycle: 0,
            end: 0,
        };
        Self { lines, parser }
    }

    /// The next command, or `None` at the end of the log.
    pub fn next_command(&mut self) -> Result<Option<Command>, InputError> {
        while let Some(line) = self.lines.next_line()? {
            match self.parser.parse(line) {
                Ok(None) => {}
                Ok(command) => return Ok(command),
                Err(cause) => return Err(self.lines.error(cause)),
            }
        }
        if self.parser.layout.is_none() {
            return Err(InputError::new(self.name(), None, no_commands()));
        }
        Ok(None)
    }

    /// The line of the command last returned.
    pub fn line_number(&self) -> u64 {
        self.lines.line_number()
    }

    /// Where the log read so far ends: the cycle after its last command, or a later END or NOP.
    pub fn end(&self) -> Cycle {
        Cycle(self.parser.end)
    }

    /// Whether this is a DRAMPower trace, and so describes one rank only. That is known once
    /// [`next_command`](Self::next_command) has returned.
    pub fn is_drampower(&self) -> bool {
        self.parser
            .layout
            .as_ref()
            .is_some_and(|layout| !layout.has(Column::Rank))
    }

    /// What errors call this log.
    pub fn name(&self) -> &str {
        self.lines.name()
    }

    /// How much of the log has been read.
    pub fn progress(&self) -> Progress {
        self.lines.progress()
    }
}

#[derive(Debug)]
struct Parser {
    geometry: Geometry,
    slow_exit: bool,
    /// `None` until the header or the first command.
    layout: Option<Layout>,
    title_lines: usize,
    last_cycle: u64,
    end: u64,
}

impl Parser {
    /// The command on `line`, if it holds one.
    fn parse(&mut self, line: &[u8]) -> Result<Option<Command>, String> {
        let Some(layout) = &self.layout else {
            return self.parse_opening(line);
        };
        let arranged = layout.arrange(line)?;
        if arranged.iter().all(|field| field.is_empty()) {
            return Ok(None);
        }
        let [cycle, channel, rank, order, bank, row, column] = arranged;
        let cycle = self.next_cycle(cycle)?;
        self.last_cycle = cycle;
        let Order::Command(kind) = Order::parse(order).ok_or_else(|| unknown_command(order))?
        else {
            self.end = self.end.max(cycle);
            return Ok(None);
        };
        self.end = cycle + 1;
        // The exit speed is a mode register's, and decides both tXARD and the current.
        let contrary = if self.slow_exit {
            "PDN_F_ACT"
        } else {
            "PDN_S_ACT"
        };
        if order.eq_ignore_ascii_case(contrary.as_bytes()) {
            return Err(format!(
                "{contrary} needs `--set mode.slow_exit={}`",
                !self.slow_exit
            ));
        }

        let is_activate = kind == CommandKind::Activate;
        let read = |name, field, column, applies: bool| {
            if fields::is_empty(field) && !(applies && layout.has(column)) {
                return Ok(0);
            }
            fields::number(name, field)
        };
        let address = [
            read("channel", channel, Column::Channel, true)?,
            read("rank", rank, Column::Rank, true)?,
            read("bank", bank, Column::Bank, kind.has_bank())?,
            read("row", row, Column::Row, is_activate)?,
            read("column", column, Column::BurstStart, kind.is_column())?,
        ];
        if let Some(excess) = self.geometry.excess_in(address) {
            return Err(format!("{excess}; {}", hint(excess)));
        }
        let [channel, rank, bank, row, column] = address;
        Ok(Some(Command {
            cycle: Cycle(cycle),
            kind,
            channel: channel as u8,
            rank: rank as u8,
            bank: if kind.has_bank() { bank as u8 } else { 0 },
            row: if is_activate { row as u16 } else { 0 },
            column: if kind.is_column() { column as u16 } else { 0 },
        }))
    }

    fn parse_opening(&mut self, line: &[u8]) -> Result<Option<Command>, String> {
        match Layout::detect(line)? {
            Opening::Title if self.title_lines == MAX_TITLE_LINES => return Err(no_commands()),
            Opening::Title => self.title_lines += 1,
            Opening::Header(layout) => self.layout = Some(layout),
            Opening::FirstCommand(layout) => {
                self.layout = Some(layout);
                return self.parse(line);
            }
        }
        Ok(None)
    }

    fn next_cycle(&self, field: &[u8]) -> Result<u64, String> {
        let (cycle, last) = (fields::number("cycle", field)?, self.last_cycle);
        if cycle > LAST_CYCLE {
            return Err(format!("cycle {cycle} is beyond the limit of 2^60"));
        }
        if cycle < last {
            return Err(format!(
                "cycle {cycle} follows cycle {last}; sort the log by cycle"
            ));
        }
        Ok(cycle)
    }
}

fn no_commands() -> String {
    format!("found no header and no command; {}", expected_formats())
}

fn unknown_command(field: &[u8]) -> String {
    if field.is_empty() {
        return "the command is missing".into();
    }
    let names: Vec<_> = Order::names().map(|(name, _)| name).collect();
    format!(
        "unknown command {}; the commands are {}",
        Quoted(field),
        names.join(", ")
    )
}

fn hint(Excess { field, .. }: Excess) -> String {
    match field {
        "channel" | "rank" => format!("give the log's number with `--set memory.{field}s=N`"),
        _ => {
            "describe the log's chips with `--set device.density_mbit=N` and `--set device.width=N`"
                .into()
        }
    }
}
