//! Plays a case: the masters drive, both twins answer, and the judges watch.

use std::fmt;

use rand::SeedableRng;
use rand_pcg::Pcg64;
use twindimm_controller::Cycle;

use crate::controller::{StandIn, blank_byte};
use crate::judge::{ApbJudge, AxiJudge};
use crate::lockstep::Lockstep;
use crate::master::{ApbMaster, AxiMaster};
use crate::slaves::{Bridges, Drive, Slave, Top};
use crate::{Build, Case, Controller, Pace, Step, Verilog};

/// Longer than DDR2's power-up, or a write to flash.
const HANG_CLOCKS: u64 = 300_000;
/// Long enough for a response that nothing asked for to come out.
const CLOCKS_AFTER_LAST: u64 = 40;

/// The ways to fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// The twins differed, or the Verilog stopped itself.
    Mismatch,
    /// The testbench waited, and nothing moved.
    Hang,
    /// A rule of a port was broken, or a response had the wrong code.
    Protocol,
    /// A read found the wrong data.
    Data,
}

impl FaultKind {
    pub(crate) fn because<T>(self, text: impl fmt::Display) -> Result<T, Fault> {
        Err(Fault {
            kind: self,
            text: text.to_string(),
        })
    }
}

/// Why a case failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The way in which it failed.
    pub kind: FaultKind,
    /// What happened, in a few lines.
    pub text: String,
}

/// What happened between [`Step::Measure`] and the last response.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// How long that took.
    pub clocks: u64,
    /// The clocks with data on a DDR2 bus, summed over a top's channels.
    pub data_clocks: u64,
}

/// The result of a case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// Clocks on which the twins were compared.
    pub cycles_compared: u64,
    /// For measurements.
    pub tally: Tally,
    /// `None` if it passed.
    pub fault: Option<Fault>,
}

/// Runs `case`. Behind a lone pair of bridges goes a stand-in that answers in a random order.
///
/// # Panics
///
/// Unless `verilog` is of the case's build.
pub fn run(case: &Case, verilog: &Verilog) -> Verdict {
    let stand_in = || Box::new(StandIn::new(case.seed));
    match case.build {
        Build::Bridges(bus) => play(case, verilog, blank_byte, || Bridges::new(bus, stand_in())),
        Build::Top(dram, bus) => play(case, verilog, |_| 0, || Top::new(dram, bus)),
    }
}

/// Runs a case of [`Build::Bridges`] before what `controller` makes, whose memory starts as zeros.
///
/// # Panics
///
/// As [`run`] does.
pub fn run_before(
    case: &Case,
    verilog: &Verilog,
    controller: impl Fn() -> Box<dyn Controller>,
) -> Verdict {
    let bridges = || Bridges::new(case.build.bus(), controller());
    play(case, verilog, |_| 0, bridges)
}

fn play<S: Slave>(
    case: &Case,
    verilog: &Verilog,
    blank: fn(u64) -> u8,
    slave: impl Fn() -> S,
) -> Verdict {
    assert_eq!(case.build, verilog.build);
    let mut lockstep = Lockstep::new(verilog, case.seed);
    let mut rng = Pcg64::seed_from_u64(case.seed);
    let mut verdict = Verdict {
        cycles_compared: 0,
        tally: Tally::default(),
        fault: None,
    };
    let mut lives = case
        .steps
        .split(|step| matches!(step, Step::Reset))
        .peekable();
    while let Some(steps) = lives.next().filter(|_| verdict.fault.is_none()) {
        let mut bench = Bench {
            slave: slave(),
            lockstep: &mut lockstep,
            rng: &mut rng,
            axi_master: AxiMaster::default(),
            apb_master: ApbMaster::default(),
            axi_judge: AxiJudge::new(case.build.bus().lanes(), blank),
            apb_judge: ApbJudge::default(),
            pace: Pace::default(),
            now: Cycle(0),
            tally: Tally::default(),
        };
        let result = bench.live(steps, lives.peek().is_none());
        verdict.cycles_compared += bench.now.0;
        verdict.tally = bench.tally;
        verdict.fault = result.err().map(|fault| Fault {
            text: format!("in clock {}, {}", verdict.cycles_compared, fault.text),
            ..fault
        });
    }
    verdict
}

