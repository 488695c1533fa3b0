//! JEDEC's power-up sequence, sent to all ranks of all channels at once.

use super::dfi::{MODE_REGISTER_SET, PRECHARGE, REFRESH};
use super::{Pins, Register, Registers};
use crate::Cycle;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Step {
    PowerUp,
    ClockEnable,
    FirstPrecharge,
    Emr2,
    Emr3,
    EnableDll,
    ResetDll,
    SecondPrecharge,
    FirstRefresh,
    SecondRefresh,
    Mr,
    OcdDefault,
    OcdExit,
    Finish,
}

const SEQUENCE: [Step; 14] = [
    Step::PowerUp,
    Step::ClockEnable,
    Step::FirstPrecharge,
    Step::Emr2,
    Step::Emr3,
    Step::EnableDll,
    Step::ResetDll,
    Step::SecondPrecharge,
    Step::FirstRefresh,
    Step::SecondRefresh,
    Step::Mr,
    Step::OcdDefault,
    Step::OcdExit,
    Step::Finish,
];

const DLL_RESET: u32 = 1 << 8;
const OCD_DEFAULT: u32 = 0b111 << 7;
const DLL_LOCK_CLOCKS: u32 = 200;

impl Step {
    /// Clocks from this step to the next.
    fn wait(self, registers: &Registers) -> u32 {
        match self {
            Self::PowerUp => registers[Register::TPowerUp],
            Self::ClockEnable => registers[Register::TCkeToCommand],
            Self::FirstPrecharge | Self::SecondPrecharge => registers[Register::TRpa],
            Self::FirstRefresh | Self::SecondRefresh => registers[Register::TRfc],
            Self::Mr => DLL_LOCK_CLOCKS,
            _ => registers[Register::TMrd],
        }
    }

    fn drive(self, pins: &mut Pins, ranks: u16, registers: &Registers) {
        let (mr, emr1) = (registers[Register::Mr], registers[Register::Emr1]);
        let (strobes, bank, address) = match self {
            Self::PowerUp | Self::ClockEnable | Self::Finish => return,
            Self::FirstPrecharge | Self::SecondPrecharge => (PRECHARGE, 0, Pins::A10.into()),
            Self::FirstRefresh | Self::SecondRefresh => (REFRESH, 0, 0),
            Self::Emr2 => (MODE_REGISTER_SET, 2, registers[Register::Emr2]),
            Self::Emr3 => (MODE_REGISTER_SET, 3, 0),
            Self::EnableDll | Self::OcdExit => (MODE_REGISTER_SET, 1, emr1),
            Self::OcdDefault => (MODE_REGISTER_SET, 1, emr1 | OCD_DEFAULT),
            Self::ResetDll => (MODE_REGISTER_SET, 0, mr | DLL_RESET),
            Self::Mr => (MODE_REGISTER_SET, 0, mr),
        };
        pins.drive(ranks, strobes, bank, address as u16);
    }
}

/// The sequence's progress.
#[derive(Clone, Debug)]
pub struct Init {
    /// Clocks added after each step, for a link that takes it to the ranks one by one.
    slack: u32,
    /// The first cycle in which `Start` was set.
    pub(crate) started_at: Cycle,
    steps_taken: usize,
    next_step_at: Cycle,
    /// The cycle in which the last step taken is at the pins.
    last_step_at: Cycle,
}

impl Init {
    pub(super) fn new(slack: u32) -> Self {
        Self {
            slack,
            started_at: Cycle::NEVER,
            steps_taken: 0,
            next_step_at: Cycle(0),
            last_step_at: Cycle::NEVER,
        }
    }

    /// Says whether this was the last cycle of initialisation.
    pub(super) fn tick(&mut self, now: Cycle, registers: &Registers) -> bool {
        if registers[Register::Start] == 0 || now < self.next_step_at {
            return false;
        }
        let step = SEQUENCE[self.steps_taken];
        self.steps_taken += 1;
        self.started_at = self.started_at.min(now);
        let slack = if step == Step::PowerUp { 0 } else { self.slack };
        self.next_step_at = now + u64::from(step.wait(registers) + slack);
        self.last_step_at = now + 1;
        step == Step::Finish
    }

    pub(super) fn next_event(&self, now: Cycle, registers: &Registers) -> Cycle {
        match registers[Register::Start] {
            0 => Cycle::NEVER,
            _ if self.last_step_at == now => now,
            _ => self.next_step_at.max(now),
        }
    }

    pub(crate) fn pins(&self, now: Cycle, registers: &Registers) -> Pins {
        let ranks = u16::MAX >> (16 - registers.ranks());
        let taken = &SEQUENCE[..self.steps_taken];
        let mut pins = Pins::default();
        if taken.contains(&Step::ClockEnable) {
            pins.cke = ranks;
        }
        if let Some(step) = taken.last().filter(|_| now == self.last_step_at) {
            step.drive(&mut pins, ranks, registers);
        }
        pins
    }
}
