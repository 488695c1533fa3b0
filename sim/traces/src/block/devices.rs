//! Dense numbers for the devices that traces name.

use std::fmt;

use foldhash::HashMap;

const MAX_DEVICES: usize = 1 << 16;
const MAX_LABEL_BYTES: usize = 512;

/// A storage device. Displays as `file:label`, or as `file` if it has no label.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Device {
    /// The file that has its first request.
    pub file: String,
    /// That file's place among the traces, from 0.
    pub file_index: usize,
    /// What that file calls it, such as `3`, `hm_0` or `/dev/sda`; empty if nothing.
    pub label: String,
    /// Its machine in lower case, such as `hm`; empty if the file names none.
    pub host: String,
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.label.as_str() {
            "" => f.pad(&self.file),
            label => f.pad(&format!("{}:{label}", self.file)),
        }
    }
}

/// What one file calls a device.
#[derive(Debug, Default)]
pub(super) struct Label {
    /// `host_device`, or `device`.
    text: Vec<u8>,
    /// The length of the host's name. With one, a device is the same one in every file.
    host_bytes: usize,
}

impl Label {
    pub(super) fn set(&mut self, host: &[u8], device: &[u8]) {
        self.host_bytes = host.len();
        self.text.clear();
        self.text.extend(host.iter().map(u8::to_ascii_lowercase));
        if !host.is_empty() && !device.is_empty() {
            self.text.push(b'_');
        }
        self.text.extend_from_slice(device);
    }
}

/// The devices seen so far.
#[derive(Debug)]
pub(super) struct Devices {
    pub(super) list: Vec<Device>,
    with_host: HashMap<Vec<u8>, u32>,
    by_file: Vec<HashMap<Vec<u8>, u32>>,
}

impl Devices {
    pub(super) fn new(files: usize) -> Self {
        Self {
            list: Vec::new(),
            with_host: HashMap::default(),
            by_file: vec![HashMap::default(); files],
        }
    }

    /// The number of the device that the file with this index and name calls `label`.
    pub(super) fn number(&mut self, file: usize, name: &str, label: &Label) -> Result<u32, String> {
        let numbers = match label.host_bytes {
            0 => &mut self.by_file[file],
            _ => &mut self.with_host,
        };
        if let Some(&number) = numbers.get(&label.text) {
            return Ok(number);
        }
        if label.text.len() > MAX_LABEL_BYTES {
            return Err(format!(
                "the device's name is longer than the limit of {MAX_LABEL_BYTES} bytes"
            ));
        }
        if self.list.len() == MAX_DEVICES {
            return Err(format!(
                "there are more devices than the limit of {MAX_DEVICES}; is the format right?"
            ));
        }
        let number = self.list.len() as u32;
        numbers.insert(label.text.clone(), number);
        self.list.push(Device {
            file: name.to_owned(),
            file_index: file,
            label: String::from_utf8_lossy(&label.text).into_owned(),
            host: String::from_utf8_lossy(&label.text[..label.host_bytes]).into_owned(),
        });
        Ok(number)
    }
}
