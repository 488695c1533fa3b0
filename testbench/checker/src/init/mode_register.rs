//! The fields of the mode registers, and what a datasheet requires of them.

use crate::Datasheet;

/// Some bits of a mode register, and the code that they must hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub(super) rule: &'static str,
    /// The address pins that carry it, one bit each.
    pins: u16,
    /// `None` if the datasheet asks for something that has no code.
    pub(super) code: Option<u16>,
}

impl Field {
    fn new(rule: &'static str, pins: u16, code: impl TryInto<u16>) -> Self {
        let code = code
            .try_into()
            .ok()
            .filter(|&code| u32::from(code) < 1 << pins.count_ones());
        Self { rule, pins, code }
    }

    /// The code that `value` holds on this field's pins.
    pub(super) fn read(&self, value: u16) -> u16 {
        self.pin_numbers()
            .fold(0, |code, pin| code << 1 | value >> pin & 1)
    }

    /// Such as `A6,A2`.
    pub(super) fn pin_names(&self) -> String {
        self.pin_numbers()
            .map(|pin| format!("A{pin}"))
            .collect::<Vec<_>>()
            .join(",")
    }

    pub(super) fn width(&self) -> usize {
        self.pins.count_ones() as usize
    }

    fn pin_numbers(&self) -> impl Iterator<Item = u32> {
        (0..u16::BITS).rev().filter(|pin| self.pins >> pin & 1 != 0)
    }
}

/// Pins A`high` down to A`low`.
const fn pins(high: u32, low: u32) -> u16 {
    (u16::MAX >> (15 - high)) & (u16::MAX << low)
}

const fn pin(number: u32) -> u16 {
    1 << number
}

const RESERVED: &str = "reserved bits";
const NO_CODE: i32 = -1;

/// The codes of off-chip driver calibration that initialisation uses.
#[derive(Clone, Copy)]
pub(super) enum Ocd {
    Exit = 0b000,
    Default = 0b111,
}

/// What every write of MR must hold.
pub(super) fn mr(dll_reset: bool) -> Vec<Field> {
    vec![
        Field::new("test mode", pin(7), 0),
        Field::new("DLL reset", pin(8), dll_reset),
        Field::new(RESERVED, pins(15, 13), 0),
    ]
}

/// What the last write of MR must hold as well.
pub(super) fn mr_settings(part: &Datasheet) -> Vec<Field> {
    let burst_length = match part.burst_length {
        4 => 0b010,
        8 => 0b011,
        _ => NO_CODE,
    };
    vec![
        Field::new("burst length", pins(2, 0), burst_length),
        Field::new("CAS latency", pins(6, 4), part.cas_latency),
        Field::new(
            "write recovery",
            pins(11, 9),
            part.at_least(part.t_wr_ps) - 1,
        ),
        Field::new("slow exit", pin(12), part.slow_exit),
    ]
}

/// What every write of EMR1 must hold.
pub(super) fn emr1(ocd: Ocd) -> Vec<Field> {
    vec![
        Field::new("DLL enable", pin(0), 0),
        Field::new("OCD", pins(9, 7), ocd as u16),
        Field::new(RESERVED, pins(15, 13), 0),
    ]
}

/// What the last write of EMR1 must hold as well.
pub(super) fn emr1_settings(part: &Datasheet) -> Vec<Field> {
    let termination = match part.odt_ohms {
        0 => 0b00,
        75 => 0b01,
        150 => 0b10,
        50 => 0b11,
        _ => NO_CODE,
    };
    vec![
        Field::new("termination", pin(6) | pin(2), termination),
        Field::new("additive latency", pins(5, 3), part.additive_latency),
        Field::new("outputs enable", pin(12), 0),
    ]
}

/// The duty-cycle corrector and the hot self-refresh rate are free; losing data is not.
pub(super) fn emr2() -> Vec<Field> {
    vec![
        Field::new("partial-array self-refresh", pins(2, 0), 0),
        Field::new(RESERVED, pins(15, 8) | pins(6, 4), 0),
    ]
}

pub(super) fn emr3() -> Vec<Field> {
    vec![Field::new(RESERVED, pins(15, 0), 0)]
}
