//! Bad configurations are refused with their place, key and cause.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use twindimm_memory::Config;
use twindimm_memory::config::{load, load_for_controller};

fn words(sets: &str) -> Vec<String> {
    sets.split(' ').map(str::to_owned).collect()
}

#[track_caller]
fn assert_file_error(text: &str, start: &str, cause: &str) {
    let error = load_for_controller("ddr2-667", Some(("my.toml", text)), &[])
        .unwrap_err()
        .to_string();
    assert!(error.starts_with(start) && error.contains(cause), "{error}");
}

#[test]
fn unknown_keys_name_the_nearest() {
    for (text, start, nearest) in [
        (
            "[timing]\n\nt_rdc_ns = 15",
            "my.toml:3: timing.t_rdc_ns: ",
            "timing.t_rcd_ns",
        ),
        (
            "[timing]\ntRC = 60",
            "my.toml:2: timing.tRC: ",
            "timing.t_rc_ns",
        ),
        (
            "[device]\nranks = 4",
            "my.toml:2: device.ranks: ",
            "memory.ranks",
        ),
        (
            "[memory]\nrank = 4",
            "my.toml:2: memory.rank: ",
            "memory.ranks",
        ),
        (
            "[fbdimm]\nretry_limt = 4",
            "my.toml:2: fbdimm.retry_limt: ",
            "fbdimm.retry_limit",
        ),
        ("ranks = 4", "my.toml:1: ranks: ", "memory.ranks"),
        (
            "\n[timings]\nt_rp_ns = 15",
            "my.toml:2: timings: ",
            "timing.t_rp_ns",
        ),
        ("[timings]", "my.toml:1: timings: ", "is timing "),
        (
            "[[changes]]\ncycle = 1",
            "my.toml:1: changes: ",
            "is change ",
        ),
        (
            "[[change]]\ncycles = 1",
            "my.toml:2: change[0].cycles: ",
            "change[0].cycle",
        ),
        (
            "[[change]]\ncycle = 1\npower = { self_refresh_timout = 1 }",
            "my.toml:3: change[0].power.self_refresh_timout: ",
            "power.self_refresh_timeout",
        ),
    ] {
        assert_file_error(text, start, nearest);
    }
}

#[test]
fn errors_cite_the_line_that_the_user_wrote() {
    for (text, start, cause) in [
        (
            "[timing]\nt_rp_ns = 20",
            "my.toml:2: timing.t_rp_ns: ",
            "tRC (60 ns) must be",
        ),
        (
            "[timing]\nt_rcd_ns = 50",
            "my.toml:2: timing.t_rcd_ns: ",
            "tRAS (45 ns) must be",
        ),
        (
            "[timing]\nt_rfc_ns = 3060\nt_xp = 2",
            "my.toml:2: timing.t_rfc_ns: ",
            "not 1024",
        ),
        (
            "[controller]\nwrite_high = 8",
            "my.toml:2: controller.write_high: ",
            "write_low (8)",
        ),
        (
            "[power]\nself_refresh_timeout = [\n1,\n-1]",
            "my.toml:4: power.self_refresh_timeout[1]",
            "-1",
        ),
        (
            "[[change]]\npower = {}",
            "my.toml:1: change[0]: ",
            "cycle is missing",
        ),
        ("[change]\ncycle = 1", "my.toml:1: change: ", "[[change]]"),
        (
            "[memory]\nranks = 1\nranks = 2",
            "my.toml:3: ",
            "duplicate key",
        ),
        ("[memory]\nranks: 1", "my.toml:2: ", "not valid TOML"),
        (
            "format_version = 2\n[later]",
            "my.toml:1: format_version: ",
            "newer twindimm",
        ),
    ] {
        assert_file_error(text, start, cause);
    }
}

#[test]
fn an_auto_value_passes_the_blame_to_its_input() {
    let file = Some(("my.toml", "timing.t_xsnr_ns = 140"));
    let error = load("ddr2-667", file, &words("device.density_mbit=2048")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "--set device.density_mbit=2048: device.density_mbit: \
         tXSNR (140 ns) must be at least tRFC (195 ns)"
    );
}

#[test]
fn an_unknown_preset_lists_the_choices() {
    assert_eq!(
        Config::preset("ddr3").unwrap_err().to_string(),
        "unknown preset \"ddr3\"; choose ddr2-400, ddr2-533, ddr2-667, ddr2-800, fbdimm-667, \
         fbdimm-800, pcm, pcm-nvmain, memristor, flash, nanostore, hybrid, ddr2-667-l2, laptop or \
         server"
    );
}

