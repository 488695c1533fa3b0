//! `twindimm rtl`: the parameters and register writes that go with the sources.

use std::ops::ControlFlow;
use std::process::Command;

use serde_json::{Value, json};
use twindimm_controller::{Build, Line, RegisterAccess};
use twindimm_harness::{RegisterPort, Script, ScriptedRequest, Stalls, Verilog};
use twindimm_memory::cache::{FaultMap, Setup};
use twindimm_memory::config::{load_for_controller, presets};
use twindimm_memory::engine::{self, Clock, Extras, Observer};
use twindimm_memory::{Config, programming};
use twindimm_verilator::Sources;

use crate::support::{Folder, assert_mentions, finished};

/// A folder with the export for these `options` in it.
fn export(options: &str) -> Folder {
    let folder = Folder::new();
    folder.expect(0, &format!("rtl . {options}"));
    folder
}

fn setup(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("twindimm_setup.json")).unwrap()
}

/// The writes in a text for `$readmemh`.
fn writes(image: &str) -> Vec<RegisterAccess> {
    let words = image.lines().filter_map(|line| line.split("//").next());
    let write = |word: &str| {
        let word = u64::from_str_radix(&word.trim().replace('_', ""), 16).unwrap();
        RegisterAccess {
            address: (word >> 32) as u16,
            write: Some(word as u32),
        }
    };
    words.filter(|word| !word.is_empty()).map(write).collect()
}

fn exported_writes(folder: &Folder) -> Vec<RegisterAccess> {
    writes(&folder.read("twindimm_setup.hex"))
}

/// What the simulator's host writes before cycle 0: to the memory, and to the cache.
#[derive(Default)]
struct HostWrites([Vec<RegisterAccess>; 2]);

impl Observer<Line> for HostWrites {
    fn next_watched(&self, cycle: i64) -> Option<i64> {
        (cycle < 0).then_some(cycle)
    }

    fn clock(&mut self, clock: &Clock<'_, Line>) -> ControlFlow<()> {
        let to_memory = clock.inputs.register;
        let to_cache = clock.cache.as_ref().and_then(|it| it.inputs.register);
        let only_to_cache = to_cache.filter(|_| to_cache != to_memory);
        for (writes, access) in self.0.iter_mut().zip([to_memory, only_to_cache]) {
            writes.extend(access.filter(|it| it.write.is_some() && clock.cycle < 0));
        }
        ControlFlow::Continue(())
    }
}

#[test]
fn every_preset_s_writes_are_those_of_a_simulated_run() {
    for (preset, _) in presets() {
        // The export has a sound SRAM whatever the rate, so only the run needs this.
        let sound = ["cache.bit_fault_rate=0".to_owned()];
        let config = load_for_controller(preset, None, &sound).unwrap();
        let cache = &config.cache;
        let setup = (cache.enabled).then(|| Setup::known(cache, FaultMap::generate(cache)));
        let (mut extras, mut host) = (Extras::default(), HostWrites::default());
        extras.cache = setup.as_ref();
        let requests = [ScriptedRequest::read(0, 0)];
        let client = &mut Script::new(&requests, Stalls::default());
        engine::run::<Line>(&config, extras, client, &mut host).unwrap();

        let exported = exported_writes(&export(&format!("--preset {preset}")));
        assert!(
            exported.len() > 20 && exported == host.0.concat(),
            "{preset}"
        );
    }
}

/// Gives every exported write to each top, as one register bus for both would.
fn assert_starts(preset: &str, tops: &[&str]) {
    const LONGEST_POWER_UP: u64 = 100_000;
    let (folder, config) = (
        export(&format!("--preset {preset}")),
        Config::preset(preset),
    );
    let (setup, config) = (setup(&folder), config.unwrap());
    let builds = [programming::build(&config)].into_iter();
    let builds: Vec<Build> = builds.chain(programming::cache_build(&config)).collect();
    assert_eq!(Vec::from_iter(builds.iter().map(|it| it.top())), tops);

    for (build, described) in builds.into_iter().zip([&setup, &setup["cache"]]) {
        let parameters = build.parameters().into_iter();
        assert_eq!(described["top"], build.top());
        assert_eq!(described["parameters"], Value::from_iter(parameters));
        let verilog = Verilog::build(&Sources::embedded(), build, || {}).unwrap();
        let mut port = RegisterPort::new(&verilog).unwrap();
        assert!(!port.wait_until_ready(100).unwrap());
        for write in exported_writes(&folder) {
            port.access(write).unwrap();
        }
        assert!(port.wait_until_ready(LONGEST_POWER_UP).unwrap());
    }
}