/// The testbench from one reset to the next.
struct Bench<'a, S> {
    slave: S,
    lockstep: &'a mut Lockstep,
    rng: &'a mut Pcg64,
    axi_master: AxiMaster,
    apb_master: ApbMaster,
    axi_judge: AxiJudge,
    apb_judge: ApbJudge,
    pace: Pace,
    now: Cycle,
    tally: Tally,
}

impl<S: Slave> Bench<'_, S> {
    fn live(&mut self, steps: &[Step], is_last: bool) -> Result<(), Fault> {
        for _ in 1..S::RESET_CLOCKS {
            // The outputs mean nothing yet, and a halt shows again in the next clock.
            let _ = self.lockstep.follow(&self.slave.twins(), true);
        }
        self.lockstep.follow(&self.slave.twins(), true)?;
        steps.iter().try_for_each(|step| self.take(step))?;
        if is_last {
            self.take(&Step::Drain)?;
            let tally = self.tally;
            self.take(&Step::Wait(CLOCKS_AFTER_LAST))?;
            self.tally = tally;
        }
        Ok(())
    }

    fn take(&mut self, step: &Step) -> Result<(), Fault> {
        match step {
            Step::Read(burst) => self.axi_master.ar.push_back(*burst),
            Step::Write(burst, beats) => {
                self.axi_master.aw.push_back(*burst);
                self.axi_master.w.extend(beats);
            }
            Step::Register(transfer) => {
                self.apb_master.transfer = Some(*transfer);
                self.apb_judge.expected = transfer.data;
                self.wait_for("an APB transfer", |it| it.apb_master.transfer.is_none())?;
            }
            Step::Pace(pace) => {
                self.pace = *pace;
                self.slave.set_pace(pace);
            }
            Step::Capacity(pages) => self.axi_judge.capacity_pages = *pages,
            Step::Wait(clocks) => (0..*clocks).try_for_each(|_| self.clock())?,
            Step::Drain => self.wait_for("a response", |it| {
                it.axi_master.is_idle() && it.axi_judge.is_idle()
            })?,
            Step::AwaitAnswers(count) => {
                self.wait_for("a response", |it| it.axi_judge.answered >= *count)?;
            }
            Step::AwaitReady => self.wait_for("ready_o", |it| it.slave.is_ready())?,
            Step::Measure => self.tally = Tally::default(),
            Step::Reset => unreachable!("a reset ends the steps of one bench"),
        }
        Ok(())
    }

    fn wait_for(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) -> Result<(), Fault> {
        let mut moved_at = self.now;
        while !is_done(self) {
            let answered = self.axi_judge.answered;
            self.clock()?;
            if self.axi_judge.answered != answered {
                moved_at = self.now;
            } else if self.now - moved_at >= HANG_CLOCKS {
                return FaultKind::Hang.because(format!("{what} is {HANG_CLOCKS} clocks late"));
            }
        }
        Ok(())
    }

    fn clock(&mut self) -> Result<(), Fault> {
        let (axi, apb) = self.slave.buses();
        let drive = Drive {
            axi: self.axi_master.clock(&axi, &self.pace, self.rng),
            apb: self.apb_master.clock(&apb, self.rng),
            capacity_pages: self.axi_judge.capacity_pages,
        };
        self.axi_judge.clock(&drive.axi, &axi)?;
        self.apb_judge.clock(&drive.apb, &apb)?;
        self.tally.data_clocks += self.slave.tick(self.now, &drive)?;
        self.tally.clocks += 1;
        self.now += 1;
        self.lockstep.follow(&self.slave.twins(), false)
    }
}