#[test]
fn no_device_takes_these() {
    for (sets, cause) in [
        ("memory.ranks", "KEY=VALUE"),
        ("memory.ranks=", "KEY=VALUE"),
        ("memory=1", "expected a table"),
        ("memory.ranks=0", "from 1 to 16"),
        ("memory.ranks=-1", "zero or more"),
        ("memory.ranks=1.5", "a whole number"),
        ("memory.ranks=4294967298", "too large"),
        ("memory.ranks=99999999999999999999", "too large"),
        ("memory.channels=3", "1, 2, 4 or 8"),
        ("memory.bank_xor=yes", "true or false"),
        (
            "memory.address_map=row:rank:bank:column",
            "\"channel\" is missing",
        ),
        ("memory.address_map=row:row", "twice"),
        (
            "memory.address_map=bank:row:rank:channel:column memory.ranks=3",
            "row or rank",
        ),
        ("device.width=0", "8 or 16"),
        (
            "controller.page_policy=shut",
            "\"open\", \"closed\" or \"timeout\"",
        ),
        ("controller.write_high=33", "at most queue_depth"),
        ("mode.additive_latency=5", "less than tRCD (5 clocks)"),
        ("timing.t_ck_ns=0", "at least 0.001 ns"),
        ("timing.t_ck_ns=8.001", "longest tCK"),
        ("timing.t_rp_ns=auto", "expected a number"),
        ("timing.t_rfc_ns=atuo", "a number or \"auto\""),
        ("timing.t_rp_ns=nan", "NaN"),
        ("timing.t_rp_ns=-15", "-15"),
        ("timing.t_rp_ns=1e300", "1e300"),
        ("timing.t_refi_ns=7.8", "longer than tRFC"),
        ("energy.idd0_ma=nan", "NaN"),
        ("cpu.clock_ratio=inf", "inf"),
        ("lackey.cache_size=big", "such as \"1MiB\""),
        ("lackey.cache_ways=3", "whole number of sets"),
        ("power.power_down_timeout=16777215", "0 to 16777214"),
        ("power.power_down_timeout=[1,[2]]", "not a list"),
        (
            "power.power_down_timeout=[1,2] memory.ranks=4",
            "one value for each rank (4)",
        ),
        (
            "change=[{cycle=1,power={power_down_exit_delay=1024}}]",
            "from 0 to 1023",
        ),
    ] {
        let sets = words(sets);
        let error = load("ddr2-667", None, &sets).unwrap_err().to_string();
        let place = format!("--set {}: ", sets.last().unwrap());
        assert!(
            error.starts_with(&place) && error.contains(cause),
            "{error}"
        );
    }
}

#[test]
fn the_controllers_limits_are_exact() {
    // Each is the settings with `@` for a value, the last value that fits, and the next.
    for (sets, fits, too_far) in [
        ("device.chips_per_rank=@", "8", "9"),
        ("mode.cas_latency=@", "6", "7"),
        ("mode.cas_latency=@", "3", "2"),
        ("timing.t_rcd_ns=21 mode.additive_latency=@", "5", "6"),
        ("timing.t_ck_ns=@", "2.5", "2.499"),
        ("timing.t_wr_ns=@", "18", "18.001"),
        ("timing.t_wr_ns=@", "3.001", "3"),
        ("timing.t_rc_ns=@", "186", "187"),
        ("timing.t_faw_ns=@", "186", "187"),
        ("timing.t_wtr_ns=@", "45", "46"),
        ("timing.t_rtrs=@", "7", "8"),
        ("timing.t_ccd=@", "2", "3"),
        ("timing.t_mrd=@", "2", "1"),
        ("timing.t_xsrd=@", "1023", "1024"),
        ("timing.t_power_up_ns=@", "3145725", "3145726"),
        ("timing.t_ras_max_ns=@", "66300", "66299"),
        (
            "refresh.max_owed=1 timing.t_ras_max_ns=1e5 timing.t_refi_ns=@",
            "49151",
            "49152",
        ),
        // 2 x (43 + 3 + 2) + 16 x 2 + 128 = 256 clocks.
        ("timing.t_refi_ns=@", "768", "767"),
        // 2 x (43 + 1000 + 177) + 16 x 2 + 128 = 2600 clocks.
        (
            "power.power_down_entry_delay=1000 change=[{cycle=1,power={power_down_exit_delay=@}}]",
            "177",
            "178",
        ),
        (
            "timing.t_refi_ns=3000 power.self_refresh_exit_delay=@",
            "999",
            "1000",
        ),
        (
            "change=[{cycle=@,power={}}]",
            "1152921504606846976",
            "1152921504606846977",
        ),
    ] {
        load_for_controller("ddr2-667", None, &words(&sets.replace('@', fits))).unwrap();
        let sets = words(&sets.replace('@', too_far));
        let error = load_for_controller("ddr2-667", None, &sets)
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with(&format!("--set {}: ", sets.last().unwrap())),
            "{error}"
        );
        let device_only = load("ddr2-667", None, &sets).unwrap();
        assert!(device_only.validate_for_controller().is_err(), "{sets:?}");
    }
}

