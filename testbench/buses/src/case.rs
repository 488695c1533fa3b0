//! What a testbench does, and to which build.

use twindimm_controller::bus::{Burst, Parameters, WriteBeat};
use twindimm_controller::dram;
use twindimm_memory::programming::{self, RegisterValue};
use twindimm_memory::{Config, config};

use crate::Pace;

/// What is under test, and its sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Build {
    /// `axi_slave` and `apb_slave`, before a [`Controller`](crate::Controller).
    Bridges(Parameters),
    /// `axi_dram_controller`, before DDR2 devices.
    Top(dram::Parameters, Parameters),
}

impl Build {
    pub(crate) const DEFAULT: Self = Self::Bridges(Parameters::DEFAULT);
    pub(crate) const NARROWEST: Self = Self::bridges(32, 16, 1, 2, 2);
    pub(crate) const WIDE: Self = Self::bridges(256, 40, 8, 16, 4);
    pub(crate) const WIDEST: Self = Self::bridges(512, 64, 32, 4, 256);

    const fn bridges(data: u32, address: u32, id: u32, reads: usize, writes: usize) -> Self {
        Self::Bridges(Parameters {
            data_width: data,
            addr_width: address,
            id_width: id,
            read_slots: reads,
            write_slots: writes,
        })
    }

    /// The one top that regressions build. None of its sizes is the default.
    pub(crate) fn small_top() -> Self {
        let bus = Self::bridges(64, 36, 6, 8, 16).bus();
        Self::Top(programming::parameters(&small_memory(&[])), bus)
    }

    /// The AXI slave's sizes.
    pub fn bus(self) -> Parameters {
        let (Self::Bridges(bus) | Self::Top(_, bus)) = self;
        bus
    }

    /// Each module that is Verilated, with its parameters.
    pub fn modules(self) -> Vec<String> {
        let apb = matches!(self, Self::Bridges(_)).then(|| "apb_slave".to_owned());
        let axi = describe(self.top(), &self.parameters());
        [axi].into_iter().chain(apb).collect()
    }

    /// The module with the AXI port.
    pub(crate) fn top(self) -> &'static str {
        match self {
            Self::Bridges(_) => "axi_slave",
            Self::Top(..) => "axi_dram_controller",
        }
    }

    /// Its parameters, by name.
    pub(crate) fn parameters(self) -> Vec<(&'static str, u32)> {
        let mut values = match self {
            Self::Bridges(_) => Vec::new(),
            Self::Top(dram, _) => twindimm_controller::Build::Dram(dram).parameters(),
        };
        values.extend(self.bus().named());
        values
    }
}

pub(crate) fn describe(module: &str, parameters: &[(&str, u32)]) -> String {
    let values = parameters
        .iter()
        .map(|(name, value)| format!(" {name}={value}"));
    format!("{module}{}", String::from_iter(values))
}

/// A memory for [`Build::small_top`], which powers up at once.
pub(crate) fn small_memory(settings: &[String]) -> Config {
    let sizes = [
        "memory.channels=2",
        "memory.ranks=4",
        "controller.queue_depth=4",
        "timing.t_power_up_ns=30",
    ];
    let settings = [&sizes.map(String::from), settings].concat();
    config::load_for_controller("ddr2-667", None, &settings).expect("the settings are legal")
}

/// A transfer on APB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    /// In bytes.
    pub address: u16,
    /// A write, or else a read.
    pub is_write: bool,
    /// What a write stores, or what a read that succeeds must find.
    pub data: u32,
    /// `PSTRB`.
    pub strobe: u8,
}

impl Transfer {
    /// Stores a register's value.
    pub fn write((register, data): RegisterValue) -> Self {
        Self {
            address: 4 * register,
            is_write: true,
            data,
            strobe: 0xf,
        }
    }

    /// Checks that a register has this value.
    pub fn read(value: RegisterValue) -> Self {
        Self {
            is_write: false,
            strobe: 0,
            ..Self::write(value)
        }
    }
}

/// One thing that the testbench does. Bursts only join their channels' queues, so they overlap.
#[derive(Clone, Debug)]
pub enum Step {
    /// A read burst.
    Read(Burst),
    /// A write burst, with one beat more than its `len`.
    Write(Burst, Vec<WriteBeat>),
    /// An APB transfer, which the next step waits for.
    Register(Transfer),
    /// Changes who pauses, and for how long.
    Pace(Pace),
    /// The memory has this many pages of 4 KiB from now on. No burst may be in flight.
    Capacity(u32),
    /// Waits for so many clocks.
    Wait(u64),
    /// Waits until every burst is answered.
    Drain,
    /// Waits until B and R have had so many transfers between them since the reset.
    AwaitAnswers(u64),
    /// Waits until the controller is ready.
    AwaitReady,
    /// Starts the [`Tally`](crate::Tally) afresh.
    Measure,
    /// Resets everything, whatever is in flight. The memory is blank again, and has no pages.
    Reset,
}

impl Step {
    /// Programs and starts the controller of `config`.
    pub fn start_up(config: &Config) -> Vec<Self> {
        let writes = programming::start_up(config).into_iter();
        let pages = programming::reachable_lines(config) / 64;
        (writes.map(|value| Self::Register(Transfer::write(value))))
            .chain([Self::Capacity(pages as u32)])
            .collect()
    }
}

/// A build and what is done to it.
#[derive(Clone, Debug)]
pub struct Case {
    /// What it runs on.
    pub build: Build,
    /// Decides the pauses, the order of a stand-in controller's answers, and the noise on idle wires.
    pub seed: u64,
    /// Each in turn. The run ends once all are answered.
    pub steps: Vec<Step>,
}

impl Case {
    /// How many bursts it has.
    pub fn bursts(&self) -> usize {
        let is_burst = |step: &&Step| matches!(step, Step::Read(_) | Step::Write(..));
        self.steps.iter().filter(is_burst).count()
    }
}
