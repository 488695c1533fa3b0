//! `twindimm study nanostore`.

use serde_json::Value;

use crate::support::{Folder, assert_mentions};

const MEASURED: &str = "study nanostore checksum --bandwidth controller";

fn best<'a>(results: &'a Value, store: &str) -> &'a Value {
    let stores = results["results"][0]["stores"].as_array().unwrap();
    &stores.iter().find(|it| it["store"] == store).unwrap()["best"]
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn the_five_workloads_run_on_every_store_that_has_a_plan() {
    let folder = Folder::new();
    let text = folder.expect(0, "study nanostore --json out.json").out;
    assert_mentions(
        &text,
        &["sort: 1.00 PB", "40,000", "hdd is left out", "peak figures"],
    );
    let json: Value = serde_json::from_str(&folder.read("out.json")).unwrap();
    assert_eq!(json["format_version"], 1);
    assert_eq!(json["config"]["nanostore"]["objective"], "energy-delay");
    let results = json["results"].as_array().unwrap();
    let stores = results.iter().map(|it| it["stores"].as_array().unwrap());
    assert_eq!(
        Vec::from_iter(stores.clone().map(Vec::len)),
        [5, 5, 5, 3, 3]
    );
    for best in stores.flatten().map(|it| &it["best"]) {
        let phases = best["phases"].as_array().unwrap().iter();
        assert_eq!(
            best["time_s"],
            phases.map(|it| number(&it["time_s"])).sum::<f64>()
        );
    }
}

#[test]
fn each_objective_wins_on_its_own_figure() {
    let pairs = [
        ("performance", "performance"),
        ("efficiency", "efficiency"),
        ("energy-delay", "energy_delay"),
    ];
    let gains = pairs.map(|(objective, _)| {
        let command =
            format!("study nanostore video --objective {objective} --set nanostore.stores=[pcm]");
        best(&Folder::new().json(&command), "pcm")["gains"].clone()
    });
    for (own, (_, figure)) in gains.iter().zip(pairs) {
        assert!(
            gains
                .iter()
                .all(|it| number(&it[figure]) <= number(&own[figure]))
        );
    }
    assert_ne!(gains[0], gains[1]);
}

#[test]
fn a_user_adds_a_workload_and_a_store() {
    let folder = Folder::new();
    let sort = folder.expect(0, "study nanostore --print sort").out;
    let twice_as_fast = sort
        .replace("mb_s = 80", "mb_s = 160")
        .replace("mb_s = 13", "mb_s = 26");
    folder.write(
        "mine.toml",
        format!("\u{feff}{}", twice_as_fast.replace('\n', "\r\n")),
    );
    folder.write(
        "mram.toml",
        "[nanostore]\nstores = ['mram']\n[nanostore.store.mram]\nkind = 'stack'\ncapacity_gb = 50\n\
         units = [1]\nbandwidths_gb_s = [64]\nidle_w = 0\nread_pj_per_bit = 2\n\
         write_pj_per_bit = 10\nendurance = 0\ndie_mm2 = 100\ncells = ''",
    );
    let mine = folder.json("study nanostore mine.toml --config mram.toml");
    let sped = folder.json("study nanostore sort --config mram.toml --set nanostore.core.speed=2");
    assert_eq!(best(&mine, "mram"), best(&sped, "mram"));
    assert_eq!(best(&mine, "mram")["sockets"], 20_000.0);
    assert_eq!(
        mine["results"][0]["definition"]["kernels"]["sort"]["mb_s"],
        160.0
    );
}

#[test]
fn the_sustained_bandwidth_is_that_of_a_run_with_the_store_s_cells() {
    let folder = Folder::new();
    let found = folder.json(&format!(
        "{MEASURED} --set nanostore.stores=[memristor] --set nanostore.controller_requests=4000"
    ));
    for (kind, curve) in [("stream", "sequential_gb_s"), ("random", "random_gb_s")] {
        let trace = format!("generate {kind} --requests 4000 --write-fraction 0.75");
        folder.write("trace", folder.expect(0, &trace).out);
        let run = folder.json(
            "run trace --preset nanostore \
             --set nvram.nanostore.t_read_ns=100 --set nvram.nanostore.t_write_ns=100",
        );
        assert_eq!(found["sustained"][0][curve][3], run["bandwidth_gb_s"]);
    }
}

