//! Workloads' files, and the settings that are refused.

use twindimm_memory::config;
use twindimm_studies::nanostore::{Study, Workload};

use crate::settings;

const SMALL: &str = r#"format_version = 1
dataset_gb = 1000
baseline = "dram"
kernels.scan = { mb_s = 100 }
unified = [{ name = "all", kernel = "scan", processed = 1 }]
"#;

#[test]
fn a_fault_in_a_file_is_named() {
    Workload::parse(SMALL).unwrap();
    for (good, bad, cause) in [
        ("format_version = 1", "", "missing field `format_version`"),
        ("version = 1", "version = 2\nnew = 1", "reads version 1"),
        ("dataset_gb", "dataset", "line 2"),
        ("= 1000", "= nan", "dataset_gb must be from"),
        ("= 1000", "= \"1TB\"", "invalid type"),
        ("mb_s = 100", "mb_s = 0", "[kernels.scan]: mb_s must be"),
        ("100 }", "100, stall_share = 2 }", "stall_share must be"),
        ("100 }", "100, miss_reads = -1 }", "miss_reads must be"),
        ("unified = ", "# ", "there is no plan"),
        ("name = \"all\", ", "", "number 1: it needs a name"),
        ("\"scan\",", "\"scam\",", "there is no [kernels.scam]"),
        ("kernel = \"scan\", ", "", "needs a kernel"),
        ("processed", "sent", "processed must be above 0"),
        ("processed", "procesed", "unknown field `procesed`"),
        ("= 1 }", "= 1, sent = inf }", "sent must be from"),
        ("}]", "}, { name = \"idle\" }]", "number 2: it does nothing"),
        ("[{", &format!("[{}{{", "{}, ".repeat(32)), "more than 32"),
    ] {
        let error = Workload::parse(&SMALL.replace(good, bad)).unwrap_err();
        assert!(error.to_string().contains(cause), "{bad}: {error}");
    }
}

#[test]
fn a_baseline_needs_a_store_that_can_run_it() {
    let study = settings("");
    for (store, cause) in [
        ("tape", "no [nanostore.store.tape]"),
        ("hdd", "[[separate]] plan"),
    ] {
        let workload = Workload::parse(&SMALL.replace("dram", store)).unwrap();
        let error = Study::new(&study).compare(&workload).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn an_impossible_setting_is_refused_where_it_was_written() {
    for (key, cause) in [
        ("objective=speed", "\"energy-delay\""),
        ("stores=[]", "1 to 16 stores"),
        ("stores=[tape]", "no store \"tape\""),
        ("stores=[pcm,pcm]", "twice"),
        ("min_cores=129", "at most max_cores (128)"),
        ("frequencies_ghz=[]", "at least one"),
        ("links_gbit_s=[1,0]", "not 0.0"),
        ("power_limit_w_cm2=nan", "not NaN"),
        ("core.idle_w=2", "at most core.peak_w"),
        ("network.switch_ports=2", "from 4"),
        ("network.switch_ports=63", "even"),
        ("store.pcm.units=[0]", "from 1"),
        ("store.pcm.cells=mram", "no NVRAM \"mram\""),
        ("store.hdd.cells=pcm", "only a stack"),
        ("store.tape.kind=drive", "capacity_gb is missing"),
        (
            &format!("caches_kib={:?}", [1; 200]),
            "the limit is 20000000",
        ),
    ] {
        let set = format!("nanostore.{key}");
        let error = config::load("nanostore", None, std::slice::from_ref(&set)).unwrap_err();
        let text = error.to_string();
        assert!(
            text.starts_with(&format!("--set {set}")) && text.contains(cause),
            "{text}"
        );
    }
}
