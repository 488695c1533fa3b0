use twindimm_memory::Config;

use crate::{cache, load};

#[test]
fn the_preset_has_the_thesis_geometry() {
    let config = load("").unwrap();
    let l2 = &config.cache;
    assert!(l2.enabled && !Config::preset("ddr2-667").unwrap().cache.enabled);
    assert_eq!(
        [l2.blocks(), l2.sets(), l2.tag_bits(), l2.block_bits()],
        [16_384, 2048, 21, 533]
    );
    assert_eq!(l2.selector_lines() * 64, 512 << 10);
    assert_eq!(l2.fault_rates(), [0.001]);
    assert_eq!(config.voltage_period(), 6_666_667);
    let filter = &config.lackey;
    assert_eq!((filter.cache_size, filter.cache_ways), (16 << 10, 2));

    let tiny = cache("cache.size=256 cache.ways=2 cache.bits_per_selector=512");
    assert_eq!((tiny.tag_bits(), tiny.selector_lines()), (31, 1));
}

#[test]
fn rates_are_log_linear_between_the_points_of_the_curve() {
    let rates = cache("cache.voltages=[0.86,0.81,0.76,0.7,1.1]").fault_rates();
    assert_eq!(
        [rates[0], rates[2], rates[3], rates[4]],
        [0.0053, 0.011, 0.017, 0.00092]
    );
    assert!((rates[1] - (0.011_f64 * 0.0053).sqrt()).abs() < 1e-12);
}

#[test]
fn a_bad_setting_gets_the_blame() {
    let curve = |a, b| format!("cache.voltage_curve=[{{volts={a}}},{{volts={b}}}]");
    let many = format!("cache.voltages={:?}", [0.8; 17]).replace(' ', "");
    let small = "memory.kinds=[\"pcm\"] nvram.pcm.capacity=8MiB cache.size=16MiB";
    for (sets, cause) in [
        ("cache.ways=3", "2, 4, 8 or 16"),
        ("cache.ways=0", "2, 4, 8 or 16"),
        ("cache.outstanding_requests=1", "2, 4, 8, 16 or 32"),
        ("cache.size=1MB", "power of two"),
        ("cache.size=32MiB", "to 16777216 bytes"),
        ("cache.size=512", "less than two sets"),
        ("cache.bits_per_selector=0", "from 1 to 512"),
        ("cache.bits_per_selector=1024", "from 1 to 512"),
        ("cache.selector_cache_size=96KiB", "power of two"),
        ("cache.bit_fault_rate=nan", "from 0.0 to 1.0"),
        ("cache.test_reads=256", "from 1 to 255"),
        ("cache.pairing=any", "\"same-set\""),
        ("cache.voltage_period_ns=0", "more than 0"),
        ("cache.voltages=[0.8,0.69]", "from 0.7 to 1.1 V"),
        ("cache.voltages=[1.11]", "from 0.7 to 1.1 V"),
        ("cache.voltages=[nan]", "from 0.7 to 1.1 V"),
        (&many, "the most is 16"),
        ("cache.voltage_curve=[]", "needs a point"),
        (
            &curve("1,bit_fault_rate=0.1", "1,bit_fault_rate=0.1"),
            "must rise",
        ),
        (
            &curve("1,bit_fault_rate=0.1", "2,bit_fault_rate=0.2"),
            "must not rise",
        ),
        (
            &curve("1,bit_fault_rate=0.1", "2,bit_fault_rate=0"),
            "from 1e-30",
        ),
        (small, "more than half"),
    ] {
        let error = load(sets).unwrap_err().to_string();
        let place = format!("--set {}: ", sets.rsplit(' ').next().unwrap());
        let rest = error.strip_prefix(&place);
        assert!(rest.is_some_and(|rest| rest.contains(cause)), "{error}");
    }
    load(&format!("{small} cache.bits_per_selector=2")).unwrap();
    load(&format!("{small} cache.enabled=false")).unwrap();
}
