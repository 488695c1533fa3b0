//! What software does to set the controller up: a configuration as parameters and register values.

mod bound;
mod cache;
mod link;
mod nvram;
mod start_up;

use twindimm_controller::dram::{self, Location, Parameters, Register, Timeout};
use twindimm_controller::{Build, Line, hybrid};

use crate::Config;
use crate::config::{AddressField, Nanoseconds, PagePolicy, Power, Scheduler};
pub use bound::latency_bound;
pub use cache::{cache_build, cache_parameters, reachable_lines};
pub(crate) use cache::{cache_registers, selector_base};
pub use link::recovery_cycles;
pub(crate) use link::{cooling_registers, park_gap};
pub(crate) use nvram::slowest_access;
pub use nvram::{nvram_registers, restoring_registers};
pub use start_up::start_up;

/// A register's address and its value.
pub type RegisterValue = (u16, u32);

/// The pipeline cannot place two dependent commands closer than this.
const LEAST_GAP: u32 = 2;
const LINE_CLOCKS: u32 = Line::BEATS as u32;
const CKE_TO_COMMAND: Nanoseconds = Nanoseconds::from_picoseconds(400_000);

/// The top module that runs `config`, and its sizes.
///
/// # Panics
///
/// If `config` does not pass [`Config::validate_for_controller`].
pub fn build(config: &Config) -> Build {
    match (config.has_dram(), nvram::parameters(config)) {
        (_, None) => Build::Dram(parameters(config)),
        (false, Some(nvram)) => Build::Nvram(nvram),
        (true, Some(nvram)) => Build::Hybrid(
            hybrid::Parameters::new(parameters(config), nvram, config.nvrams().count())
                .expect("a valid configuration has legal memories"),
        ),
    }
}

/// The sizes of its DRAM controller. Ranks round up to a power of two, so that few builds serve all.
///
/// # Panics
///
/// If `config` does not pass [`Config::validate_for_controller`].
pub fn parameters(config: &Config) -> Parameters {
    let sizes = Parameters::new(
        config.memory.channels as usize,
        config.memory.ranks.next_power_of_two() as usize,
        config.controller.queue_depth as usize,
    )
    .expect("a valid configuration has legal sizes");
    if config.is_buffered() {
        sizes.buffered()
    } else {
        sizes
    }
}

/// The lines that all the memories hold.
pub fn capacity_in_lines(config: &Config) -> u64 {
    config.spans().last().map_or(0, |span| span.end)
}

pub(crate) fn dram_lines(Config { memory, device, .. }: &Config) -> u64 {
    let banks = u64::from(memory.channels * memory.ranks * device.banks());
    banks * u64::from(device.rows()) * Location::LINES_PER_ROW as u64
}

/// Every register of the DRAM controller that is written before [`Register::Start`].
pub fn registers(config: &Config) -> Vec<RegisterValue> {
    let gaps = gaps(config).map(|(register, clocks)| (register, clocks.max(LEAST_GAP)));
    (geometry(config).into_iter())
        .chain(modes(config))
        .chain(gaps)
        .chain(policies(config))
        .map(|(register, value)| (register.address(), value))
        .chain(power_registers(config, &config.power))
        .chain(link::registers(config))
        .collect()
}

/// The registers that can change while running, always in the same order.
pub(crate) fn power_registers(config: &Config, power: &Power) -> Vec<RegisterValue> {
    let Config { mode, timing, .. } = config;
    let exit_to_read = match mode.slow_exit {
        true => timing.t_xards - mode.additive_latency,
        false => timing.t_xard,
    };
    let exit = power.power_down_exit_delay.max(timing.t_xp);
    let self_refresh_exit = clocks(config, timing.t_xsnr_ns).max(exit_for_odt(config));
    let delays = [
        (
            Register::PowerDownEntry,
            power.power_down_entry_delay.max(timing.t_cke),
        ),
        (Register::ActivePowerDownExit, exit.max(exit_to_read)),
        (Register::PrechargePowerDownExit, exit),
        (
            Register::SelfRefreshEntry,
            power.self_refresh_entry_delay.max(timing.t_cke),
        ),
        (
            Register::SelfRefreshExit,
            power.self_refresh_exit_delay.max(self_refresh_exit),
        ),
    ];
    let timeouts = [
        (Timeout::PowerDown, &power.power_down_timeout),
        (
            Timeout::PrechargePowerDown,
            &power.precharge_power_down_timeout,
        ),
        (Timeout::SelfRefresh, &power.self_refresh_timeout),
    ];
    let mut values =
        Vec::from(delays.map(|(register, gap)| (register.address(), gap.max(LEAST_GAP))));
    for rank in 0..config.memory.ranks as usize {
        values.extend(timeouts.map(|(timeout, setting)| {
            (
                timeout.address(rank),
                setting.of_rank(rank).cycles().unwrap_or(Timeout::OFF),
            )
        }));
    }
    values
}

/// ODT must stay low through tXSRD. Holding back the first ACT sees to that, and delays no read.
fn exit_for_odt(config: &Config) -> u32 {
    const ODT_LEAD: u32 = 3;
    if config.mode.odt_ohms == 0 {
        return 0;
    }
    let first_write = config.timing.t_xsrd + ODT_LEAD.saturating_sub(write_latency(config));
    first_write.saturating_sub(activate_to_access(config).max(LEAST_GAP))
}

fn activate_to_access(config: &Config) -> u32 {
    clocks(config, config.timing.t_rcd_ns).saturating_sub(config.mode.additive_latency)
}

fn clocks(config: &Config, time: Nanoseconds) -> u32 {
    time.clocks(config.timing.t_ck_ns) as u32
}

