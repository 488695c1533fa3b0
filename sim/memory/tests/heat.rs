//! Temperatures and the governor, against values worked by hand.
//!
//! In `fbdimm-800`, a DIMM in precharge standby draws 16 x 1.8 V x 45 mA = 1.296 W in its DRAM.
//! With an idle AMB of 2.55 W that settles at [`STANDBY`].

use twindimm_controller::{CommandKind, Cycle};
use twindimm_memory::activity::{PowerState, RankTotals, Totals};
use twindimm_memory::heat::{Celsius, Cooling, Temperatures, Thermal};
use twindimm_memory::{Config, ConfigError, config};

const SECOND: u64 = 400_000_000;
const STANDBY: Celsius = Celsius {
    amb: 79.1328,  // 45 + 2.55 x 11.2 + 1.296 x 4.3
    dram: 64.8654, // 45 + 2.55 x 5.3 + 1.296 x 4.9
};
const FROM_AMBIENT: &str = "thermal.start=ambient";

fn load(sets: &[&str]) -> Result<Config, ConfigError> {
    let sets = ["fbdimm.dimms=2"]
        .iter()
        .chain(sets)
        .map(|&set| set.to_owned());
    config::load("fbdimm-800", None, &sets.collect::<Vec<_>>())
}

/// A run whose ranks are in standby unless told otherwise.
struct Run {
    thermal: Thermal,
    totals: Totals,
}

impl Run {
    fn new(sets: &[&str]) -> Self {
        let config = load(sets).unwrap();
        let (channels, ranks) = (config.memory.channels as u8, config.memory.ranks as u8);
        let ranks = (0..channels)
            .flat_map(|channel| (0..ranks).map(move |rank| RankTotals::new(channel, rank)));
        Self {
            thermal: Thermal::new(&config).unwrap(),
            totals: Totals::new(Cycle(0), ranks.collect()),
        }
    }

    fn pass(&mut self, state: PowerState, clocks: u64) -> Cooling {
        self.totals.end += clocks;
        for rank in &mut self.totals.ranks {
            rank.add_clocks(state, clocks);
        }
        self.thermal.sample(&self.totals).clone()
    }

    fn stand_by(&mut self, clocks: u64) -> Cooling {
        self.pass(PowerState::PrechargeStandby, clocks)
    }

    /// The cooling after each of the next samples.
    fn sample(&mut self, count: usize) -> Vec<Cooling> {
        let next = |_| self.stand_by(self.thermal.next_sample() - self.totals.end);
        (0..count).map(next).collect()
    }

    /// Idles until `wake` with as few samples as it may, and returns how many.
    fn idle_until(&mut self, wake: Cycle) -> usize {
        let mut samples = 0;
        while self.totals.end < wake {
            self.stand_by(self.thermal.next_sample_if_idle_until(wake) - self.totals.end);
            samples += 1;
        }
        samples
    }

    fn finish(self) -> Temperatures {
        self.thermal.finish(&self.totals)
    }
}

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!(
        (actual - expected).abs() < 1e-4,
        "{actual} is not {expected}"
    );
}

fn first_throttles(coolings: &[Cooling]) -> Vec<u32> {
    coolings
        .iter()
        .map(|cooling| cooling.throttle_cycles[0])
        .collect()
}

#[test]
fn only_buffered_dimms_have_temperatures() {
    assert!(Thermal::new(&Config::preset("ddr2-800").unwrap()).is_none());
}

#[test]
fn the_steady_state_follows_equations_1_and_2() {
    let mut run = Run::new(&["memory.channels=2"]);
    // Channel 1's last DIMM reads a quarter of the time: 0.25 x (1.296 W in the chips and 1.56 W
    // of I/O). Its AMB takes 2.3875 W, and the one before it 2.6125 W.
    run.totals.ranks[7].add_commands(CommandKind::Read, SECOND / 16);
    run.stand_by(SECOND);
    let temperatures = run.finish();
    let expected = [
        (0, 0, STANDBY.amb, STANDBY.dram),
        (0, 1, 72.9728, 61.9504),
        (1, 0, 79.8328, 65.19665),
        (1, 1, 80.383, 67.50275),
    ];
    assert_eq!(temperatures.dimms.len(), expected.len());
    for (found, (channel, dimm, amb, dram)) in temperatures.dimms.iter().zip(expected) {
        assert_eq!((found.channel, found.dimm), (channel, dimm));
        assert_close(found.amb.steady_c, amb);
        assert_close(found.dram.steady_c, dram);
    }
    assert_close(temperatures.amb.steady_c, 78.08035);
    assert_close(temperatures.dram.steady_c, 64.8788);
}

