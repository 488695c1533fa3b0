//! What to generate.

use std::fmt;
use std::str::FromStr;

use super::EXTENT_BYTES;
use crate::OptionError;
use crate::block::MAX_TIME_NS;
use crate::generate::MAX_ZIPF_EXPONENT;

const GIB: f64 = (1u64 << 30) as f64;
const MAX_TRAFFIC_BYTES: u64 = 1 << 56;
const MAX_DISKS: u32 = 4096;
const MAX_BURSTINESS: f64 = 10.0;

/// A row of Table II in Yue et al., with that paper's number of disks.
struct Server {
    name: &'static str,
    working_set_gib: f64,
    traffic_gib: f64,
    seconds: f64,
    disks: u32,
    // The table has nothing on these two: they are assumed.
    request_kib: u64,
    write_fraction: f64,
}

const SERVERS: [Server; 3] = [
    Server {
        name: "synthetic-tpcc",
        working_set_gib: 66.53,
        traffic_gib: 465.3,
        seconds: 360.0,
        disks: 305,
        request_kib: 8,
        write_fraction: 0.33,
    },
    Server {
        name: "synthetic-lm-tbe",
        working_set_gib: 143.9,
        traffic_gib: 205.5,
        seconds: 3604.0,
        disks: 12,
        request_kib: 64,
        write_fraction: 0.2,
    },
    Server {
        name: "synthetic-msn-befs",
        working_set_gib: 10.58,
        traffic_gib: 18.05,
        seconds: 603.0,
        disks: 12,
        request_kib: 8,
        write_fraction: 0.33,
    },
];

/// The statistics of a synthetic block trace. Start by parsing one of [`Self::names`].
///
/// Displays as its name and all its parameters.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Workload {
    name: &'static str,
    /// The distinct bytes that the whole trace touches.
    pub working_set_bytes: u64,
    /// The bytes of all its requests.
    pub traffic_bytes: u64,
    /// The time from its first request to its last.
    pub seconds: f64,
    /// The devices that the working set is striped over.
    pub disks: u32,
    /// The size of every request: a power of two, from 512 bytes to 4 MiB.
    pub request_bytes: u64,
    /// The chance that a request is a write, 0 to 1.
    pub write_fraction: f64,
    /// A request for old data picks the k-th oldest in proportion to 1 / k to this power.
    pub zipf_exponent: f64,
    /// The standard deviation of the gaps between arrivals over their mean: 0 is regular, 1 Poisson.
    pub burstiness: f64,
    /// Chooses among the traces with these parameters.
    pub seed: u64,
    /// Ends the trace early, leaving the requests up to then as they are.
    pub first_seconds: Option<f64>,
}

impl Workload {
    /// The names of the workloads that match the data servers in Table II of Yue et al.
    pub fn names() -> impl Iterator<Item = &'static str> {
        SERVERS.iter().map(|server| server.name)
    }

    /// This workload with its working set, traffic and duration all multiplied by `factor`.
    pub fn scaled(mut self, factor: f64) -> Result<Self, OptionError> {
        if !(factor > 0.0 && factor.is_finite()) {
            return Err(OptionError(format!(
                "the scale is {factor:?}, but must be a number above 0"
            )));
        }
        self.working_set_bytes = (self.working_set_bytes as f64 * factor) as u64;
        self.traffic_bytes = (self.traffic_bytes as f64 * factor) as u64;
        self.seconds *= factor;
        Ok(self)
    }

    pub(super) fn validate(&self) -> Result<(), OptionError> {
        let &Self {
            working_set_bytes: working_set,
            traffic_bytes: traffic,
            seconds,
            disks,
            request_bytes: size,
            write_fraction,
            zipf_exponent,
            burstiness,
            ..
        } = self;
        let least = EXTENT_BYTES.max(size);
        let cause = if !(size.is_power_of_two() && (512..=4 << 20).contains(&size)) {
            format!(
                "the request size is {size} bytes, but must be a power of two from 512 to 4 MiB"
            )
        } else if working_set < least {
            format!("the working set is {working_set} bytes, but must be at least {least}")
        } else if !(working_set..=MAX_TRAFFIC_BYTES).contains(&traffic) {
            format!("the traffic is {traffic} bytes, but must be from the working set to 64 PiB")
        } else if !(0.0..=MAX_TIME_NS as f64 / 1e9).contains(&seconds) {
            format!("the duration is {seconds:?} s, but must be from 0 to 36 years")
        } else if !(1..=MAX_DISKS).contains(&disks) {
            format!("the number of disks is {disks}, but must be 1 to {MAX_DISKS}")
        } else if !(0.0..=1.0).contains(&write_fraction) {
            format!("the write fraction is {write_fraction:?}, but must be 0 to 1")
        } else if !(0.0..=MAX_ZIPF_EXPONENT).contains(&zipf_exponent) {
            format!("the Zipf exponent is {zipf_exponent:?}, but must be 0 to {MAX_ZIPF_EXPONENT}")
        } else if !(0.0..=MAX_BURSTINESS).contains(&burstiness) {
            format!("the burstiness is {burstiness:?}, but must be 0 to {MAX_BURSTINESS}")
        } else if let Some(first) = self.first_seconds.filter(|first| !(0.0..).contains(first)) {
            format!("the first part is {first:?} seconds long, but must be 0 or more")
        } else {
            return Ok(());
        };
        Err(OptionError(cause))
    }
}

impl FromStr for Workload {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        let is_named = |server: &&Server| server.name.eq_ignore_ascii_case(name);
        let server = SERVERS.iter().find(is_named).ok_or_else(|| {
            let names = Self::names().collect::<Vec<_>>().join(", ");
            OptionError(format!(
                "unknown workload `{name}`; the workloads are {names}"
            ))
        })?;
        Ok(Self {
            name: server.name,
            working_set_bytes: (server.working_set_gib * GIB) as u64,
            traffic_bytes: (server.traffic_gib * GIB) as u64,
            seconds: server.seconds,
            disks: server.disks,
            request_bytes: server.request_kib << 10,
            write_fraction: server.write_fraction,
            zipf_exponent: 0.8,
            burstiness: 1.0,
            seed: 1,
            first_seconds: None,
        })
    }
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            name,
            working_set_bytes,
            traffic_bytes,
            seconds,
            disks,
            request_bytes,
            write_fraction,
            zipf_exponent,
            burstiness,
            seed,
            first_seconds,
        } = self;
        write!(
            f,
            "{name} working_set_bytes={working_set_bytes} traffic_bytes={traffic_bytes} \
             seconds={seconds} disks={disks} request_bytes={request_bytes} \
             write_fraction={write_fraction} zipf_exponent={zipf_exponent} \
             burstiness={burstiness} seed={seed}"
        )?;
        first_seconds.map_or(Ok(()), |first| write!(f, " first_seconds={first}"))
    }
}
