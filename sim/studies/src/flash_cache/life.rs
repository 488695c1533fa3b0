//! The results of one design.

/// How a cache does at one wear. A figure is `None` if there is nothing to take the mean of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figures {
    /// What its live pages hold.
    pub capacity_bytes: f64,
    /// The mean bits that a page's code corrects.
    pub strength: f64,
    /// The share of the pages that the DRAM asks for and the cache has.
    pub hit_rate: Option<f64>,
    /// The mean time to read and decode such a page.
    pub hit_latency_us: Option<f64>,
    /// The mean time of a read request, with the disk's part.
    pub read_latency_us: Option<f64>,
    /// The cache's time for each request of the trace: reads, decoding, programs and erases.
    pub busy_us: f64,
}

/// A short part of a life.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stage {
    /// What each live frame has had, at its middle.
    pub erases: f64,
    /// The requests that it lasts for: infinite if they write nothing.
    pub requests: f64,
    /// How the cache does in it.
    pub figures: Figures,
}

/// A cache from new until it fails.
#[derive(Clone, Debug, PartialEq)]
pub struct Life {
    /// With no bad cell.
    pub new: Figures,
    /// In equal steps of wear, up to failure or to a stage that never ends.
    pub stages: Vec<Stage>,
}

impl Life {
    /// The requests that it serves: infinite if it stops wearing.
    pub fn requests(&self) -> f64 {
        self.stages.iter().map(|stage| stage.requests).sum()
    }

    /// The mean of each figure over time.
    pub fn mean(&self) -> Figures {
        if let Some(endless) = self.stages.last().filter(|it| it.requests.is_infinite()) {
            return endless.figures;
        }
        let mean = |figure: fn(&Figures) -> Option<f64>| {
            let (mut sum, mut requests) = (0.0, 0.0);
            for stage in &self.stages {
                if let Some(value) = figure(&stage.figures) {
                    sum += value * stage.requests;
                    requests += stage.requests;
                }
            }
            ratio(sum, requests)
        };
        Figures {
            capacity_bytes: mean(|it| Some(it.capacity_bytes)).unwrap_or_default(),
            strength: mean(|it| Some(it.strength)).unwrap_or_default(),
            hit_rate: mean(|it| it.hit_rate),
            hit_latency_us: mean(|it| it.hit_latency_us),
            read_latency_us: mean(|it| it.read_latency_us),
            busy_us: mean(|it| Some(it.busy_us)).unwrap_or_default(),
        }
    }
}

pub(super) fn ratio(sum: f64, count: f64) -> Option<f64> {
    (count > 0.0).then(|| sum / count)
}