#[test]
fn the_run_starts_where_it_is_told() {
    for (set, amb, dram) in [
        // 30 clocks at 170 mA and 3090 at 7 mA: 0.246738 W.
        ("thermal.start=idle", 74.62098, 59.72402),
        // 60 and 3060: 0.291877 W.
        ("fbdimm.double_refresh=true", 74.81507, 59.9452),
        // 7 mA: 0.2016 W.
        ("power.self_refresh_timeout=9", 74.42688, 59.50284),
        // 30 clocks at 170 mA and 3090 at 45 mA: 1.330615 W.
        ("power.power_down_timeout=off", 79.28165, 65.03502),
        (FROM_AMBIENT, 45.0, 45.0),
        ("thermal.start=70", 70.0, 70.0),
    ] {
        let temperatures = Run::new(&[set]).finish();
        assert_close(temperatures.dimms[0].amb.mean_c, amb);
        assert_close(temperatures.dimms[0].dram.final_c, dram);
        assert_eq!(temperatures.series.len(), 1);
    }
}

#[test]
fn equation_3_holds_for_any_step() {
    for steps in [1, 8, 100, 5000] {
        let mut run = Run::new(&[FROM_AMBIENT]);
        for _ in 0..steps {
            run.stand_by(100 * SECOND / steps);
        }
        let temperatures = run.finish();
        let dimm = &temperatures.dimms[0];
        assert_close(dimm.amb.final_c, 74.51343); // 45 + 34.1328 (1 - e^-2)
        assert_close(dimm.dram.final_c, 57.55733); // 45 + 19.8654 (1 - e^-1)
        assert_close(dimm.amb.mean_c, 64.37609); // 79.1328 - 29.51343 x 50 / 100
        assert_close(dimm.dram.mean_c, 52.30807); // 64.8654 - 12.55733

        let halfway = &temperatures.series[50];
        assert_eq!((temperatures.series.len(), halfway.time_s), (101, 50.0));
        assert_close(halfway.dimms[0].amb, 66.57604); // 45 + 34.1328 (1 - e^-1)
    }
}

#[test]
fn the_peak_outlasts_the_heat() {
    let mut run = Run::new(&[FROM_AMBIENT]);
    run.stand_by(5000 * SECOND);
    run.pass(PowerState::SelfRefresh, 5000 * SECOND);
    let temperatures = run.finish();
    assert_close(temperatures.dram.peak_c, STANDBY.dram);
    assert_close(temperatures.dimms[0].dram.final_c, 59.50284);
    assert_close(temperatures.dimms[0].dram.steady_c, 62.18412);
}

#[test]
fn the_series_thins_out_and_stays_even() {
    for (seconds, stride, points) in [(511, 1.0, 512), (512, 2.0, 257), (3001, 8.0, 377)] {
        let mut run = Run::new(&[FROM_AMBIENT]);
        run.sample(seconds + 1);
        let series = run.finish().series;
        assert_eq!(
            (series.len(), series[points - 1].time_s),
            (points, seconds as f64)
        );
        for (index, point) in series[..points - 1].iter().enumerate() {
            assert_eq!(point.time_s, stride * index as f64);
            let expected = STANDBY.dram - 19.8654 * (-point.time_s / 100.0).exp();
            assert_close(point.dimms[0].dram, expected);
        }
    }
}

#[test]
fn the_governor_acts_only_when_a_sample_is_due() {
    let mut run = Run::new(&["thermal.sample_interval_s=0.000001", "thermal.start=120"]);
    assert_eq!(run.thermal.next_sample(), Cycle(0));
    for (clocks, throttle, next) in [
        (0, 4, 400),
        (0, 4, 400),
        (399, 4, 400),
        (1, 8, 800),
        (900, 12, 1600),
    ] {
        assert_eq!(run.stand_by(clocks).throttle_cycles, [throttle; 2]);
        assert_eq!(run.thermal.next_sample(), Cycle(next));
    }
}

