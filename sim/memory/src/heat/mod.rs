//! The power and temperature of buffered DIMMs, and the governor that keeps them cool.
//!
//! ```
//! use twindimm_memory::{Config, activity::Activity, heat::Thermal};
//!
//! let config = Config::preset("fbdimm-800")?;
//! let activity = Activity::new(&config);
//! let mut thermal = Thermal::new(&config).expect("the preset is buffered");
//! for _ in 0..10 {
//!     let now = thermal.next_sample();
//!     assert!(!thermal.sample(&activity.totals(now)).is_hot);
//! }
//! let end = thermal.next_sample();
//! let temperatures = thermal.finish(&activity.totals(end));
//! assert!(temperatures.amb.peak_c > temperatures.dram.peak_c);
//! # Ok::<(), twindimm_memory::ConfigError>(())
//! ```

pub(crate) mod amb;
mod circuit;
mod governor;
mod power;
mod results;
mod series;

use twindimm_controller::Cycle;

use crate::activity::Totals;
use crate::config::{Config, StartTemperature};
use circuit::{Circuit, steady_state};
pub use governor::Cooling;
use power::{idle_power, mean_power};
pub use results::{Celsius, DimmTemperatures, Point, Reading, Temperatures};
use series::Series;

/// Follows the temperature of every DIMM through a run.
#[derive(Clone, Debug)]
pub struct Thermal {
    config: Config,
    /// Clocks between two samples.
    interval: u64,
    next_sample: Cycle,
    /// The counts up to the moment that `circuits` have reached.
    counted: Totals,
    /// By channel, then by DIMM.
    circuits: Vec<Circuit>,
    /// Whether the last step had no read or write, and was cooled as the next will be.
    is_quiet: bool,
    cooling: Cooling,
    cooled: CooledClocks,
    series: Series,
}

/// How long each kind of cooling has been in force.
#[derive(Clone, Debug, Default)]
struct CooledClocks {
    hot: u64,
    any_throttled: u64,
    throttled: Vec<u64>,
}

impl CooledClocks {
    fn add(&mut self, cooling: &Cooling, clocks: u64) {
        let clocks_if = |holds: bool| if holds { clocks } else { 0 };
        self.hot += clocks_if(cooling.is_hot);
        self.any_throttled += clocks_if(cooling.throttle_cycles.iter().any(|&cycles| cycles > 0));
        for (throttled, &cycles) in self.throttled.iter_mut().zip(&cooling.throttle_cycles) {
            *throttled += clocks_if(cycles > 0);
        }
    }
}

impl Thermal {
    /// The DIMMs at cycle 0, if they are buffered.
    pub fn new(config: &Config) -> Option<Self> {
        if !config.is_buffered() {
            return None;
        }
        let thermal = &config.thermal;
        let evenly = |amb| Celsius { amb, dram: amb };
        let start = |idle| match thermal.start {
            StartTemperature::Idle => steady_state(thermal, idle),
            StartTemperature::Ambient => evenly(thermal.ambient_c),
            StartTemperature::Celsius(degrees) => evenly(degrees),
        };
        let circuits: Vec<_> = idle_power(config)
            .into_iter()
            .map(|idle| Circuit::new(thermal, start(idle)))
            .collect();
        let interval = ((thermal.sample_interval_s / seconds(config, 1)).round() as u64).max(1);
        Some(Self {
            config: config.clone(),
            interval,
            next_sample: Cycle(0),
            counted: Totals::new(Cycle(0), Vec::new()),
            is_quiet: false,
            cooling: Cooling::least(config),
            cooled: CooledClocks {
                throttled: vec![0; circuits.len()],
                ..CooledClocks::default()
            },
            circuits,
            series: Series::new(interval),
        })
    }

    /// When the governor next reads the temperatures. The first time is cycle 0.
    pub fn next_sample(&self) -> Cycle {
        self.next_sample
    }

