//! The two bridges before each of the other controllers, which is programmed over APB.

use twindimm_buses::{Build, Controller, Step, Traffic, run_before};
use twindimm_controller::bus::Parameters;
use twindimm_controller::cache::{self, Mode};
use twindimm_controller::{Cycle, Inputs, Line, RegisterAccess, Request, Response};
use twindimm_controller::{dram, fbdimm, hybrid, nvram};
use twindimm_memory::cache::FaultMap;
use twindimm_memory::device::{Devices, NvramDevice, Sram};
use twindimm_memory::{Config, config, programming};

use crate::{assert_passes, verilog};

struct WithDevices<T> {
    top: T,
    dram: Vec<Devices>,
    nvram: Vec<NvramDevice>,
}

fn with_devices<T>(top: T, config: &Config) -> Box<WithDevices<T>> {
    let (dram, nvram) = (
        Devices::of_every_bus(config),
        NvramDevice::of_every_nvram(config, &[]),
    );
    Box::new(WithDevices { top, dram, nvram })
}

/// The tops have the same methods, but no trait in common.
macro_rules! controller {
    ($top:ty, $dram_pins:expr, $nvram_pins:expr) => {
        impl Controller for WithDevices<$top> {
            fn is_ready(&self) -> bool {
                self.top.is_ready()
            }

            fn takes_request(&self, now: Cycle) -> bool {
                now >= self.top.request_ready_at()
            }

            fn response(&self, now: Cycle) -> Option<Response<Line>> {
                self.top.response(now)
            }

            fn register_data(&self) -> u32 {
                self.top.register_data()
            }

            fn tick(
                &mut self,
                now: Cycle,
                request: Option<Request<Line>>,
                is_response_taken: bool,
                register: Option<RegisterAccess>,
            ) {
                let dram_pins: fn(&$top, Cycle, usize) -> dram::Pins = $dram_pins;
                let nvram_pins: fn(&$top, Cycle, usize) -> nvram::Pins = $nvram_pins;
                let read_data: Vec<_> = (self.dram.iter_mut().enumerate())
                    .map(|(bus, it)| it.clock(now, &dram_pins(&self.top, now, bus)))
                    .collect();
                let read_words: Vec<_> = (self.nvram.iter_mut().enumerate())
                    .map(|(index, it)| it.clock(now, &nvram_pins(&self.top, now, index)))
                    .collect();
                let mut inputs = Inputs::default();
                (inputs.request, inputs.register) = (request, register);
                (inputs.read_data, inputs.read_words) = (&read_data, &read_words);
                self.top.tick(now, &inputs, |_| {});
                if is_response_taken {
                    self.top.take_response(now);
                }
            }
        }
    };
}

controller!(
    dram::Controller<Line>,
    dram::Controller::pins,
    |_, _, _| unreachable!()
);
controller!(
    fbdimm::Memory<Line>,
    fbdimm::Memory::pins,
    |_, _, _| unreachable!()
);
controller!(
    nvram::Controller<Line>,
    |_, _, _| unreachable!(),
    |top, now, _| top.pins(now)
);
controller!(
    hybrid::Memory<Line>,
    |top, now, bus| top.dram().pins(now, bus),
    |top, now, index| top.nvrams()[index].pins(now)
);

fn memory(config: &Config) -> Box<dyn Controller> {
    use twindimm_controller::Build::{Dram, Hybrid, Nvram};
    match programming::build(config) {
        Dram(sizes) if sizes.is_buffered() => with_devices(fbdimm::Memory::new(sizes), config),
        Dram(sizes) => with_devices(dram::Controller::<Line>::new(sizes), config),
        Nvram(sizes) => with_devices(nvram::Controller::new(0, sizes), config),
        Hybrid(sizes) => with_devices(hybrid::Memory::new(sizes), config),
        other => panic!("{other:?} is no memory"),
    }
}

/// The cache and its memory share one APB slave: each reads zero at the other's addresses.
struct Cached {
    cache: cache::Controller<Line>,
    sram: Sram,
    memory: Box<dyn Controller>,
}

impl Controller for Cached {
    fn is_ready(&self) -> bool {
        self.cache.mode() == Mode::Running && self.memory.is_ready()
    }

    fn takes_request(&self, now: Cycle) -> bool {
        now >= self.cache.request_ready_at()
    }

    fn response(&self, now: Cycle) -> Option<Response<Line>> {
        self.cache.response(now)
    }

    fn register_data(&self) -> u32 {
        self.cache.register_data() | self.memory.register_data()
    }

    fn tick(
        &mut self,
        now: Cycle,
        request: Option<Request<Line>>,
        is_response_taken: bool,
        register: Option<RegisterAccess>,
    ) {
        let sends = now >= self.cache.memory_request_at() && self.memory.takes_request(now);
        let answer = self.memory.response(now);

        let (mut inputs, access) = (cache::Inputs::default(), self.cache.sram_access(now));
        (inputs.request, inputs.register, inputs.sram) = (request, register, self.sram.data());
        self.cache.tick(now, &inputs);
        self.sram.clock(now, 0, &access);

        let sent = sends.then(|| self.cache.take_memory_request(now));
        self.memory.tick(now, sent, answer.is_some(), register);
        if let Some(answer) = answer {
            self.cache.give_memory_response(now, answer);
        }
        if is_response_taken {
            self.cache.take_response(now);
        }
    }
}

fn controller(config: &Config) -> Box<dyn Controller> {
    if !config.cache.enabled {
        return memory(config);
    }
    let sizes = programming::cache_parameters(&config.cache);
    Box::new(Cached {
        cache: cache::Controller::new(sizes),
        sram: Sram::new(sizes, &FaultMap::generate(&config.cache)),
        memory: memory(config),
    })
}

fn serves(preset: &str, settings: &[&str]) {
    let settings: Vec<_> = settings.iter().map(|&it| it.to_owned()).collect();
    let config = config::load_for_controller(preset, None, &settings).unwrap();
    let mut traffic = Traffic::new(Build::Bridges(Parameters::DEFAULT), 1);
    traffic.add(Step::start_up(&config));
    traffic.add([Step::AwaitReady]);
    for _ in 0..6 {
        traffic.mix(80);
        traffic.add([Step::Drain]);
    }
    let case = traffic.finish();
    assert_passes(
        preset,
        &run_before(&case, &verilog(case.build), || controller(&config)),
    );
}

#[test]
fn the_bridges_serve_fbdimm() {
    serves("fbdimm-667", &["timing.t_power_up_ns=300"]);
}

#[test]
fn the_bridges_serve_nvram() {
    serves("pcm", &[]);
}

#[test]
fn the_bridges_serve_hybrid_memory() {
    serves("hybrid", &[r#"memory.kinds=["dram","pcm"]"#]);
}

#[test]
fn the_bridges_serve_the_cache() {
    serves(
        "ddr2-667-l2",
        &["cache.size=4KiB", "cache.bit_fault_rate=0"],
    );
}
