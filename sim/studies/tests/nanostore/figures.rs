//! The thesis's figures that its own text determines. The command's tests have the 41 banks.

use twindimm_studies::nanostore::{Cluster, Core, Design, FatTree};

use crate::{assert_close, built_in, design, run, settings};

#[test]
fn table_3_1() {
    let ports = settings("").network.switch_ports;
    let columns = [
        (2, 64, 1),
        (3, 2048, 96),
        (4, 65_536, 5120),
        (5, 2_097_152, 229_376),
    ];
    for (height, sockets, switches) in columns {
        let tree = FatTree::joining(sockets.into(), ports);
        assert_eq!(
            (tree.height, tree.most_sockets, tree.switches),
            (height, sockets.into(), switches.into())
        );
        assert_eq!(
            FatTree::joining((sockets + 1).into(), ports).height,
            height + 1
        );
    }
}

#[test]
fn a_die_holds_129_cores() {
    let study = settings("");
    let die_mm2 = study.store["pcm"].die_mm2;
    assert_eq!(Core::baseline(&study.core).most_on(die_mm2), 129);
}

#[test]
fn equation_3_5_gives_the_shuffle_s_throughput() {
    let sort = built_in("sort");
    for nodes in [2, 4, 8, 16] {
        let capacity_gb = sort.dataset_gb() / f64::from(nodes);
        let study = settings(&format!("store.pcm.capacity_gb={capacity_gb}"));
        let cluster = Cluster::new(&study, &study.store["pcm"], &sort, None).unwrap();
        // The link as it is, and throttled.
        for (cores, link_mb_s) in itertools::iproduct!([1, 2, 4], [150, 75]) {
            let design = design(&study, cores, 1, 32.0, f64::from(link_mb_s) * 0.008);
            let (_, time_s) = cluster.phases(&design)[0].bottleneck();
            let printed = nodes * u32::min(cores * 80, link_mb_s);
            assert_close(1000.0 * sort.dataset_gb() / time_s, printed.into());
        }
    }
}

/// Each workload's baseline, and then its other rows. The columns are the store, the cores, GHz,
/// the issue width, the units, their GB/s, the link's Gbit/s, and Node, OPS, DS and Net as printed.
/// Without network traffic, the thesis prints a Net of 1 whatever the links.
const FIGURE_3_17: &str = "
    sort
    hdd        28 2.0 4  2  0.5    4    1    1     1    1
    ssd       128 2.0 2  2  4.5   10    5   11    42   12
    dram      128 0.5 2 16  1.6    1   47   27  1198   12
    pcm        22 0.1 2  1 32.0  0.1  479    9 15329   12
    memristor  88 0.1 2  1 32.0  0.4  160   13  5110   16

    checksum
    hdd        40 2.0 4 14  0.5 0.01    1    1     1
    ssd       104 0.5 4  2  4.5 0.01   33   21    42
    dram      128 1.0 2 16  1.6 0.01  326  263  1198
    pcm       128 0.5 2  1 32.0 0.01 3333 1344 15329
    memristor 128 0.5 2  1 32.0 0.01 1111  448  5110

    video
    hdd        40 2.0 4  2  0.5 0.01    1    1     1
    ssd        88 2.0 2  2  4.5 0.01    5    5    42
    dram       88 2.0 2 16  1.6 0.01   47   52  1198
    pcm       128 0.5 2  1 32.0 0.01  479  192 15329
    memristor 128 0.5 2  1 32.0 0.01  160   64  5110

    recommender
    dram       56 2.0 4 16  1.6    4    1    1     1    1
    dram      112 2.0 2 16  1.6   10  1.0  1.0   1.0  2.5
    pcm       128 2.0 2  1 32.0    4 10.2 11.7  12.8 10.2
    memristor 120 0.5 4  1 32.0   10  3.4  1.8   4.3  8.5

    search
    dram       80 2.0 4 16  1.6 0.01    1    1     1    1
    dram      128 2.0 2 16  1.6 0.01  1.0  0.8   1.0  1.0
    pcm       128 0.5 2  1 32.0 0.01 10.2  2.0  12.8 10.2
    memristor 128 0.5 2  1 32.0 0.01  3.4  0.7   4.3  3.4";

#[test]
fn figure_3_17_s_multipliers_are_within_1_percent_or_round_to_what_is_printed() {
    let study = settings("");
    let mut compared = 0;
    for block in FIGURE_3_17.split("\n\n") {
        let mut rows = block.trim().lines();
        let workload = built_in(rows.next().unwrap());
        let mut baseline = None;
        for row in rows {
            let fields = Vec::from_iter(row.split_whitespace());
            let number = |column: usize| fields[column].parse::<f64>().unwrap();
            let design = Design {
                core: Core::new(&study.core, number(2), number(3) as u32, 1024),
                ..design(
                    &study,
                    number(1) as u32,
                    number(4) as u32,
                    number(5),
                    number(6),
                )
            };
            let outcome = run(&study, fields[0], &workload, &design);
            let it = outcome.gains_over(baseline.get_or_insert(outcome));
            let ours = [
                it.sockets,
                it.operations,
                it.store_bandwidth,
                it.network_bandwidth,
            ];
            for (ours, printed) in ours.into_iter().zip(&fields[7..]) {
                let decimals = usize::from(printed.contains('.'));
                let is_near = (ours / printed.parse::<f64>().unwrap() - 1.0).abs() < 0.01;
                assert!(
                    is_near || format!("{ours:.decimals$}") == *printed,
                    "{ours} in {row}"
                );
                compared += 1;
            }
        }
    }
    assert_eq!(compared, 82);
}

#[test]
fn figure_3_14_s_peak_powers_follow_from_the_energies() {
    let study = settings("");
    // The figure rounds the stacks' up.
    for (name, gb_s, printed_w) in [
        ("hdd", 0.5, 10.0),
        ("ssd", 4.5, 10.0),
        ("dram", 25.6, 4.6),
        ("pcm", 32.0, 5.0),
        ("memristor", 32.0, 0.6),
    ] {
        let store = &study.store[name];
        let peak_w = store.idle_w + store.write_pj_per_bit * gb_s * 8e-3;
        assert!((peak_w - printed_w).abs() < 0.1, "{name}: {peak_w}");
    }
}
