//! Presets, layers and what a loaded configuration offers.

use twindimm_memory::config::{
    self, AddressField, LatencyMode, Nanoseconds, PagePolicy, Scheduler, Timeout, Timeouts,
};
use twindimm_memory::{Config, programming};

fn with(sets: &[&str]) -> Config {
    let sets: Vec<String> = sets.iter().map(|&set| set.to_owned()).collect();
    config::load_for_controller("ddr2-667", None, &sets).unwrap()
}

fn from_file(text: &str) -> Config {
    config::load("ddr2-667", Some(("my.toml", text)), &[]).unwrap()
}

#[test]
fn presets_have_jedecs_timings_in_clocks() {
    // CL, tRCD, tRP, tRAS, tRC, tRRD, tFAW, tWR, tWTR, tRTP, tRFC, tXSNR, tREFI, tXARDS
    let grades = [
        ("ddr2-400", [3, 3, 3, 8, 11, 2, 8, 3, 2, 2, 26, 28, 1560, 6]),
        (
            "ddr2-533",
            [4, 4, 4, 12, 16, 2, 10, 4, 2, 2, 34, 37, 2080, 6],
        ),
        (
            "ddr2-667",
            [5, 5, 5, 15, 20, 3, 13, 5, 3, 3, 43, 46, 2600, 7],
        ),
        (
            "ddr2-800",
            [5, 5, 5, 18, 23, 3, 14, 6, 3, 3, 51, 55, 3120, 8],
        ),
    ];
    for (name, expected) in grades {
        let Config {
            mode, timing: t, ..
        } = Config::preset(name).unwrap();
        let times = [
            t.t_rcd_ns,
            t.t_rp_ns,
            t.t_ras_ns,
            t.t_rc_ns,
            t.t_rrd_ns,
            t.t_faw_ns,
            t.t_wr_ns,
            t.t_wtr_ns,
            t.t_rtp_ns,
            t.t_rfc_ns,
            t.t_xsnr_ns,
            t.t_refi_ns,
        ];
        let mut clocks = vec![u64::from(mode.cas_latency)];
        clocks.extend(times.map(|time| time.clocks(t.t_ck_ns)));
        clocks.push(t.t_xards.into());
        assert_eq!(clocks, expected, "{name}");
    }
}

#[test]
fn every_preset_suits_the_controller_and_prints_as_itself() {
    for (name, description) in config::presets() {
        let preset = config::load_for_controller(name, None, &[]).unwrap();
        assert_eq!(preset.warnings(), [""; 0], "{name}");
        let text = config::preset_text(name).unwrap();
        assert!(text.starts_with(&format!("# {description}\n")));
        for (other, _) in config::presets() {
            assert_eq!(
                config::load(other, Some((name, &text)), &[]).unwrap(),
                preset
            );
        }
        // The first NVRAM's comments serve the others too.
        let (explained, _) = text.split_once("[nvram.pcm-nvmain]").unwrap();
        for (above, line) in explained.lines().zip(explained.lines().skip(1)) {
            let is_key = !line.starts_with(['#', ' ']) && line.contains(" = ");
            let explained = above.starts_with('#') || line.starts_with("format_version");
            assert!(!is_key || explained, "{name}: no comment on {line}");
        }
    }
}

#[test]
fn the_fbdimm_presets_have_their_sizes_and_timings() {
    // DIMMs, ranks, GiB, CL, tCK in ps, tRCD, tRP, tRFC, tREFI, clocks through an AMB
    for (name, expected) in [
        ("fbdimm-667", [4, 8, 8, 5, 3000, 5, 5, 43, 2600, 1]),
        ("fbdimm-800", [8, 16, 4, 6, 2500, 6, 6, 30, 3120, 1]),
    ] {
        let config = Config::preset(name).unwrap();
        let (link, t) = (&config.fbdimm, &config.timing);
        let mut found = vec![
            link.dimms.into(),
            config.memory.ranks.into(),
            (programming::capacity_in_lines(&config) * 64) >> 30,
            config.mode.cas_latency.into(),
            t.t_ck_ns.picoseconds(),
        ];
        let times = [t.t_rcd_ns, t.t_rp_ns, t.t_rfc_ns, t.t_refi_ns];
        found.extend(times.map(|time| time.clocks(t.t_ck_ns)));
        found.push(config.pass_through_clocks().into());
        assert_eq!(found, expected, "{name}");
        assert!(config.is_buffered() && link.latency_mode == LatencyMode::Fixed);
    }
}