#[test]
fn the_throttle_tightens_holds_and_eases() {
    // From 90 C the first DRAM is at 64.8654 + 25.1346 e^(-t / 100): 85 at 22.2 s, 84 at 27.3 s.
    let mut run = Run::new(&["thermal.start=90", "fbdimm.throttle_cycles=5"]);
    let coolings = run.sample(60);
    let throttles = first_throttles(&coolings);
    assert_eq!(throttles[..3], [9, 13, 17]);
    assert_eq!(throttles[21..30], [93, 97, 97, 97, 97, 97, 97, 93, 89]);
    assert_eq!(throttles[49..53], [9, 5, 5, 5]);
    // The last DIMM is cooler, and passes 85 at 19.6 s.
    assert_eq!(coolings[22].throttle_cycles, [97, 85]);
    assert_eq!(
        coolings.iter().position(|cooling| !cooling.is_hot),
        Some(28)
    );
    assert_eq!(run.finish().hot_s, 28.0);
}

#[test]
fn the_amb_has_a_limit_of_its_own_and_the_register_a_top() {
    // The first AMB passes 75 C at 50 ln(34.1328 / 4.1328) = 105.6 s. The last never does.
    let mut run = Run::new(&[
        FROM_AMBIENT,
        "thermal.amb_limit_c=75",
        "thermal.throttle_step=500",
    ]);
    assert_eq!(
        first_throttles(&run.sample(201))[105..110],
        [0, 500, 1000, 1023, 1023]
    );
    let temperatures = run.finish();
    let throttled: Vec<_> = temperatures
        .dimms
        .iter()
        .map(|dimm| dimm.throttled_s)
        .collect();
    assert_eq!(throttled, [94.0, 0.0]);
    assert_eq!((temperatures.throttled_s, temperatures.hot_s), (94.0, 0.0));
}

#[test]
fn throttling_and_hot_refresh_have_a_switch_each() {
    for (sets, throttle, is_hot) in [
        (&["thermal.ambient_c=85"][..], 12, true),
        (&["thermal.ambient_c=85", "thermal.throttle=false"], 0, true),
        (
            &["thermal.ambient_c=85", "thermal.hot_refresh=false"],
            12,
            false,
        ),
        (
            &["thermal.hot_refresh=false", "fbdimm.double_refresh=true"],
            0,
            true,
        ),
        (&[], 0, false),
    ] {
        let last = Run::new(sets).sample(3).remove(2);
        assert_eq!(
            (last.throttle_cycles[0], last.is_hot),
            (throttle, is_hot),
            "{sets:?}"
        );
    }
}

#[test]
fn leaving_out_idle_samples_changes_nothing() {
    for start in ["thermal.start=90", FROM_AMBIENT] {
        for limit in ["thermal.amb_limit_c=110", "thermal.amb_limit_c=75"] {
            let (mut every, mut few) = (Run::new(&[start, limit]), Run::new(&[start, limit]));
            let last = every.sample(2001).pop();
            assert!(few.idle_until(Cycle(2000 * SECOND)) < 400);
            assert_eq!(Some(few.stand_by(0)), last);
            let (every, few) = (every.finish(), few.finish());
            assert_eq!(
                (few.throttled_s, few.hot_s),
                (every.throttled_s, every.hot_s)
            );
            assert_close(few.dram.mean_c, every.dram.mean_c);
        }
    }
}

#[test]
fn an_idle_week_takes_three_samples_but_traffic_takes_them_all() {
    let (mut run, week) = (Run::new(&[]), Cycle(7 * 86_400 * SECOND));
    assert_eq!(run.idle_until(week), 3);
    run.totals.ranks[0].add_commands(CommandKind::Write, 1);
    run.stand_by(SECOND);
    assert_eq!(
        run.thermal.next_sample_if_idle_until(Cycle::NEVER),
        week + 2 * SECOND
    );
    assert_close(run.finish().dimms[0].amb.final_c, STANDBY.amb);
}

#[test]
fn a_value_out_of_range_is_refused_by_its_key() {
    for set in [
        "amb.idle_w=-1",
        "amb.last_local_w=nan",
        "thermal.ambient_c=inf",
        "thermal.start=300",
        "thermal.start=warm",
        "thermal.psi_amb_dram=-0.1",
        "thermal.tau_dram_s=0",
        "thermal.sample_interval_s=0.0000009",
        "thermal.throttle_step=0",
        "thermal.throttle_step=1024",
        "thermal.hysteresis_c=-1",
    ] {
        let (error, key) = (
            load(&[set]).unwrap_err().to_string(),
            set.split('=').next().unwrap(),
        );
        assert!(error.replacen(set, "", 1).contains(key), "{error}");
    }
}

#[test]
fn the_paper_s_active_power_down_current_gets_a_warning() {
    let warnings = load(&["energy.idd3p_fast_ma=240"]).unwrap().warnings();
    assert!(
        warnings[0].contains("(240) is above energy.idd3n_ma (55)"),
        "{warnings:?}"
    );
}
