//! Initialisation, refresh and sleep.

use twindimm_controller::CommandKind::{PrechargeAll, Read, Refresh, SelfRefreshExit};
use twindimm_controller::dram::Register;
use twindimm_memory::Config;

use super::Column::{Bank, Cke, DataBus, Owed, Ports, Power, Ready};
use super::drawing::commands;
use super::{Column, WHOLE_RUN, assert_diagram, snapshot};
use crate::support::{Waves, address, awake, read, row_hits, spacing, write};

const LINE: u64 = address(0, 0, 1, 0);
const SLEEP: &[Column] = &[Cke(0), Power(0), Bank(0), DataBus, Ports];

#[test]
fn initialisation() {
    let config = Config::preset("ddr2-667").unwrap();
    let (_, mut waves) = Waves::of_lockstep(&config, &[read(0, LINE)], i64::MIN..1);
    let mut accesses = (waves.levels("reg_write").into_iter()).zip(waves.values("reg_address"));
    let start = accesses.position(|access| access == (true, Register::Start.address().into()));
    waves.frames.drain(..start.unwrap());
    assert_diagram("initialisation", &waves, &[Cke(0), Cke(1), Ready]);

    let mut earlier = waves
        .levels("channel0.rank0.dfi_cke")
        .partition_point(|cke| !cke);
    assert!(earlier >= 66_667, "CKE is low for 200 us");
    let mut steps = Vec::new();
    for (now, command) in commands(&waves).iter().enumerate() {
        if let Some(to_both_ranks) = command.strip_suffix(" r0 r1") {
            steps.push(format!("+{} {to_both_ranks}", now - earlier));
            earlier = now;
        }
    }
    // 400 ns is 134 clocks, tMRD is 2, and the DLL takes 200 to lock.
    assert_eq!(
        steps.join(" "),
        "+134 PREA +6 EMR2=0x000 +2 EMR3=0x000 +2 EMR1=0x004 +2 MR=0x953 +2 PREA +6 REF +43 REF \
         +43 MR=0x853 +200 EMR1=0x384 +2 EMR1=0x004"
    );
}

#[test]
fn staggered_refresh() {
    let requests = [read(0, LINE), read(5210, address(1, 0, 1, 0))];
    let columns = [Owed(0), Owed(1), Bank(0)];
    let name = "staggered_refresh";
    let (run, _) = snapshot(name, &awake(""), &requests, 1290..6000, &columns);
    // The first REF is tRPA late, for the open row. The last holds up an ACT for tRFC.
    assert_eq!(
        spacing(&run.commands[2..]),
        "PREA +6 REF +1294 REF +1300 REF +1300 REF +43 ACT +5 RD"
    );
}

#[test]
fn postponed_refresh() {
    // Rank 0's refreshes fall due near cycles 1300 and 3900. The second is one too many.
    let config = awake("refresh.max_owed=2");
    let mut requests = row_hits(980);
    requests.push(read(4200, LINE));
    let columns = [Owed(0), Bank(0), DataBus];
    let (run, _) = snapshot(
        "postponed_refresh",
        &config,
        &requests,
        3890..4100,
        &columns,
    );
    assert!(run.times(0, Refresh)[0] > 3900);
    let spacing = run.spacing(0);
    assert!(spacing.contains("RD +5 PREA +6 REF +43 ACT +5 RD +4 RD"));
    assert_eq!(run.times(0, Refresh).len(), 2, "idle, it pays its debt");
}

#[test]
fn active_power_down() {
    let config = awake(r#"power.power_down_timeout=[0,"off"]"#);
    let requests = [read(20, LINE), write(70, LINE), read(100, LINE)];
    let (run, _) = snapshot("active_power_down", &config, &requests, WHOLE_RUN, SLEEP);
    // tXP and tXARD are 2. JEDEC lets CKE fall 10 clocks after RD and 11 after WR. The controller
    // also lets the banks' timers run out: first tRC, then WL + B + tWR.
    assert_eq!(spacing(&run.commands[1..5]), "PDX +2 ACT +5 RD +15 PDE");
    assert_eq!(spacing(&run.commands[5..8]), "PDX +2 WR +13 PDE");
    assert_eq!(spacing(&run.commands[8..]), "PDX +2 RD +10 PDE");
}

#[test]
fn slow_exit() {
    let config = awake(r#"power.power_down_timeout=[20,"off"] mode.slow_exit=true"#);
    let requests = [read(0, LINE), read(60, LINE)];
    let (run, _) = snapshot("slow_exit", &config, &requests, WHOLE_RUN, SLEEP);
    // tXARDS
    assert_eq!(spacing(&run.commands[3..]), "PDX +7 RD");
}

#[test]
fn precharge_power_down() {
    let config = awake(r#"power.precharge_power_down_timeout=[20,"off"]"#);
    let requests = [read(0, LINE), read(80, LINE)];
    let (run, _) = snapshot("precharge_power_down", &config, &requests, WHOLE_RUN, SLEEP);
    assert_eq!(spacing(&run.commands[2..4]), "PREA +6 PDE");
    assert_eq!(spacing(&run.commands[4..]), "PDX +2 ACT +5 RD");
}

#[test]
fn self_refresh() {
    let config = awake(r#"power.self_refresh_timeout=[100,"off"]"#);
    let requests = [
        read(0, LINE),
        read(300, LINE),
        read(700, address(1, 0, 1, 0)),
    ];
    let columns = [Cke(0), Power(0), Owed(0), Bank(0), DataBus, Ports];
    let (run, _) = snapshot("self_refresh", &config, &requests, 0..700, &columns);
    assert_eq!(spacing(&run.commands[2..4]), "PREA +6 SRE");
    // tXSRD, less tRCD
    assert_eq!(spacing(&run.commands[4..6]), "SRX +195 ACT");
    assert_eq!(
        run.times(0, Read)[1] - run.times(0, SelfRefreshExit)[0],
        200
    );
    // One REF must come before the next SRE.
    assert_eq!(run.times(0, Refresh), [run.times(0, PrechargeAll)[1] + 6]);
    assert!(run.spacing(0).ends_with("SRE"));
}
