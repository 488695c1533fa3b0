//! `twindimm study flash-cache`.

use serde_json::{Value, json};

use crate::support::{Folder, assert_mentions};

const STUDY: &str = "study flash-cache trace.csv";
const HEADER: &str = "time_s,op,offset,size\n";

fn folder(rows: &str) -> Folder {
    let folder = Folder::new();
    folder.write("trace.csv", format!("{HEADER}{rows}"));
    folder
}

#[test]
fn a_page_a_second_wears_out_256_pages_in_as_many_endurances() {
    let folder = folder("0,write,0,4096\n1,write,0,4096\n");
    folder.write("my.toml", "[flash_cache]\nsize = \"1MiB\"\n");
    let study = format!("{STUDY} --config my.toml --set flash_cache.wear_shape=1");
    let results = folder.json(&study);
    let fixed = &results["results"][0];
    let seconds = fixed["lifetime_years"].as_f64().unwrap() * 365.25 * 86_400.0;
    assert!((seconds / (0.99 * 256e4) - 1.0).abs() < 1e-4, "{seconds}");
    assert_eq!(fixed["new"]["read_latency_us"], Value::Null);
    assert_eq!(fixed["timeline"].as_array().unwrap().len(), 50);
    assert_eq!(results["results"][1]["new"]["parity_bytes"], 32.0);
    assert_eq!(results["splits"], json!([]));
    assert_eq!(results["config"]["flash_cache"]["size"], 1 << 20);
    assert_mentions(&folder.expect(0, &study).out, &["2.53e6", "1 to 16", "pcm"]);
}

#[test]
fn reads_that_fit_do_not_wear_and_are_fastest_in_slc() {
    let folder = folder("0,read,0,8192\n1,read,0,8192\n");
    let study = format!("{STUDY} --set flash_cache.dram_size=4KiB --preset memristor");
    let results = folder.json(&study);
    assert_eq!(results["results"][0]["lifetime_years"], Value::Null);
    assert_eq!(results["results"][6]["design"], "memristor");
    assert_eq!(results["splits"][0]["size_bytes"], 128 << 20);
    let best = json!({ "slc_share": 1.0, "read_latency_us": 70.0 });
    assert_eq!(results["splits"][0]["best"], best);
    assert_mentions(&folder.expect(0, &study).out, &["no wear", "100%"]);
}

#[test]
fn a_dram_that_holds_the_whole_footprint_gets_a_warning() {
    let folder = folder("0,read,0,8192\n1,read,0,8192\n");
    let errors = |size| {
        let study = format!("{STUDY} --set flash_cache.dram_size={size}");
        folder.expect(0, &study).errors
    };
    assert_mentions(
        &errors("8KiB"),
        &["whole footprint", "flash_cache.dram_size"],
    );
    assert_eq!(errors("4KiB"), "");
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let folder = folder("0,read,0,4096\n");
    for (set, cause) in [
        ("fixed_strength=17", "needs 272 bits of parity"),
        ("parity_size=1", "parity_size holds 8"),
        ("size=4KiB", "must hold 2 to"),
        ("dram_size=0", "must hold 1 to"),
        ("page_size=3000", "a power of two"),
        ("mlc_endurance=1e6", "must be at least MLC's"),
        ("warm_up=1", "from 0.0 to 0.99"),
        ("wear_shape=nan", "not NaN"),
        ("split_scales=[1,0]", "not 0.0"),
    ] {
        let refused = folder.expect(2, &format!("{STUDY} --set flash_cache.{set}"));
        assert_mentions(&refused.errors, &[set, cause]);
    }
    folder.write("memory.trace", "0x40 R\n0x80 W\n");
    folder.write("empty.csv", HEADER);
    for (arguments, cause) in [
        ("memory.trace", "not of block I/O"),
        ("empty.csv", "no reads or writes"),
        ("trace.csv --json trace.csv", "is an input"),
        ("- --config -", "standard input"),
    ] {
        let refused = folder.expect(2, &format!("study flash-cache {arguments}"));
        assert_mentions(&refused.errors, &[cause]);
    }
}
