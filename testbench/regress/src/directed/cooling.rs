//! FB-DIMM throttles and the doubled refresh rate, set by hand and by the governor.

use twindimm_controller::fbdimm::LinkRegister;

use super::chain::mixed_load;
use super::{A, at, chain};
use crate::Entry;
use crate::build::Build;

pub(super) fn cases() -> Vec<Entry> {
    let double_refresh = LinkRegister::DoubleRefresh.address();
    vec![
        chain("fbdimm-throttles-changed", Build::TWO_CHAINS, 8).traffic(|traffic| {
            for (turn, cycles) in [1, 2, 5, 9, 40, 1023, 3, 17].into_iter().enumerate() {
                let address = LinkRegister::throttle_address(turn / 4, turn % 4);
                mixed_load(traffic, 64);
                traffic.wait(20).set_register(address, cycles);
                traffic.wait(200).expect_register(address, cycles);
                traffic.set_register(address, 0);
            }
        }),
        chain("fbdimm-refresh-rate-changed", Build::ONE_DIMM, 2)
            .set(["timing.t_refi_ns=2502.5"])
            .traffic(|traffic| {
                let t_refi = traffic.t_refi();
                for turn in 1..8 {
                    traffic.write(A).wait(t_refi + 97);
                    traffic.set_register(double_refresh, turn % 2);
                }
                traffic.read(A);
            }),
        chain("fbdimm-refresh-rate-changed-in-debt", Build::ONE_DIMM, 1)
            .set(["timing.t_refi_ns=2000", "refresh.max_owed=8"])
            .traffic(|traffic| {
                for index in 0..3000 {
                    traffic.read(at(0, 0, 0, (index % 128) as u8));
                }
                traffic.wait(6000);
                for turn in 1..12 {
                    traffic.wait(530).set_register(double_refresh, turn % 2);
                }
            }),
        chain("fbdimm-governor", Build::TWO_CHAINS, 6)
            .set([
                "thermal.start=130",
                "thermal.sample_interval_s=1e-6",
                "thermal.tau_amb_s=3e-6",
                "thermal.tau_dram_s=3e-6",
            ])
            .traffic(|traffic| {
                let throttle = LinkRegister::throttle_address(1, 2);
                mixed_load(traffic, 400);
                traffic.wait(600).expect_register(throttle, 8);
                traffic.expect_register(double_refresh, 1);
                traffic.wait(5000).expect_register(throttle, 0);
                traffic.expect_register(double_refresh, 0);
                mixed_load(traffic, 40);
            }),
    ]
}
