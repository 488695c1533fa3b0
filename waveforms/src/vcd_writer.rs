//! Frames as a Value Change Dump (IEEE 1364).
//!
//! State names are vectors of ASCII characters, as a Verilog string is. GTKWave's `string`
//! variables would read as well there, but the standard has no such type, and strict parsers
//! refuse the whole file over one.

use std::io::{self, Write};

use vcd::{Header, IdCode, SimulationCommand, TimescaleUnit, Value};

use crate::hierarchy::{declare, is_dotted_name};
use crate::{Field, Layout, LayoutError, invalid_input};

const CLOCK: IdCode = IdCode::FIRST;

/// Writes frames, and a clock beside them, as a VCD file with a timescale of 1 ps.
///
/// The file carries no date, so the same frames give the same bytes. The writes are small: give it
/// a buffered writer.
pub struct VcdWriter<W: Write> {
    out: W,
    variables: Vec<(Field, IdCode)>,
    period_ps: u64,
    previous_frame: Vec<u32>,
    /// When the last cycle written ends; `None` before the first.
    end_ps: Option<u64>,
    /// One vector's digits. The `vcd` crate would format each bit with a call of its own.
    digits: Vec<u8>,
}

impl<W: Write> VcdWriter<W> {
    /// Declares every signal of `layout`, and a generated clock with the dotted name `clock`.
    pub fn new(mut out: W, layout: &Layout, clock: &str, period_ps: u64) -> io::Result<Self> {
        if !is_dotted_name(clock) {
            return Err(invalid_input(LayoutError::BadName(clock.to_owned())));
        }
        if layout.field(clock).is_some() {
            return Err(invalid_input(LayoutError::Duplicate(clock.to_owned())));
        }
        if period_ps < 2 {
            return Err(invalid_input("a clock period must be at least 2 ps"));
        }

        let mut header = Header::default();
        header.version = Some(concat!("twindimm ", env!("CARGO_PKG_VERSION")).to_owned());
        header.timescale = Some((1, TimescaleUnit::PS));
        declare(&mut header.items, clock, 1, CLOCK);
        let mut variables = Vec::new();
        let mut code = CLOCK;
        for field in layout.fields() {
            code = code.next();
            declare(&mut header.items, field.name(), dumped_width(field), code);
            variables.push((field.clone(), code));
        }

        vcd::Writer::new(&mut out).header(&header)?;
        Ok(Self {
            out,
            variables,
            period_ps,
            previous_frame: layout.frame(),
            end_ps: None,
            digits: Vec::new(),
        })
    }

    /// Records one cycle: a rising clock edge at `time_ps`, and the values that hold after it.
    ///
    /// The first frame may come at any time, and each later one at least a period after the last.
    /// Through cycles that are left out, the clock runs on and the signals keep their values.
    pub fn frame(&mut self, time_ps: u64, frame: &[u32]) -> io::Result<()> {
        if frame.len() != self.previous_frame.len() {
            let (given, expected) = (frame.len(), self.previous_frame.len());
            return Err(invalid_input(format!(
                "a frame of {given} words does not fit a layout of {expected}"
            )));
        }
        let end_ps = time_ps
            .checked_add(self.period_ps)
            .ok_or_else(|| invalid_input("a waveform cannot go on past 2^64 ps"))?;

        if let Some(previous_end_ps) = self.end_ps {
            self.run_clock(previous_end_ps, time_ps)?;
            self.clock_edge(time_ps, Value::V1)?;
            self.write_values(frame)?;
        } else {
            self.vcd().timestamp(time_ps)?;
            self.vcd().begin(SimulationCommand::Dumpvars)?;
            self.vcd().change_scalar(CLOCK, Value::V1)?;
            self.write_values(frame)?;
            self.vcd().end()?;
        }
        self.previous_frame.copy_from_slice(frame);
        self.end_ps = Some(end_ps);
        self.clock_edge(time_ps + self.period_ps / 2, Value::V0)
    }

    /// Marks the end of the last cycle, so that viewers draw all of it, and flushes.
    pub fn finish(mut self) -> io::Result<W> {
        if let Some(end_ps) = self.end_ps {
            self.vcd().timestamp(end_ps)?;
        }
        self.out.flush()?;
        Ok(self.out)
    }

    /// Writes the whole clock cycles that fit between two frames.
    fn run_clock(&mut self, from_ps: u64, to_ps: u64) -> io::Result<()> {
        let gap_ps = to_ps.checked_sub(from_ps).ok_or_else(|| {
            invalid_input(format!(
                "a frame at {to_ps} ps comes before the last one ends, at {from_ps} ps"
            ))
        })?;
        for cycle in 0..gap_ps / self.period_ps {
            let rise_ps = from_ps + cycle * self.period_ps;
            self.clock_edge(rise_ps, Value::V1)?;
            self.clock_edge(rise_ps + self.period_ps / 2, Value::V0)?;
        }
        Ok(())
    }

    fn vcd(&mut self) -> vcd::Writer<&mut W> {
        vcd::Writer::new(&mut self.out)
    }

    fn clock_edge(&mut self, time_ps: u64, level: Value) -> io::Result<()> {
        self.vcd().timestamp(time_ps)?;
        self.vcd().change_scalar(CLOCK, level)
    }

    /// Writes every value of the first frame, and the changes of each later one.
    fn write_values(&mut self, frame: &[u32]) -> io::Result<()> {
        let is_first = self.end_ps.is_none();
        for (field, code) in &self.variables {
            let is_steady =
                field.is_unknown() || field.words(frame).eq(field.words(&self.previous_frame));
            if is_steady && !is_first {
                continue;
            }
            self.digits.clear();
            push_digits(&mut self.digits, field, frame);
            let out = &mut self.out;
            if dumped_width(field) == 1 {
                out.write_all(without_leading_zeros(&self.digits))?;
            } else {
                out.write_all(b"b")?;
                out.write_all(without_leading_zeros(&self.digits))?;
                out.write_all(b" ")?;
            }
            writeln!(out, "{code}")?;
        }
        Ok(())
    }
}

/// The width of the signal's VCD variable: its own, or that of its labels as ASCII.
pub(crate) fn dumped_width(field: &Field) -> u32 {
    let label_length = field.label_length();
    label_length.map_or(field.width(), |length| length as u32 * u8::BITS)
}

/// Appends the value in binary, most significant digit first.
fn push_digits(digits: &mut Vec<u8>, field: &Field, frame: &[u32]) {
    let binary = |value: u32, bits| (0..bits).rev().map(move |n| b'0' + (value >> n & 1) as u8);
    if field.is_unknown() {
        digits.push(b'x');
    } else if let Some(length) = field.label_length() {
        // Spaces pad the text, since GTKWave draws each zero byte as a dot.
        for character in format!("{:length$}", field.format(frame)).bytes() {
            digits.extend(binary(character.into(), u8::BITS));
        }
    } else {
        for word in field.words(frame).rev() {
            digits.extend(binary(word, u32::BITS));
        }
    }
}

/// A reader extends a short vector to the left, with `0` or with its leading `x`.
fn without_leading_zeros(digits: &[u8]) -> &[u8] {
    let first_significant = digits.iter().position(|&digit| digit != b'0');
    &digits[first_significant.unwrap_or(digits.len() - 1)..]
}