#[test]
fn a_stack_with_two_banks_holds_back_its_cores() {
    let found = Folder::new().json(&format!(
        "{MEASURED} --set nanostore.stores=[pcm] --set nanostore.controller_requests=2000 \
         --set nvram.nanostore.banks=2 --set nanostore.core.speed=100"
    ));
    let phase = &best(&found, "pcm")["phases"][0];
    assert_eq!(phase["bottleneck"], "store");
    // Two banks sense 128 bytes each in 48 ns, at best.
    assert!(number(&phase["time_s"]) > 25.0 / (256.0 / 48.0));
}

#[test]
fn a_bandwidth_that_was_not_measured_is_called_listed() {
    let folder = Folder::new();
    let study = format!(
        "{MEASURED} --set nanostore.stores=[pcm] --set nanostore.controller_requests=2000 \
         --set nvram.nanostore.banks=2 --json out.json"
    );
    assert_mentions(&folder.expect(0, &study).out, &["store, listed GB/s"]);
    let found: Value = serde_json::from_str(&folder.read("out.json")).unwrap();
    let in_all = |it: &Value| {
        let design = &it["design"];
        number(&it["sockets"]) * (number(&design["units"]) * number(&design["unit_gb_s"]))
    };
    let (pcm, baseline) = (
        best(&found, "pcm"),
        &found["results"][0]["baseline"]["best"],
    );
    let gain = number(&pcm["gains"]["listed_store_bandwidth"]);
    assert!((gain * in_all(baseline) / in_all(pcm) - 1.0).abs() < 1e-12);
}

/// Table 3.1.
#[test]
fn sort_s_40_000_sockets_need_a_tree_of_5_120_switches() {
    let found = Folder::new().json("study nanostore sort --set nanostore.stores=[pcm]");
    let fields = [
        "sockets",
        "tree_height",
        "tree_most_sockets",
        "tree_switches",
    ];
    let figures = fields.map(|field| number(&best(&found, "pcm")[field]));
    assert_eq!(figures, [40_000.0, 4.0, 65_536.0, 5120.0]);
}

#[test]
fn the_thesis_s_41_banks_sustain_32_gb_a_second_of_writes() {
    let with_banks = |banks| {
        Folder::new().json(&format!(
            "{MEASURED} --set nanostore.stores=[pcm] --set nanostore.controller_requests=20000 \
             --set nvram.nanostore.banks={banks}"
        ))
    };
    let writes_gb_s = |found: &Value| number(&found["sustained"][0]["sequential_gb_s"][4]);
    let found = with_banks(41);
    assert!(writes_gb_s(&found) > 32.0 && writes_gb_s(&with_banks(38)) < 32.0);

    // The thesis's own sum, in which a GB is 2^30 bytes.
    let stack = &found["config"]["nvram"]["nanostore"];
    let bytes_per_s = number(&stack["word_bits"]) / 8.0 / (number(&stack["t_write_ns"]) * 1e-9);
    assert_eq!((32.0 * f64::from(1 << 30) / bytes_per_s).ceil(), 41.0);
}

#[test]
fn bad_input_is_explained() {
    let folder = Folder::new();
    folder.write("empty.toml", "");
    for (arguments, cause) in [
        ("srot", "nor one of the workloads sort, checksum"),
        ("empty.toml", "empty.toml: "),
        ("empty.toml --json empty.toml", "would be overwritten"),
        ("- --config -", "only one of"),
        ("--print sort video", "cannot be used with"),
        (
            "search --set nanostore.response_limit_s=0.001",
            "search: no design of its baseline",
        ),
        ("--bandwidth controller --preset hybrid", "one NVRAM alone"),
        (
            "--bandwidth controller --set nanostore.stores=[hdd]",
            "has cells",
        ),
        (
            "--bandwidth controller --set nvram.memristor.t_read_ns=1e5",
            "times of nvram.memristor",
        ),
    ] {
        let errors = folder
            .expect(2, &format!("study nanostore {arguments}"))
            .errors;
        assert_mentions(&errors, &[cause]);
        assert!(!errors.contains("warning"), "{errors}");
    }
}
