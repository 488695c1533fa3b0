//! Back-pressure: when each side of a handshake holds back.

use rand::Rng;
use rand_pcg::Pcg64;

/// How often one channel stops, and for how long.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pauses {
    /// The chance that a pause begins in a clock that has none.
    pub percent: u32,
    /// The most clocks that one lasts.
    pub longest: u32,
}

/// The pauses of every channel. The default has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pace {
    /// The master's, on AW, W, B, AR and R.
    pub channels: [Pauses; 5],
    /// Whether the master is ready for a response only once it has seen that valid.
    pub waits_for_valid: bool,
    /// A stand-in controller's, at its request port.
    pub requests: Pauses,
    /// Those between its responses.
    pub responses: Pauses,
}

impl Pace {
    /// Any mix of channels that run freely, stutter, or stop for long enough to fill every buffer.
    pub(crate) fn random(rng: &mut Pcg64) -> Self {
        let mut pauses = || {
            let (percent, longest) = match rng.random_range(0..8) {
                0..4 => (0, 0),
                4 => (10, 3),
                5 => (50, 1),
                6 => (60, 6),
                _ => (1, 300),
            };
            Pauses { percent, longest }
        };
        Self {
            channels: std::array::from_fn(|_| pauses()),
            requests: pauses(),
            responses: pauses(),
            waits_for_valid: rng.random_ratio(1, 6),
        }
    }
}

/// Plays one channel's [`Pauses`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Gate {
    clocks_left: u32,
}

impl Gate {
    /// Whether the channel may move in this clock.
    pub(crate) fn is_open(&mut self, pauses: Pauses, rng: &mut Pcg64) -> bool {
        if self.clocks_left == 0 && rng.random_ratio(pauses.percent, 100) {
            self.clocks_left = rng.random_range(1..=pauses.longest.max(1));
        }
        let is_open = self.clocks_left == 0;
        self.clocks_left = self.clocks_left.saturating_sub(1);
        is_open
    }
}
