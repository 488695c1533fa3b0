//! `twindimm study fleet-wear`.

use serde_json::{Value, json};

use crate::support::{Folder, assert_mentions, shared};

const STUDY: &str = "study fleet-wear";
const TWO_DRIVES: &str = "time_s,device,op,offset,size\n0,0,W,0,131072\n10800,1,R,0,512\n";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn with_fleet() -> Folder {
    let folder = Folder::new();
    folder.expect(0, "generate synthetic-fleet --scale 0.001 -o fleet.csv");
    folder
}

#[test]
fn lfps_beats_rs_on_the_synthetic_fleet_and_neither_beats_the_ideal() {
    let found = with_fleet().json(&format!("{STUDY} fleet.csv"));
    assert_eq!(found["workload"]["synthetic"], true);
    assert_eq!(found["config"]["fleet_wear"]["drive_size"], 1u64 << 40);
    let [none, rs, lfps] = [0, 1, 2].map(|index| &found["results"][index]);
    assert_eq!(lfps["planner"], "lfps+pool");
    assert_eq!(none["first_to_fail"], "src1_0");
    assert_eq!(rs["request_bytes"], none["request_bytes"]);
    assert!(number(&rs["migration_share"]) > number(&lfps["migration_share"]));
    let gains = [
        &none["gain"],
        &rs["gain"],
        &lfps["gain"],
        &found["ideal_gain"],
    ]
    .map(number);
    assert!(
        gains.is_sorted() && gains[0] == 1.0 && gains[1] > 1.5,
        "{gains:?}"
    );

    let timeline = lfps["timeline"].as_array().unwrap();
    assert_eq!((timeline.len(), &timeline[0]["gain"]), (56, &json!(1.0)));
    assert_eq!(timeline[55]["gain"], lfps["gain"]);
    assert_eq!(lfps["network"]["links"].as_array().unwrap().len(), 13);
}

#[test]
fn pcm_drives_come_from_a_file_of_settings_and_the_trace_from_a_pipe() {
    let folder = with_fleet();
    folder.write("pcm.toml", "[fleet_wear]\ndrive = \"pcm\"\n");
    let trace = folder.read("fleet.csv");
    let arguments = format!("{STUDY} - --config pcm.toml --json pcm.json");
    let text = folder.feed(trace.as_bytes(), &arguments).out;
    assert_mentions(
        &text,
        &[
            "synthetic",
            "36 drives",
            "of PCM in 13 servers",
            "55 plans",
            "after 24.0 h",
            "12.5x",
        ],
    );
    let found: Value = serde_json::from_str(&folder.read("pcm.json")).unwrap();
    let [none, lfps] = [0, 2].map(|index| &found["results"][index]);
    assert_eq!(none["flash"], Value::Null);
    let endurance = |it: &Value| number(&it["mean_normalized_endurance"]);
    assert!(endurance(lfps) > endurance(none));
}

#[test]
fn devices_without_a_host_share_their_files_server() {
    let folder = Folder::new();
    folder.write("a.csv", TWO_DRIVES);
    folder.write("b.csv", TWO_DRIVES);
    let found = folder.json(&format!("{STUDY} a.csv b.csv"));
    let volumes = found["workload"]["volumes"].as_array().unwrap();
    let servers = Vec::from_iter(volumes.iter().map(|it| &it["server"]));
    assert_eq!(servers, ["a.csv", "b.csv", "a.csv", "b.csv"]);
    assert_eq!(found["ideal_gain"], 2.0);
}

#[test]
fn a_study_that_cannot_migrate_says_why() {
    let folder = Folder::new();
    folder.write("two.csv", TWO_DRIVES.replace("10800", "0"));
    folder.write("one.csv", TWO_DRIVES.replace(",1,R", ",0,R"));
    let errors = |name| folder.expect(0, &format!("{STUDY} {name}")).errors;
    assert_mentions(&errors("two.csv"), &["before the first plan"]);
    assert_mentions(&errors("one.csv"), &["one device"]);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let folder = Folder::new();
    folder.write("two.csv", TWO_DRIVES);
    folder.write("reads.csv", TWO_DRIVES.replace('W', "R"));
    folder.write("memory.trace", "0x40 WRITE 0\n");
    let devices = (0..4097).map(|device| format!("10800,{device},W,0,512\n"));
    folder.write(
        "many.csv",
        TWO_DRIVES.to_owned() + &String::from_iter(devices),
    );
    for (trace, settings, cause) in [
        ("reads.csv", "", "no writes"),
        ("memory.trace", "", "memory"),
        ("many.csv", "", "limit of 4,096"),
        ("- --config -", "", "standard input"),
        ("two.csv", "cached_blocks=[0,1]", "no writes"),
        ("two.csv", "interval_s=0.1", "108001 intervals"),
        ("two.csv", "interval_s=0", "fleet_wear.interval_s"),
        ("two.csv", "drive=pcm drive_size=64KiB", "touches 2 blocks"),
        ("two.csv", "drive=tape", "flash"),
        ("two.csv", "drive_size=1TB", "whole times"),
        ("two.csv", "drive_size=64MiB", "each plane"),
        ("two.csv", "over_provisioning=0.05", "spare erase blocks"),
        ("two.csv", "block_size=4KiB", "larger than a block"),
    ] {
        let sets = settings.split_whitespace();
        let sets = String::from_iter(sets.map(|it| format!(" --set fleet_wear.{it}")));
        let errors = folder.expect(2, &format!("{STUDY} {trace}{sets}")).errors;
        assert_mentions(&errors, &[cause]);
    }
    for (options, cause) in [("--disks 3", "only --scale"), ("--scale 0", "from 0.0001")] {
        let arguments = format!("generate synthetic-fleet {options}");
        assert_mentions(&folder.expect(2, &arguments).errors, &[cause]);
    }
}

/// The bytes are the sums of each file's sizes.
#[test]
fn msr_volumes_keep_their_names_servers_and_writes() {
    let names = ["wdev_1", "wdev_3", "rsrch_1"];
    let paths = names.map(|name| shared(&format!("traces/block/{name}.csv")));
    let Some(paths) = paths.into_iter().collect::<Option<Vec<_>>>() else {
        return;
    };
    let found = Folder::new().json(&format!("{STUDY} {}", paths.join(" ")));
    let none = &found["results"][0];
    for (index, bytes) in [5537792, 2990080, 171211264].into_iter().enumerate() {
        assert_eq!(none["drives"][index]["name"], names[index]);
        assert_eq!(none["drives"][index]["request_bytes"], bytes);
    }
    assert_eq!(none["network"]["links"][1]["server"], "rsrch");
    assert!(number(&found["results"][2]["gain"]) > 1.0);
}
