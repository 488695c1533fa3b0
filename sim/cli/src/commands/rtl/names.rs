//! The registers' names.

use twindimm_controller::fbdimm::LinkRegister;
use twindimm_controller::{cache, dram, hybrid, nvram};

/// That of a register which start-up writes.
pub(super) fn name(address: u16) -> String {
    macro_rules! find {
        ($($block:ty),*) => {$(
            if let Some(register) = <$block>::ALL.iter().find(|it| it.address() == address) {
                return format!("{register:?}");
            }
        )*};
    }
    find!(
        dram::Register,
        LinkRegister,
        hybrid::Register,
        nvram::Register,
        cache::Register
    );
    let is_below = |timeout: &dram::Timeout| timeout.address(0) <= address;
    match address.checked_sub(LinkRegister::throttle_address(0, 0)) {
        Some(index) => format!("Throttle[{index}]"),
        None => {
            let timeout = dram::Timeout::ALL.into_iter().rfind(is_below);
            let timeout = timeout.expect("every other register is a timeout");
            format!("{timeout:?}[{}]", address - timeout.address(0))
        }
    }
}
