//! Puts the traces' devices on the host's, as `host.devices` says.

use twindimm_memory::Config;
use twindimm_memory::config::DeviceRule;
use twindimm_traces::block::{BlockRequest, Device};
use twindimm_traces::input::InputError;

/// The room of each of the traces' devices. All 2^16 that there can be fit one after another.
const VOLUME_BYTES: u64 = 1 << 48;

/// Turns a trace's requests into those that a [`Server`](crate::Server) takes.
#[derive(Debug)]
pub struct DeviceMap {
    /// Each with the index of its device.
    rules: Vec<(DeviceRule, u32)>,
    /// For each rule, whether it has placed a device.
    is_used: Vec<bool>,
    /// For each of the traces' devices so far, the host's device and where on that it starts.
    places: Vec<(u32, u64)>,
    /// What each of the host's devices holds.
    volumes: Vec<Vec<Device>>,
}

impl DeviceMap {
    /// The map of `config`. Without `host.devices` it changes nothing.
    pub fn new(config: &Config) -> Self {
        let devices = config.storage_devices();
        let numbered = |rule: &DeviceRule| {
            let index = devices.iter().position(|(name, _)| *name == rule.device)?;
            Some((rule.clone(), index as u32))
        };
        Self {
            rules: config.host.devices.iter().filter_map(numbered).collect(),
            is_used: vec![false; config.host.devices.len()],
            places: Vec::new(),
            volumes: vec![Vec::new(); devices.len()],
        }
    }

    /// `request`, with its device numbered as in [`Config::storage_devices`]. `devices` are those
    /// of the trace that gave it.
    pub fn place(
        &mut self,
        request: BlockRequest,
        devices: &[Device],
    ) -> Result<BlockRequest, InputError> {
        if self.rules.is_empty() {
            return Ok(request);
        }
        let number = request.device as usize;
        for newcomer in devices.iter().take(number + 1).skip(self.places.len()) {
            self.add(newcomer)?;
        }
        if request.offset + request.size >= VOLUME_BYTES {
            let cause = format!(
                "a request at byte {} reaches the limit of 2^48 bytes on a device of host.devices",
                request.offset
            );
            return Err(InputError::new(&devices[number].file, None, cause));
        }
        let (device, start) = self.places[number];
        Ok(BlockRequest {
            device,
            offset: start + request.offset,
            ..request
        })
    }

    /// The traces' devices that have been put on the host's device of this index.
    pub fn volumes(&self, device: usize) -> &[Device] {
        &self.volumes[device]
    }

    /// Names the entries of `host.devices` that have placed nothing. One that only takes what is
    /// left, for a device in use, is no mistake.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let unused = (self.rules.iter().zip(1..)).filter(|&(_, number)| !self.is_used[number - 1]);
        unused.filter_map(|((rule, device), number)| {
            let name = &rule.device;
            let warning = format!("entry {number} of host.devices takes no device of the traces");
            match self.volumes[*device as usize].is_empty() {
                true => Some(format!(
                    "{warning}, so {name} is idle, and its energy counts"
                )),
                false => (rule.trace.is_some() || rule.label.is_some()).then_some(warning),
            }
        })
    }

    fn add(&mut self, volume: &Device) -> Result<(), InputError> {
        let (trace, label) = (volume.file_index + 1, &volume.label);
        let fits = |(rule, _): &(DeviceRule, u32)| {
            rule.trace.is_none_or(|wanted| wanted as usize == trace)
                && (rule.label.as_ref()).is_none_or(|wanted| wanted.eq_ignore_ascii_case(label))
        };
        let index = self.rules.iter().position(fits).ok_or_else(|| {
            let cause = format!(
                "no entry of host.devices fits trace {trace} with label {label:?}; an entry with \
                 only a device takes all that are left"
            );
            InputError::new(&volume.file, None, cause)
        })?;
        self.is_used[index] = true;
        let (_, device) = self.rules[index];
        let volumes = &mut self.volumes[device as usize];
        self.places
            .push((device, volumes.len() as u64 * VOLUME_BYTES));
        volumes.push(volume.clone());
        Ok(())
    }
}