#[test]
fn buffered_dimms_bring_two_ranks_each_and_the_last_may_have_one() {
    assert!(!with(&[]).is_buffered());
    for dimms in 1..=8 {
        let chain = format!("fbdimm.dimms={dimms}");
        assert_eq!(with(&[&chain]).memory.ranks, 2 * dimms);
        let odd = with(&[&chain, &format!("memory.ranks={}", 2 * dimms - 1)]);
        assert!(odd.is_buffered() && odd.memory.ranks == 2 * dimms - 1);
    }
}

#[test]
fn the_pass_through_delay_rounds_up_to_clocks() {
    for (ns, clocks) in [(0.9, 1), (3.0, 1), (3.001, 2), (6.0, 2)] {
        let config = with(&["fbdimm.dimms=2", &format!("fbdimm.pass_through_ns={ns}")]);
        assert_eq!(config.pass_through_clocks(), clocks, "{ns}");
    }
}

#[test]
fn sets_override_the_file_which_overrides_the_preset() {
    let file = "[memory]\nranks = 4\nchannels = 2\n";
    let sets = ["memory.ranks=8".to_owned(), "memory.ranks = 3".to_owned()];
    let config = config::load("ddr2-400", Some(("my.toml", file)), &sets).unwrap();
    assert_eq!(
        (
            config.memory.ranks,
            config.memory.channels,
            config.mode.cas_latency
        ),
        (3, 2, 3)
    );
}

#[test]
fn auto_follows_the_last_layer() {
    let config = with(&[
        "device.density_mbit=2048",
        "device.width=16",
        "controller.queue_depth=2",
    ]);
    assert_eq!(config.timing.t_rfc_ns.picoseconds(), 195_000);
    assert_eq!(config.timing.t_xsnr_ns.picoseconds(), 205_000);
    assert_eq!(config.device.chips_per_rank, 4);
    assert_eq!(
        (config.controller.write_high, config.controller.write_low),
        (1, 0)
    );

    let config = with(&[
        "timing.t_rfc_ns=130",
        "controller.write_high=9",
        "controller.write_high=auto",
    ]);
    assert_eq!(config.timing.t_xsnr_ns.picoseconds(), 140_000);
    assert_eq!(
        (config.controller.write_high, config.controller.write_low),
        (20, 8)
    );
}

#[test]
fn geometry_follows_density_and_width() {
    for (density, width, banks, rows) in [
        (256, 8, 4, 8192),
        (512, 8, 4, 16384),
        (1024, 8, 8, 16384),
        (2048, 8, 8, 32768),
        (1024, 16, 8, 8192),
    ] {
        let text = format!("device = {{ density_mbit = {density}, width = {width} }}");
        let device = from_file(&text).device;
        assert_eq!(
            (device.banks(), device.rows(), device.columns()),
            (banks, rows, 1024)
        );
    }
}

#[test]
fn times_round_to_clocks_exactly() {
    // In floating point, 8.4 / 2.8 is a little over 3.
    let timing = from_file("[timing]\nt_ck_ns = 2.8\nt_rrd_ns = 8.4").timing;
    assert_eq!(timing.t_rrd_ns.clocks(timing.t_ck_ns), 3);
    let longer = Nanoseconds::from_picoseconds(8_401);
    assert_eq!(
        (
            longer.clocks(timing.t_ck_ns),
            longer.clocks_down(timing.t_ck_ns)
        ),
        (4, 3)
    );
}

#[test]
fn sets_take_bare_words() {
    let config = with(&[
        "controller.scheduler=fcfs",
        "controller.page_policy=Closed",
        "memory.address_map=rank:row:column:bank:channel",
        "lackey.cache_size=512KiB",
        "power.power_down_timeout=[off, 7]",
        "power.self_refresh_timeout=1e6",
    ]);
    assert_eq!(config.controller.scheduler, Scheduler::Fcfs);
    assert_eq!(config.controller.page_policy, PagePolicy::Closed);
    assert_eq!(config.memory.address_map.fields()[2], AddressField::Column);
    assert_eq!(config.lackey.cache_size, 512 << 10);
    let timeouts = &config.power.power_down_timeout;
    assert_eq!(
        [timeouts.of_rank(0), timeouts.of_rank(1)],
        [Timeout::Off, Timeout::After(7)]
    );
    assert_eq!(
        config.power.self_refresh_timeout.of_rank(1).cycles(),
        Some(1_000_000)
    );
}

#[test]
fn a_file_from_windows_reads_the_same() {
    let windows =
        from_file("\u{feff}[memory]\r\n\tranks\t=\t4 # four\r\n\r\n[mode]\r\nburst_length=4");
    assert_eq!(windows, with(&["memory.ranks=4", "mode.burst_length=4"]));
}

const CHANGES: &str = "change=[{cycle=900, power={power_down_exit_delay=9}}, \
    {cycle=100, power={self_refresh_timeout=off, power_down_exit_delay=5}}, \
    {cycle=900, power={power_down_timeout=[1, off]}}]";

