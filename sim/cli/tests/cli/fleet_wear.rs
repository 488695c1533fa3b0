//! `twindimm study fleet-wear`.

use serde_json::{Value, json};

use crate::support::{Folder, assert_mentions, shared};

const STUDY: &str = "study fleet-wear";
const TWO_DRIVES: &str = "time_s,device,op,offset,size\n0,0,W,0,131072\n10800,1,R,0,512\n";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// From words such as `chips=1 passes=2`.
fn sets(words: &str) -> String {
    let set = |word| format!(" --set fleet_wear.{word}");
    words.split_whitespace().map(set).collect()
}

fn with_fleet() -> Folder {
    let folder = Folder::new();
    folder.expect(0, "generate synthetic-fleet --scale 0.001 -o fleet.csv");
    folder
}

/// In the first week they tie, as one volume's unforeseen bursts limit both.
#[test]
fn lfps_beats_rs_over_four_weeks_of_the_synthetic_fleet_and_neither_beats_the_ideal() {
    let found = with_fleet().json(&format!("{STUDY} fleet.csv --set fleet_wear.passes=4"));
    assert_eq!(found["workload"]["synthetic"], true);
    assert_eq!(found["config"]["fleet_wear"]["drive_size"], 1u64 << 40);
    let [none, rs, lfps] = [0, 1, 2].map(|index| &found["results"][index]);
    assert_eq!(lfps["planner"], "lfps+pool");
    assert_eq!(none["first_to_fail"], "src1_0");
    assert_eq!(rs["request_bytes"], none["request_bytes"]);
    assert!(number(&rs["migration_share"]) > 1.5 * number(&lfps["migration_share"]));
    let gains = [
        &none["gain"],
        &rs["gain"],
        &lfps["gain"],
        &found["ideal_gain"],
    ]
    .map(number);
    assert!(
        gains[0] == 1.0 && gains[1] > 1.5 && gains.is_sorted_by(|a, b| 1.25 * a < *b),
        "{gains:?}"
    );

    let timeline = lfps["timeline"].as_array().unwrap();
    assert_eq!(
        (timeline.len(), &timeline[0]["gain"]),
        (4 * 56, &json!(1.0))
    );
    assert_eq!(timeline.last().unwrap()["gain"], lfps["gain"]);
    assert_eq!(lfps["network"]["links"].as_array().unwrap().len(), 13);
}

#[test]
fn looking_back_a_day_makes_up_for_the_first_of_a_week_of_daily_bursts() {
    let folder = Folder::new();
    let idle = (1..4).map(|device| format!("0,{device},R,0,512\n"));
    let bursts = (0..7).map(|day| format!("{},0,W,0,4194304\n", (24 * day + 9) * 3600).repeat(8));
    let rows = String::from_iter(idle.chain(bursts));
    folder.write("week.csv", format!("time_s,device,op,offset,size\n{rows}"));
    let gain = |settings| {
        let found = folder.json(&format!("{STUDY} week.csv{}", sets(settings)));
        number(&found["results"][2]["gain"])
    };
    // Without it, drive 0 takes the first burst and keeps a quarter of the other six.
    assert_eq!(gain("look_back_s=0"), 7.0 / 2.5);
    // With it, a burst is set against a quiet interval's total, so all its blocks are dealt anew.
    let with_it = gain("");
    assert!((3.5..4.0).contains(&with_it), "{with_it}");
}

#[test]
fn pcm_drives_come_from_a_file_of_settings_and_the_trace_from_a_pipe() {
    let folder = with_fleet();
    // The drives shrink with the fleet, or Start-Gap would be too slow for its hot blocks.
    folder.write(
        "pcm.toml",
        "[fleet_wear]\ndrive = 'pcm'\ndrive_size = '1GiB'\n",
    );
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
    // Start-Gap levels every drive, so the gain is the planner's.
    for drive in [none, lfps]
        .iter()
        .flat_map(|it| it["drives"].as_array().unwrap())
    {
        assert!(number(&drive["normalized_endurance"]) > 0.95, "{drive}");
    }
    assert!(number(&lfps["gain_in_cells"]) > 4.0);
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
fn flash_that_is_never_erased_gets_a_warning() {
    let folder = Folder::new();
    folder.write("two.csv", TWO_DRIVES.replace("131072", "16777216"));
    let errors = |settings| {
        let study = format!("{STUDY} two.csv{}", sets(settings));
        folder.expect(0, &study).errors
    };
    let advice = [
        "no drive erased",
        "fleet_wear.passes",
        "fleet_wear.drive_size",
    ];
    assert_mentions(&errors(""), &advice);
    assert_eq!(errors("drive_size=512MiB chips=1 passes=16"), "");
    assert_eq!(errors("drive=pcm"), "");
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
        let study = format!("{STUDY} {trace}{}", sets(settings));
        assert_mentions(&folder.expect(2, &study).errors, &[cause]);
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
