//! `twindimm host` with power-managed devices.

use serde_json::{Value, json};

use crate::support::{Folder, assert_mentions, shared};

/// The wireless card comes first, so the order of appearance cannot pass for the map.
const TRACE: &str = "time_s,device,op,offset,size
0,2,R,0,4096
1,0,R,0,8192
2,7,R,0,4096
3,1,W,0,4096
100,0,R,0,4096
101,0,R,1048576,4096
";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("t.csv", TRACE);
    folder
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// One field of each of the first policy's devices.
fn of_devices(json: &Value, field: &str) -> Value {
    let devices = json["results"][0]["devices"].as_array().unwrap();
    devices.iter().map(|device| device[field].clone()).collect()
}

#[test]
fn the_laptop_maps_device_numbers_and_reports_the_whole_bill() {
    let json = folder().json("host t.csv --preset laptop --policy lru");
    for (field, expected) in [
        ("name", json!(["hitachi", "flash-drive", "wireless"])),
        (
            "holds",
            json!([["t.csv:0", "t.csv:7"], ["t.csv:1"], ["t.csv:2"]]),
        ),
        ("accesses", json!([5, 1, 1])),
        // Block 0 of device 7 is not block 0 of device 0.
        ("hits", json!([1, 0, 0])),
        ("spin_ups", json!([2, 1, 1])),
    ] {
        assert_eq!(of_devices(&json, field), expected, "{field}");
    }
    let (time_s, energy_j) = (
        &json["results"][0]["time_s"],
        &json["results"][0]["energy_j"],
    );
    let by_device = of_devices(&json, "energy_j");
    let storage_j: f64 = (0..3).map(|index| number(&by_device[index]["total"])).sum();
    assert_eq!(number(&energy_j["storage"]), storage_j);
    assert_eq!(number(&by_device[0]["spin_up"]), 10.0);
    assert_eq!(number(&energy_j["base"]), 15.8 * number(&time_s["io"]));
    let parts = ["memory", "storage", "base"].map(|part| number(&energy_j[part]));
    assert!(parts.iter().all(|&joules| joules > 0.0));
    assert_eq!(number(&energy_j["total"]), parts.iter().sum::<f64>());

    assert_mentions(
        &folder()
            .expect(0, "host t.csv --preset laptop --engine tlm")
            .out,
        &[
            "hitachi holds t.csv:0, 7",
            "wireless's energy",
            "spin-ups",
            "total energy",
        ],
    );
}

#[test]
fn the_server_maps_traces_and_a_file_adds_a_device() {
    let folder = folder();
    let run = "host t.csv t.csv t.csv --preset server --engine tlm --policy lru";
    assert_eq!(of_devices(&folder.json(run), "accesses"), json!([7, 14]));
    folder.write(
        "my.toml",
        r#"host.devices = [{ trace = 3, label = 0, device = "eager" }, { device = "ultrastar" }]
        storage.eager = { like = "ultrastar", timeout_s = 0.5 }"#,
    );
    let json = folder.json(&format!("{run} --config my.toml"));
    assert_eq!(of_devices(&json, "accesses"), json!([4, 17]));
    assert_eq!(of_devices(&json, "spin_ups")[0], 2);
}

#[test]
fn an_entry_that_takes_no_device_brings_a_warning() {
    let warnings = |entry: &str| {
        let set = format!("host.devices=[{entry},{{device=hitachi}},{{device=hitachi}}]");
        let run = format!("host t.csv --preset laptop --engine tlm --policy lru --set {set}");
        folder().expect(0, &run).errors
    };
    let unused = "warning: entry 1 of host.devices takes no device of the traces";
    for entry in ["{trace=3,device=wireless}", "{label=sdb,device=wireless}"] {
        let idle = format!("{unused}, so wireless is idle, and its energy counts\n");
        assert_eq!(warnings(entry), idle);
    }
    assert_eq!(warnings("{label=sdb,device=hitachi}").trim_end(), unused);
    assert_eq!(warnings("{label=2,device=wireless}"), "");
}

#[test]
fn the_results_hold_ps_bc_s_last_parameters() {
    let json = folder().json("host t.csv --preset laptop --engine tlm --policy ps_bc,lru");
    // All that the devices did in the first minute was cold misses, and the flash drive nothing.
    assert_eq!(of_devices(&json, "scale"), json!([0.0, 1.0, 0.0]));
    assert!(number(&of_devices(&json, "esr_j")[0]) > 0.0);
    let [ps_bc, lru] = [0, 1].map(|index| &json["results"][index]);
    assert_eq!(
        ps_bc["ps_bc"],
        json!({"resolution": 32, "promotion_threshold_j": 0.0})
    );
    assert!(lru["ps_bc"].is_null() && lru["devices"][0]["scale"].is_null());
}

#[test]
fn the_activity_adds_up_to_the_results() {
    let folder = folder();
    let json =
        folder.json("host t.csv --preset laptop --engine tlm --policy lru,ps_bc --activity a.csv");
    let text = folder.read("a.csv");
    let mut rows = text.lines().map(|line| Vec::from_iter(line.split(',')));
    let (header, rows) = (rows.next().unwrap(), Vec::from_iter(rows));
    assert_eq!(
        header.join(","),
        "policy,device,start_s,end_s,read_s,write_s,idle_s,spin_down_s,standby_s,spin_up_s,\
         standby_read_s,standby_write_s"
    );
    for result in json["results"].as_array().unwrap() {
        for device in result["devices"].as_array().unwrap() {
            let is_its = |row: &&Vec<&str>| result["policy"] == row[0] && device["name"] == row[1];
            for (column, name) in header.iter().enumerate().skip(4) {
                let cells = rows.iter().filter(is_its).map(|row| row[column]);
                let seconds: f64 = cells.map(|cell| cell.parse::<f64>().unwrap()).sum();
                let expected = number(&device["time_s"][name.strip_suffix("_s").unwrap()]);
                assert!((seconds - expected).abs() < 1e-8, "{name}");
            }
        }
    }
}

#[test]
fn bad_maps_name_their_cause_and_leave_no_output() {
    let folder = folder();
    folder.write("far.csv", "time_s,op,offset,size\n0,R,281474976710656,1\n");
    for (arguments, cause) in [
        (
            "t.csv --set host.devices=[{label=2,device=hitachi}]",
            "no entry of host.devices fits trace 1 with label \"0\"",
        ),
        ("t.csv --set host.devices=[{device=tape}]", "\"ultrastar\""),
        ("far.csv", "2^48"),
        ("t.csv --json a.csv", "two outputs"),
    ] {
        let failed = folder.expect(
            2,
            &format!("host {arguments} --preset laptop --activity a.csv"),
        );
        assert_mentions(&failed.errors, &[cause]);
    }
    assert_eq!(folder.names(), ["far.csv", "t.csv"]);
}

#[test]
fn a_real_week_spins_the_disk_down_and_up() {
    let Some(trace) = shared("traces/block/rsrch_1.csv") else {
        return;
    };
    let json = Folder::new().json(&format!(
        "host {trace} --preset laptop --engine tlm --policy linux"
    ));
    let (result, disk) = (&json["results"][0], &json["results"][0]["devices"][0]);
    assert_eq!(
        [&result["requests"], &result["blocks"]["dirty"]],
        [13_780, 0]
    );
    assert!(number(&disk["spin_ups"]) > 10.0);
    assert!(number(&disk["time_s"]["standby"]) > 0.9 * number(&result["time_s"]["completion"]));
}
