//! The sections that describe storage devices, and what the operating system asks of them.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use toml::Value;

use super::{Config, Disks, size};

/// `[storage.NAME]`: a device with a working mode and a low-power one, called standby.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Storage {
    /// The medium's rate, in 10^6 bytes a second.
    pub read_mb_s: f64,
    /// The same for writes.
    pub write_mb_s: f64,
    /// What each command takes, however many blocks it has.
    pub command_ms: f64,
    /// The mean seek.
    pub seek_ms: f64,
    /// Turns a minute; 0 if nothing turns.
    pub rpm: f64,
    /// Its power while it serves a read.
    pub read_w: f64,
    /// Its power while it serves a write.
    pub write_w: f64,
    /// Its power while it is awake and has no work.
    pub idle_w: f64,
    /// How long it stays idle before it spins down.
    pub timeout_s: Timer,
    /// Its power in standby.
    pub standby_w: f64,
    /// The time that the way to standby takes.
    pub spin_down_s: f64,
    /// The whole energy of that time.
    pub spin_down_j: f64,
    /// The time that the way back takes.
    pub spin_up_s: f64,
    /// The whole energy of that time.
    pub spin_up_j: f64,
    /// Whether a run finds it in standby, or else idle.
    pub starts_in_standby: bool,
    /// The largest lone block that it serves without leaving standby.
    #[serde(deserialize_with = "size::bytes")]
    pub standby_bytes: u64,
    /// Its power while it reads such a block.
    pub standby_read_w: f64,
    /// Its power while it writes one.
    pub standby_write_w: f64,
}

/// An entry of `host.devices`: which of the traces' devices lie on a [`Storage`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DeviceRule {
    /// Only those of the trace at this place among the traces, from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trace: Option<u32>,
    /// Only those that their trace calls this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[serde(deserialize_with = "label")]
    pub label: Option<String>,
    /// The name of the `[storage.NAME]` table.
    pub device: String,
}

/// `[os]`: the I/O that the operating system adds, merges and delays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Os {
    /// The bytes of the largest readahead window; 0 for none.
    #[serde(deserialize_with = "size::bytes")]
    pub readahead_size: u64,
    /// The sequential readers that are followed on each device.
    pub readahead_streams: u32,
    /// The bytes of the largest command; 0 for one block in each.
    #[serde(deserialize_with = "size::bytes")]
    pub cluster_size: u64,
    /// How often all dirty blocks are written back.
    pub write_back_interval_s: Timer,
    /// The share of the cache above which dirty blocks are written back.
    pub dirty_high: f64,
    /// The share that then stays dirty.
    pub dirty_low: f64,
    /// Laptop mode: how long after a device's last I/O its dirty blocks are written back.
    pub sync_delay_s: Timer,
}

/// A time after which something happens, or `"off"`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Timer {
    /// It never happens.
    #[default]
    Off,
    /// So many seconds.
    Seconds(f64),
}

impl Timer {
    /// The seconds, unless it is off.
    pub fn seconds(self) -> Option<f64> {
        match self {
            Self::Off => None,
            Self::Seconds(seconds) => Some(seconds),
        }
    }
}

impl Config {
    /// The host's devices with their names: those of `host.devices` in the order of their first
    /// mention, or if it is empty, each of `[disks]`.
    pub fn storage_devices(&self) -> Vec<(String, Storage)> {
        if self.host.devices.is_empty() {
            let disk = |index| (format!("disk{index}"), Storage::from(&self.disks));
            return (0..self.disks.count).map(disk).collect();
        }
        let mut devices = Vec::new();
        for DeviceRule { device, .. } in &self.host.devices {
            if devices.iter().all(|(name, _)| name != device) {
                devices.push((device.clone(), self.storage[device].clone()));
            }
        }
        devices
    }
}

impl From<&Disks> for Storage {
    fn from(disks: &Disks) -> Self {
        Self {
            read_mb_s: disks.transfer_mb_s,
            write_mb_s: disks.transfer_mb_s,
            seek_ms: disks.seek_ms,
            rpm: disks.rpm,
            read_w: disks.active_power_w,
            write_w: disks.active_power_w,
            idle_w: disks.idle_power_w,
            ..Self::default()
        }
    }
}

fn label<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    match Value::deserialize(deserializer)? {
        Value::String(text) => Ok(Some(text)),
        Value::Integer(number) => Ok(Some(number.to_string())),
        value => Err(Error::custom(format_args!(
            "expected a device's number, or its name in quotes, found {value}"
        ))),
    }
}

impl Serialize for Timer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Off => serializer.serialize_str("off"),
            Self::Seconds(seconds) => serializer.serialize_f64(seconds),
        }
    }
}

impl<'de> Deserialize<'de> for Timer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(word) if word.trim().eq_ignore_ascii_case("off") => Ok(Self::Off),
            Value::Integer(seconds) => Ok(Self::Seconds(seconds as f64)),
            Value::Float(seconds) => Ok(Self::Seconds(seconds)),
            value => Err(Error::custom(format_args!(
                "expected a number of seconds or \"off\", found {value}"
            ))),
        }
    }
}