    /// Like [`Self::next_sample`], given that no request comes before `wake`. It leaves out the
    /// samples that cannot change the cooling, so that a long idle time takes few.
    pub fn next_sample_if_idle_until(&self, wake: Cycle) -> Cycle {
        let last_idle_sample = Cycle(wake.0 - wake.0 % self.interval);
        if last_idle_sample > self.next_sample && self.is_settled() {
            last_idle_sample
        } else {
            self.next_sample
        }
    }

    /// Moves on to `totals.end`, at the mean power since the last call. The governor acts if
    /// [`Self::next_sample`] has come. `totals` counts from cycle 0.
    pub fn sample(&mut self, totals: &Totals) -> &Cooling {
        self.advance(totals);
        if totals.end >= self.next_sample {
            self.next_sample = Cycle((totals.end.0 + 1).next_multiple_of(self.interval));
            let cooling = self.cooling_at(Circuit::now);
            self.is_quiet &= cooling.is_hot == self.cooling.is_hot;
            self.cooling = cooling;
        }
        &self.cooling
    }

    /// Ends the run at `totals.end`.
    pub fn finish(mut self, totals: &Totals) -> Temperatures {
        self.advance(totals);
        let (config, cooled) = (&self.config, &self.cooled);
        let time_s = seconds(config, self.counted.end.0);
        let chain = config.fbdimm.dimms as usize;
        let powers = mean_power(config, &self.counted);
        let dimms: Vec<_> = (self.circuits.iter().zip(powers).enumerate())
            .map(|(index, (circuit, power))| {
                let steady = steady_state(&config.thermal, power);
                DimmTemperatures {
                    channel: (index / chain) as u8,
                    dimm: (index % chain) as u8,
                    amb: circuit.amb.reading(time_s, steady.amb),
                    dram: circuit.dram.reading(time_s, steady.dram),
                    throttled_s: seconds(config, cooled.throttled[index]),
                }
            })
            .collect();
        Temperatures {
            amb: Reading::overall(dimms.iter().map(|dimm| dimm.amb)),
            dram: Reading::overall(dimms.iter().map(|dimm| dimm.dram)),
            throttled_s: seconds(config, cooled.any_throttled),
            hot_s: seconds(config, cooled.hot),
            dimms,
            series: self.series.finish(Point {
                time_s,
                dimms: self.circuits.iter().map(Circuit::now).collect(),
            }),
        }
    }

    fn advance(&mut self, totals: &Totals) {
        let (config, start) = (&self.config, self.counted.end.0);
        if totals.end.0 <= start {
            return;
        }
        let step = totals.since(&self.counted);
        for (circuit, power) in self.circuits.iter_mut().zip(mean_power(config, &step)) {
            circuit.head_for(steady_state(&config.thermal, power));
        }
        self.series.extend(totals.end.0, |cycle| {
            let ahead = seconds(config, cycle - start);
            Point {
                time_s: seconds(config, cycle),
                dimms: self.circuits.iter().map(|dimm| dimm.after(ahead)).collect(),
            }
        });
        for circuit in &mut self.circuits {
            circuit.advance(seconds(config, step.end.0));
        }
        self.cooled.add(&self.cooling, step.end.0);
        self.is_quiet = step
            .ranks
            .iter()
            .all(|rank| rank.reads() + rank.writes() == 0);
        self.counted = totals.clone();
    }

    /// Whether the cooling stays as it is for as long as the memory stays idle.
    fn is_settled(&self) -> bool {
        let holds_at = |bound: usize| self.cooling_at(|dimm| dimm.bounds()[bound]) == self.cooling;
        self.is_quiet && holds_at(0) && holds_at(1)
    }

    fn cooling_at(&self, temperatures: impl Fn(&Circuit) -> Celsius) -> Cooling {
        let dimms: Vec<_> = self.circuits.iter().map(temperatures).collect();
        self.cooling.next(&self.config, &dimms)
    }
}

fn seconds(config: &Config, clocks: u64) -> f64 {
    clocks as f64 * config.timing.t_ck_ns.picoseconds() as f64 / 1e12
}
