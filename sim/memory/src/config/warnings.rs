//! Settings that are possible but probably not meant.

use super::{Config, Device, Energy};
use crate::energy::activate_charge;

impl Config {
    /// One sentence for each doubtful setting. The presets have none.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = currents_out_of_order(&self.energy);
        if activate_charge(self) < 0.0 {
            warnings.push(
                "energy.idd0_ma is below the standby currents, so activate energy is negative"
                    .to_owned(),
            );
        }
        let (t_rfc, jedec) = (self.timing.t_rfc_ns, self.device.jedec_t_rfc());
        if t_rfc < jedec {
            warnings.push(format!(
                "timing.t_rfc_ns ({t_rfc}) is below JEDEC's {jedec} for {} Mb chips",
                self.device.density_mbit
            ));
        }
        if let Device {
            density_mbit: 256,
            width: 16,
            ..
        } = self.device
        {
            warnings.push(
                "a 256 Mb x16 chip is modelled with 4096 rows of 1024 columns; real ones have \
                 8192 rows of 512"
                    .to_owned(),
            );
        }
        warnings
    }
}

fn currents_out_of_order(energy: &Energy) -> Vec<String> {
    const SLEEP_COSTS: &str = "sleeping costs more than staying awake";
    let idd2n = ("idd2n_ma", energy.idd2n_ma);
    let idd3n = ("idd3n_ma", energy.idd3n_ma);
    [
        (("idd2p_ma", energy.idd2p_ma), idd2n, SLEEP_COSTS),
        (("idd6_ma", energy.idd6_ma), idd2n, SLEEP_COSTS),
        (("idd3p_fast_ma", energy.idd3p_fast_ma), idd3n, SLEEP_COSTS),
        (("idd3p_slow_ma", energy.idd3p_slow_ma), idd3n, SLEEP_COSTS),
        (idd2n, idd3n, "a closed row costs more than an open one"),
        (
            idd3n,
            ("idd4r_ma", energy.idd4r_ma),
            "read energy is negative",
        ),
        (
            idd3n,
            ("idd4w_ma", energy.idd4w_ma),
            "write energy is negative",
        ),
        (
            idd3n,
            ("idd5_ma", energy.idd5_ma),
            "refresh energy is negative",
        ),
    ]
    .into_iter()
    .filter(|((_, lesser), (_, greater), _)| lesser > greater)
    .map(|((lesser_key, lesser), (greater_key, greater), effect)| {
        format!(
            "energy.{lesser_key} ({lesser}) is above energy.{greater_key} ({greater}), so {effect}"
        )
    })
    .collect()
}
