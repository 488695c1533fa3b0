//! Storage devices, their map and the operating system's settings.

use twindimm_memory::config::{Timer, load};
use twindimm_memory::{Config, ConfigError};

fn from_file(text: &str) -> Result<Config, ConfigError> {
    load("laptop", Some(("my.toml", text)), &[])
}

fn names(config: &Config) -> Vec<String> {
    let devices = config.storage_devices().into_iter();
    devices.map(|(name, _)| name).collect()
}

#[test]
fn the_presets_have_the_paper_s_devices_once_each() {
    let [laptop, server, array] =
        ["laptop", "server", "fbdimm-800"].map(|name| Config::preset(name).unwrap());
    assert_eq!(names(&laptop), ["hitachi", "flash-drive", "wireless"]);
    assert_eq!(names(&server), ["flash-disk", "ultrastar"]);
    assert_eq!(names(&array).len(), 12);
    assert_eq!(laptop.os, server.os);
}

#[test]
fn a_new_device_needs_only_what_differs() {
    let config = from_file(
        r#"host.devices = [{ label = "hm_0", device = "eager" }, { device = "hitachi" }]
        storage.eager = { like = "hitachi", timeout_s = 2 }"#,
    )
    .unwrap();
    let mut expected = config.storage["hitachi"].clone();
    expected.timeout_s = Timer::Seconds(2.0);
    assert_eq!(config.storage_devices()[0], ("eager".to_owned(), expected));
    assert_eq!(config.warnings(), [""; 0]);
    assert_eq!(from_file(&config.to_toml()), Ok(config));
}

#[test]
fn settings_that_nothing_uses_warn() {
    for (text, key) in [
        ("storage.ultrastar.rpm = 7200", "storage.ultrastar.rpm"),
        ("storage.mine.like = 'hitachi'", "storage.mine"),
        ("disks.count = 2", "disks.count"),
    ] {
        let warnings = from_file(text).unwrap().warnings();
        assert!(
            warnings.len() == 1 && warnings[0].ends_with(&format!("nothing uses {key}")),
            "{warnings:?}"
        );
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, cause) in [
        ("host.devices = [{ device = 'tape' }]", "no [storage.tape]"),
        ("host.devices = [{ trace = 1 }]", "device is missing"),
        ("host.devices = ['hitachi']", "a table"),
        (
            "host.devices = [{ trace = 0, device = 'hitachi' }]",
            "from 1",
        ),
        (
            "host.devices = [{ label = 1.5, device = 'hitachi' }]",
            "in quotes",
        ),
        ("storage.tape.rpm = 0", "give every key, or set like"),
        ("storage.tape.like = 'disk'", "\"hitachi\""),
        ("storage.hitachi.timeout = 5", "storage.hitachi.timeout_s"),
        ("storage.hitachi.timeout_s = 'never'", "\"off\""),
        ("storage.hitachi.timeout_s = -1", "from 0.0"),
        ("storage.hitachi.read_mb_s = 0", "from 0.001"),
        ("storage.hitachi.rpm = 5", "0 if nothing turns"),
        ("os.write_back_interval_s = 0", "from 0.001"),
        ("os.dirty_high = 40", "to 1.0"),
        ("os.dirty_high = 0.01", "os.dirty_low (0.05)"),
    ] {
        let error = from_file(&format!("\n{text}")).unwrap_err().to_string();
        assert!(
            error.starts_with("my.toml:2: ") && error.contains(cause),
            "{error}"
        );
    }
}