#[test]
fn changes_accumulate_in_cycle_order() {
    let config = with(&[CHANGES]);
    let mut first = config.power.clone();
    first.self_refresh_timeout = Timeouts::All(Timeout::Off);
    first.power_down_exit_delay = 5;
    let mut second = first.clone();
    second.power_down_exit_delay = 9;
    second.power_down_timeout = Timeouts::PerRank(vec![Timeout::After(1), Timeout::Off]);
    assert_eq!(config.power_schedule(), [(100, first), (900, second)]);
    assert_eq!(with(&[]).power_schedule(), []);
}

#[test]
fn toml_and_json_round_trip() {
    for config in [
        with(&[]),
        with(&[CHANGES, "timing.t_ck_ns=3.001", "cpu.clock_ratio=0.1"]),
        with(&["fbdimm={dimms=3, latency_mode=variable, bit_error_rate=1e-12}"]),
    ] {
        let text = config.to_toml();
        assert_eq!(
            config::load("ddr2-400", Some(("saved", &text)), &[]).unwrap(),
            config
        );
        let json = serde_json::to_value(&config).unwrap();
        assert_eq!(json["timing"]["t_rfc_ns"], 127.5);
        assert_eq!(json["lackey"]["cache_size"], 1 << 20);
        assert_eq!(serde_json::from_value::<Config>(json).unwrap(), config);
    }
}

#[test]
fn doubtful_settings_warn() {
    for (set, expected) in [
        (
            "energy.idd3p_fast_ma=60",
            "idd3p_fast_ma (60) is above energy.idd3n_ma (55)",
        ),
        ("energy.idd4w_ma=50", "write energy is negative"),
        ("energy.idd0_ma=50", "activate energy is negative"),
        ("timing.t_rfc_ns=105", "below JEDEC's 127.5 ns"),
        ("timing.t_xsrd=199", "(199) is below JEDEC's 200"),
        ("timing.t_faw_ns=0", "below JEDEC's 35 ns"),
        ("timing.t_refi_ns=7801", "above JEDEC's 7800 ns"),
        ("device={density_mbit=256, width=16}", "4096 rows"),
    ] {
        let warnings = with(&[set]).warnings();
        assert!(
            warnings.len() == 1 && warnings[0].contains(expected),
            "{warnings:?}"
        );
    }
}

/// The whole keys of one entry of `table`. One store stands for all.
fn keys_below(table: &str, (name, value): (&String, &serde_json::Value)) -> Vec<String> {
    let (key, value) = match format!("{table}.{name}") {
        key if key == "nanostore.store" => (key + ".NAME", &value["hdd"]),
        key => (key, value),
    };
    match value.as_object().filter(|_| table != "change") {
        Some(inner) => Vec::from_iter(inner.iter().flat_map(|entry| keys_below(&key, entry))),
        None => vec![key],
    }
}

#[test]
fn the_manual_lists_exactly_the_keys_there_are() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/configuration.md");
    let manual = std::fs::read_to_string(path).unwrap();
    let mut listed = Vec::new();
    let mut section = "";
    for line in manual.lines() {
        if let Some(heading) = line.strip_prefix("## ") {
            section = heading
                .strip_prefix('`')
                .unwrap_or("")
                .trim_matches(['`', '[', ']']);
        } else if let Some(row) = line.strip_prefix("| `")
            && !section.is_empty()
        {
            listed.push(format!("{section}.{}", row.split('`').next().unwrap()));
        }
    }

    let mut keys = Vec::from(["nvram.NAME.like", "storage.NAME.like"].map(String::from));
    let json = serde_json::to_value(with(&[CHANGES])).unwrap();
    for (name, value) in json.as_object().unwrap() {
        let (name, value) = match name.as_str() {
            "nvram" => ("nvram.NAME", &value["pcm"]),
            "storage" => ("storage.NAME", &value["hitachi"]),
            name => (name, value),
        };
        match value.get(0).unwrap_or(value).as_object() {
            Some(table) => keys.extend(table.iter().flat_map(|entry| keys_below(name, entry))),
            None => assert!(manual.contains(&format!("`{name} = {value}`")), "{name}"),
        }
    }
    listed.sort();
    keys.sort();
    assert_eq!(listed, keys);
}

#[test]
fn a_preset_s_dimms_follow_the_ranks_that_are_set() {
    let dimms = |preset| {
        let sets = ["memory.ranks=5".to_owned()];
        let config = twindimm_memory::config::load_for_controller(preset, None, &sets);
        config.unwrap().fbdimm.dimms
    };
    assert_eq!([dimms("fbdimm-800"), dimms("ddr2-667")], [3, 0]);
}