#[test]
fn the_link_s_limits_are_exact() {
    // Each is the settings with `@` for a value, the last value that fits, the next, and why not.
    for (sets, fits, too_far, cause) in [
        ("fbdimm.dimms=@", "8", "9", "from 0 to 8"),
        ("memory.ranks=@", "16", "17", "from 1 to 16"),
        (
            "fbdimm.dimms=8 memory.ranks=@",
            "15",
            "14",
            "14 ranks take 7 DIMMs",
        ),
        ("memory.ranks=4 fbdimm.dimms=@", "2", "3", "take 2 DIMMs"),
        ("fbdimm.sync_interval=@", "32", "31", "from 32 to 42"),
        ("fbdimm.sync_interval=@", "42", "43", "from 32 to 42"),
        ("fbdimm.throttle_cycles=@", "1023", "1024", "from 0 to 1023"),
        ("fbdimm.retry_limit=@", "255", "256", "from 0 to 255"),
        ("fbdimm.bit_error_rate=@", "1", "1.001", "from 0"),
        ("fbdimm.bit_error_rate=@", "0", "-1e-9", "-"),
        ("fbdimm.bit_error_rate=@", "1e-300", "nan", "NaN"),
        ("fbdimm.pass_through_ns=@", "5", "5.001", "2 clocks, not 3"),
        ("fbdimm.pass_through_ns=@", "0.001", "0", "2 clocks, not 0"),
        ("fbdimm.pass_through_ns=@", "2.2", "1e9", "pass_through_ns"),
        (
            "fbdimm.latency_mode=@",
            "variable",
            "varied",
            "\"fixed\" or",
        ),
        ("mode.burst_length=@", "8", "4", "one burst of 8"),
        ("mode.cas_latency=@", "4", "3", "CL + AL must be at least 4"),
        (
            "mode.cas_latency=3 mode.additive_latency=@",
            "1",
            "0",
            "CL + AL must be at least 4",
        ),
        // 2 x (30 + 3 + 10) + 16 x 16 + 128 + 3 x 38 = 584 clocks, which a hot DIMM halves.
        (
            "timing.t_refi_ns=@",
            "2920",
            "2919",
            "114 for a link recovery",
        ),
        (
            "thermal.hot_refresh=false timing.t_refi_ns=@",
            "1460",
            "1459",
            "needs 584",
        ),
    ] {
        let load =
            |value| load_for_controller("fbdimm-800", None, &words(&sets.replace('@', value)));
        load(fits).unwrap();
        let error = load(too_far).unwrap_err().to_string();
        let last_set = sets.rsplit(' ').next().unwrap().replace('@', too_far);
        let place = format!("--set {last_set}: ");
        assert!(
            error.starts_with(&place) && error[place.len()..].contains(cause),
            "{error}"
        );
    }
}

#[test]
fn a_plain_bus_refuses_what_only_a_link_can_do() {
    for (key, value) in [
        ("throttle_cycles", "1"),
        ("double_refresh", "true"),
        ("bit_error_rate", "1e-9"),
    ] {
        assert_file_error(
            &format!("[fbdimm]\n{key} = {value}"),
            &format!("my.toml:2: fbdimm.{key}: "),
            "needs buffered DIMMs, but fbdimm.dimms is 0",
        );
    }
}

#[test]
fn a_value_edited_in_code_gets_the_device_checks_too() {
    let mut config = Config::preset("ddr2-667").unwrap();
    config.timing.t_ck_ns = Default::default();
    let error = config.validate_for_controller().unwrap_err();
    assert_eq!(
        error.to_string(),
        "timing.t_ck_ns: must be at least 0.001 ns"
    );
}

#[test]
fn any_values_give_a_located_error_or_a_configuration_that_round_trips() {
    let values = words(
        "0 1 2 3 8 16 64 1023 4294967295 9223372036854775807 -1 0.0004 2.5 1e9 nan -inf \
         auto off true pcm [pcm] [] [1,2] {} {a=1} 1979-05-27 \"é\"",
    );
    let preset: toml::Table = Config::preset("ddr2-667")
        .unwrap()
        .to_toml()
        .parse()
        .unwrap();
    let mut keys: Vec<String> = preset.keys().cloned().collect();
    for (section, table) in &preset {
        let names = table.as_table().into_iter().flat_map(toml::Table::keys);
        keys.extend(names.map(|name| format!("{section}.{name}")));
    }
    for (section, table) in [("nvram", "pcm"), ("storage", "hitachi")] {
        let names = preset[section][table].as_table().unwrap().keys();
        keys.extend(names.map(|name| format!("{section}.{table}.{name}")));
        keys.extend([table, "new"].map(|table| format!("{section}.{table}.like")));
    }
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    let mut accepted = 0;
    for name in ["ddr2-667", "fbdimm-800", "pcm", "hybrid"].repeat(750) {
        let sets: Vec<String> = (0..random.random_range(1..=2))
            .map(|_| {
                let key = keys.choose(&mut random).unwrap();
                format!("{key}={}", values.choose(&mut random).unwrap())
            })
            .collect();
        match load_for_controller(name, None, &sets) {
            Ok(config) => {
                config.warnings();
                let saved = config.to_toml();
                assert_eq!(load("ddr2-800", Some(("saved", &saved)), &[]), Ok(config));
                accepted += 1;
            }
            Err(error) => assert!(error.to_string().starts_with("--set "), "{sets:?}: {error}"),
        }
    }
    assert!(accepted > 100, "only {accepted} were accepted");
}