#[test]
fn the_writes_start_ddr2_and_the_cache_before_it() {
    assert_starts("ddr2-667-l2", &["dram_controller", "cache_controller"]);
}

#[test]
fn the_writes_start_fb_dimm() {
    assert_starts("fbdimm-800", &["fbdimm_memory"]);
}

#[test]
fn the_writes_start_nvram() {
    assert_starts("pcm", &["nvram_controller"]);
}

#[test]
fn the_writes_start_hybrid_memory() {
    assert_starts("hybrid", &["hybrid_memory"]);
}

#[test]
fn the_c_header_and_the_json_hold_the_same_writes() {
    let folder = export("--preset hybrid --set cache.enabled=true --set cache.size=4KiB");
    folder.write(
        "firmware.cpp",
        r#"#include <stdio.h>
        #include "twindimm_setup.h"
        #include "twindimm_setup.h"
        static_assert(TWINDIMM_NVRAMS == 2 && TWINDIMM_CACHE_SETS == 8, "");
        static_assert(TWINDIMM_DRAM_T_RCD == 0x30 && TWINDIMM_CACHE_HITS == 0x320, "");
        int main() {
            for (auto write : twindimm_writes) printf("%x%08x\n", write.address, write.value);
        }"#,
    );
    let mut shell = Command::new("sh");
    shell.args(["-c", "${CXX:-c++} -Wall -Werror firmware.cpp && ./a.out"]);
    let printed = finished(0, shell.current_dir(folder.path("")).output().unwrap());
    assert!(writes(&printed.out) == exported_writes(&folder));

    let setup = setup(&folder);
    let in_json = setup["writes"].as_array().unwrap().iter();
    let in_json = in_json.map(|write| RegisterAccess {
        address: write["address"].as_u64().unwrap() as u16,
        write: write["value"].as_u64().map(|value| value as u32),
    });
    assert!(in_json.eq(exported_writes(&folder)));
}

#[test]
fn a_file_and_single_keys_go_over_the_preset() {
    let folder = Folder::new();
    folder.write("board.toml", "[memory]\nranks = 3\n");
    let options = "--preset ddr2-400 --config board.toml --set controller.queue_depth=8";
    let printed = folder.expect(0, &format!("rtl . {options}")).out;
    assert_mentions(
        &printed,
        &["dram_controller CHANNELS=1 RANKS=4 QUEUE_DEPTH=8", " 5 ns;"],
    );
    assert_mentions(
        &folder.read("twindimm_setup.svh"),
        &[
            "`define TWINDIMM_SETUP_VERSION 1\n",
            "`define TWINDIMM_CLOCK_PS 5000\n",
            "`define TWINDIMM_TOP dram_controller\n",
            "`define TWINDIMM_PARAMETERS .CHANNELS(1), .RANKS(4), .QUEUE_DEPTH(8)\n",
        ],
    );
    assert_mentions(
        &folder.read("twindimm_setup.hex"),
        &[
            "0010_00000003 // Ranks\n",
            "0030_00000003 // TRcd\n",
            "0092_00ffffff // PrechargePowerDown[2]\n",
        ],
    );
    let setup = setup(&folder);
    assert_eq!(
        json!([setup["format_version"], setup["lines"], setup["cache"]]),
        json!([1, 3 << 24, null])
    );
}

#[test]
fn nothing_is_written_for_a_bad_configuration_or_over_another() {
    let folder = Folder::new();
    let errors = folder.expect(2, "rtl out --set memory.ranks=99").errors;
    assert_mentions(&errors, &["memory.ranks"]);
    let narrow_rows = "rtl out --set device.width=16 --set device.density_mbit=256";
    assert_mentions(&folder.expect(2, narrow_rows).errors, &["512 columns"]);
    assert!(folder.names().is_empty());

    folder.expect(0, "rtl . --preset pcm");
    folder.expect(0, "rtl . --preset pcm");
    let errors = folder.expect(2, "rtl . --preset flash").errors;
    assert_mentions(&errors, &["twindimm_setup.hex: exists with other content"]);
    assert_eq!(setup(&folder)["top"], "nvram_controller");
}