fn geometry(Config { memory, device, .. }: &Config) -> Vec<(Register, u32)> {
    let (bank_bits, row_bits) = (device.banks().ilog2(), device.rows().ilog2());
    let mut values = vec![
        (Register::Ranks, memory.ranks),
        (Register::BankBits, bank_bits),
        (Register::RowBits, row_bits),
        (Register::BankXor, memory.bank_xor.into()),
    ];
    let mut shift = 0;
    for field in memory.address_map.fields().into_iter().rev() {
        let (register, bits) = match field {
            AddressField::Row => (Register::RowShift, row_bits),
            AddressField::Rank => (
                Register::RankShift,
                memory.ranks.next_power_of_two().ilog2(),
            ),
            AddressField::Bank => (Register::BankShift, bank_bits),
            AddressField::Channel => (Register::ChannelShift, memory.channels.ilog2()),
            AddressField::Column => (Register::ColumnShift, Location::LINES_PER_ROW.ilog2()),
        };
        values.push((register, shift));
        shift += bits;
    }
    values
}

fn write_latency(Config { mode, .. }: &Config) -> u32 {
    mode.additive_latency + mode.cas_latency - 1
}

fn modes(config: &Config) -> [(Register, u32); 4] {
    let mode = &config.mode;
    let write_recovery = clocks(config, config.timing.t_wr_ns);
    let mr = mode.burst_length.ilog2()
        | mode.cas_latency << 4
        | (write_recovery - 1) << 9
        | u32::from(mode.slow_exit) << 12;
    let termination = match mode.odt_ohms {
        75 => 1 << 2,
        150 => 1 << 6,
        50 => 1 << 6 | 1 << 2,
        _ => 0,
    };
    // Refreshing twice as often means a hot part, which must do the same by itself.
    // EMR2 is written only once, so a part whose rate may be doubled later counts as hot too.
    let is_hot = config.timing.t_refi_ns.picoseconds() <= 3_900_000 || config.may_double_refresh();
    [
        (Register::Mr, mr),
        (Register::Emr1, termination | mode.additive_latency << 3),
        (Register::Emr2, u32::from(is_hot) << 7),
        (Register::WriteLatency, write_latency(config)),
    ]
}

/// Gaps count from a line's first burst, so BL4's two bursts need the same as BL8's one.
fn gaps(config: &Config) -> impl Iterator<Item = (Register, u32)> {
    let Config { mode, timing, .. } = config;
    let clocks = |time| clocks(config, time);
    let has_eight_banks = config.device.banks() == 8;
    let (t_rp, t_wr) = (clocks(timing.t_rp_ns), clocks(timing.t_wr_ns));
    let t_wtr = clocks(timing.t_wtr_ns).max(2);
    let write_end = write_latency(config) + LINE_CLOCKS;
    let write_to_sleep = match config.controller.page_policy {
        PagePolicy::Closed => write_end + (t_wr + 1).max(t_wtr),
        PagePolicy::Open | PagePolicy::Timeout => write_end + t_wtr,
    };
    let rank_switch = LINE_CLOCKS + timing.t_rtrs;
    [
        (Register::TPowerUp, clocks(timing.t_power_up_ns)),
        (Register::TCkeToCommand, clocks(CKE_TO_COMMAND)),
        (Register::TMrd, timing.t_mrd),
        (Register::TRcd, activate_to_access(config)),
        (Register::TRp, t_rp),
        // An ACT's request must count as started before a PRE can take its row.
        (Register::TRas, clocks(timing.t_ras_ns).max(LEAST_GAP + 1)),
        (Register::TRc, clocks(timing.t_rc_ns)),
        (
            Register::ReadToPrecharge,
            mode.additive_latency + LINE_CLOCKS - 2 + clocks(timing.t_rtp_ns).max(2),
        ),
        (Register::WriteToPrecharge, write_end + t_wr),
        (Register::TRpa, t_rp + u32::from(has_eight_banks)),
        (Register::TRrd, clocks(timing.t_rrd_ns)),
        (
            Register::TFaw,
            if has_eight_banks {
                clocks(timing.t_faw_ns)
            } else {
                0
            },
        ),
        (
            Register::WriteToRead,
            mode.cas_latency - 1 + LINE_CLOCKS + t_wtr,
        ),
        (Register::ReadToSleep, write_end + 2),
        (Register::WriteToSleep, write_to_sleep),
        // Write data leaves one clock sooner after its command than read data does.
        (
            Register::ReadToWrite,
            (LINE_CLOCKS + 2).max(rank_switch + 1),
        ),
        (Register::RankSwitch, rank_switch),
        (Register::WriteToOtherRead, rank_switch - 1),
        (Register::TRfc, clocks(timing.t_rfc_ns)),
        (
            Register::TRefi,
            timing.t_refi_ns.clocks_down(timing.t_ck_ns) as u32,
        ),
        (Register::TCke, timing.t_cke),
        (Register::TXsrd, timing.t_xsrd.max(timing.t_cke)),
    ]
    .into_iter()
}

fn policies(
    Config {
        controller,
        refresh,
        ..
    }: &Config,
) -> [(Register, u32); 7] {
    let page_policy = match controller.page_policy {
        PagePolicy::Open => dram::PagePolicy::Open,
        PagePolicy::Closed => dram::PagePolicy::Closed,
        PagePolicy::Timeout => dram::PagePolicy::Timeout,
    };
    [
        (
            Register::InOrder,
            (controller.scheduler == Scheduler::Fcfs).into(),
        ),
        (Register::StarvationLimit, controller.starvation_limit),
        (Register::WriteHigh, controller.write_high),
        (Register::WriteLow, controller.write_low),
        (Register::PagePolicy, page_policy as u32),
        (Register::PageTimeout, controller.page_timeout),
        (Register::MaxOwed, refresh.max_owed),
    ]
}
