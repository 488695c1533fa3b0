//! Every spacing rule, one cycle early and exactly on time.

use std::collections::BTreeSet;

use super::*;
use crate::rules::spacing::rules;

/// The cycle from which each case's gap counts.
const START: u64 = 1000;
/// The case does not apply to this part.
const NA: u64 = 0;

/// A rule's name, the commands before, the command on trial, and the gap on each of [`parts`].
/// `A|B` stands for a case with each.
type Case = (&'static str, &'static str, &'static str, [u64; 5]);

#[rustfmt::skip]
const CASES: &[Case] = &[
    //                                                                                              667  667  400  533  800
    //                                                                                              BL4  BL8  BL4  BL8  BL4
    //                                                                                              AL0  AL0  AL2  AL1  AL0
    ("command bus",            "900 ACT, 1000 RD|WRA|PRE|PREA",          "ACT|PRE|REF|SRE r1",     [  1,   1,   1,   1,   1]),
    ("command bus",            "900 ACT r1, 1000 ACT|REF|SRE",           "RD|WR|PREA r1",          [  1,   1,   1,   1,   1]),
    ("tRCD",                   "1000 ACT b3",                            "RD|RDA|WR|WRA b3",       [  5,   5,   1,   3,   5]),
    ("tRAS",                   "1000 ACT b3",                            "PRE b3",                 [ 15,  15,   8,  12,  18]),
    ("tRAS",                   "900 ACT, 1000 ACT b3",                   "PREA",                   [ 15,  15,   8,  12,  18]),
    ("tRP",                    "900 ACT, 1000 PRE",                      "ACT|REF|SRE",            [  5,   5,   3,   4,   5]),
    ("tRP",                    "900 ACT b3, 998 PREA, 1000 PRE b3",      "ACT b3",                 [  5,   5,   3,   4,   5]),
    ("tRP",                    "1000 PRE b3",                            "REF|SRE",                [  5,   5,   3,   4,   5]),
    ("tRPA",                   "900 ACT, 999 PRE, 1000 PREA",            "ACT|REF|SRE",            [  6,   6,   3,   5,   6]),
    ("tRPA",                   "1000 PREA",                              "ACT b3",                 [  6,   6,   3,   5,   6]),
    ("tRC",                    "1000 ACT, 1015 PRE",                     "ACT",                    [ 20,  20,  NA,  NA,  NA]),
    ("tRC",                    "1000 ACT, 1005 RDA",                     "ACT",                    [ 20,  20,  NA,  16,  23]),
    ("tRC",                    "1000 ACT, 1008 PRE",                     "ACT",                    [ NA,  NA,  11,  NA,  NA]),
    ("tRRD",                   "1000 ACT",                               "ACT b1",                 [  3,   3,   2,   2,   3]),
    ("tFAW",                   "1000 ACT, 1003 ACT b1, 1006 ACT b2, 1009 ACT b3", "ACT b4",        [ 13,  13,  NA,  NA,  14]),
    ("tFAW",                   "900 ACT b7, 1000 ACT, 1002 ACT b1, 1003 RD, 1004 ACT b2, 1006 ACT b3", "ACT b4",
                                                                                                   [ NA,  NA,  NA,  10,  NA]),
    ("tRTP",                   "900 ACT, 1000 RD|RDA",                   "PRE|PREA",               [  3,   5,   4,   5,   3]),
    ("tWR",                    "900 ACT, 1000 WR|WRA",                   "PRE|PREA",               [ 11,  13,   9,  12,  12]),
    ("tRFC",                   "1000 REF",                               "ACT|PRE|PREA|REF|SRE",   [ 43,  43,  15,  52,  51]),
    ("tRFC",                   "1000 REF, 1001 PDE, 1004 PDX",           "ACT b2",                 [ 43,  43,  15,  52,  51]),

    ("tRP after RDA",          "900 ACT, 1000 RDA",                      "ACT|REF",                [  8,  10,   7,   9,   8]),
    ("tRP after RDA",          "900 ACT b2, 1000 RDA b2",                "SRE",                    [  8,  10,  NA,  NA,   8]),
    ("tDAL",                   "900 ACT, 1000 WRA",                      "ACT|REF|SRE",            [ 16,  18,  12,  16,  17]),
    ("auto-precharge waits for tRAS", "1000 ACT b2, 1005 RDA b2",        "REF|SRE",                [ 20,  20,  NA,  16,  23]),
    ("auto-precharge waits for tRAS", "1000 ACT, 1001 RDA",              "ACT|REF|SRE",            [ NA,  NA,  11,  NA,  NA]),
    ("auto-precharge waits for tRAS", "1000 ACT, 1005 WRA",              "ACT|REF|SRE",            [ NA,  NA,  NA,  NA,  23]),

    ("tCCD (reads)",           "900 ACT, 910 ACT b1, 1000 RD b1",        "RD|RDA",                 [  2,   2,   2,   2,   2]),
    ("tCCD (reads)",           "900 ACT, 910 ACT b1, 1000 RDA b1",       "RD|RDA",                 [  2,  NA,   2,  NA,   2]),
    ("tCCD (writes)",          "900 ACT, 910 ACT b1, 1000 WR b1",        "WR|WRA",                 [  2,   2,   2,   2,   2]),
    ("tCCD (writes)",          "900 ACT, 910 ACT b1, 1000 WRA b1",       "WR|WRA",                 [  2,  NA,   2,  NA,   2]),
    ("RD burst cut short",     "900 ACT, 910 ACT b1, 1000 RD b1",        "RD|RDA",                 [ NA,   4,  NA,   4,  NA]),
    ("WR burst cut short",     "900 ACT, 910 ACT b1, 1000 WR b1",        "WR|WRA",                 [ NA,   4,  NA,   4,  NA]),
    ("RDA burst cut short",    "900 ACT, 910 ACT b1, 1000 RDA b1",       "RD|RDA",                 [ NA,   4,  NA,   4,  NA]),
    ("WRA burst cut short",    "900 ACT, 910 ACT b1, 1000 WRA b1",       "WR|WRA",                 [ NA,   4,  NA,   4,  NA]),
    ("read to write",          "900 ACT, 910 ACT b1, 1000 RD|RDA b1",    "WR|WRA",                 [  4,   6,   4,   6,   4]),
    ("tWTR",                   "900 ACT, 910 ACT b1, 1000 WR|WRA b1",    "RD|RDA",                 [  9,  11,   6,   9,   9]),

    ("tRTRS (read to read)",   "900 ACT, 910 ACT r2, 1000 RD|RDA r2",    "RD|RDA",                 [  3,   5,   3,   6,   3]),
    ("tRTRS (read to write)",  "900 ACT, 910 ACT r2, 1000 RD|RDA r2",    "WR|WRA",                 [  4,   6,   4,   7,   4]),
    ("tRTRS (write to read)",  "900 ACT, 910 ACT r2, 1000 WR|WRA r2",    "RD|RDA",                 [  2,   4,   2,   5,   2]),
    ("tRTRS (write to write)", "900 ACT, 910 ACT r2, 1000 WR|WRA r2",    "WR|WRA",                 [  3,   5,   3,   6,   3]),

    ("command to PDE",         "1000 ACT|PRE|PREA|REF",                  "PDE",                    [  1,   1,   1,   1,   1]),
    ("read to CKE low",        "900 ACT, 1000 RD|RDA",                   "PDE",                    [  8,  10,   8,  10,   8]),
    ("read to CKE low",        "900 ACT, 1000 RDA",                      "SRE",                    [  8,  10,   8,  10,   8]),
    ("WR to PDE",              "900 ACT, 1000 WR",                       "PDE",                    [  9,  11,   8,  10,   9]),
    ("WRA to PDE",             "900 ACT, 1000 WRA",                      "PDE",                    [ 12,  14,  10,  13,  13]),
    ("WRA to PDE waits for tRAS", "1000 ACT b2, 1005 WRA b2",            "PDE",                    [ NA,  NA,  NA,  NA,  19]),
    ("tCKE (high)",            "900 PDE, 1000 PDX",                      "PDE|SRE",                [  3,   3,   3,   3,   3]),
    ("tCKE (high)",            "800 ACT, 900 PDE, 1000 PDX",             "PDE",                    [  3,   3,   3,   3,   3]),
    ("tXSRD (PDE)",            "900 SRE, 1000 SRX",                      "PDE",                    [200, 200, 200, 200, 200]),

    ("tCKE (low)",             "1000 PDE",                               "PDX",                    [  3,   3,   3,   3,   3]),
    ("tCKE (low)",             "1000 SRE",                               "SRX",                    [  3,   3,   3,   3,   3]),
    ("tXP",                    "900 PDE, 1000 PDX",                      "ACT|PRE|PREA|REF",       [  2,   2,   2,   2,   2]),
    ("tXP",                    "800 ACT, 900 PDE, 1000 PDX",             "WR|WRA|PRE",             [  2,   2,   2,   2,   2]),
    ("tXARD",                  "800 ACT, 900 PDE, 1000 PDX",             "RD|RDA",                 [  2,   2,  NA,  NA,  NA]),
    ("tXARDS",                 "800 ACT, 900 PDE, 1000 PDX",             "RD|RDA",                 [ NA,  NA,   4,   5,   8]),
    ("tXARDS",                 "800 ACT b1, 900 PDE, 1000 PDX, 1002 ACT", "RD|RDA",                [ NA,  NA,   4,   5,   8]),
    ("tXSNR",                  "900 SRE, 1000 SRX",                      "ACT|PRE|PREA|REF",       [ 46,  46,  17,  55,  55]),
    ("tXSRD",                  "900 SRE, 1000 SRX, 1100 ACT",            "RD|RDA",                 [200, 200, 200, 200, 200]),
];

/// Spells out every `A|B` in `text`.
fn alternatives(text: &str) -> Vec<String> {
    text.replace(',', " ,")
        .split(' ')
        .fold(vec![String::new()], |texts, word| {
            let extend = |text: &String| {
                word.split('|')
                    .map(|choice| format!("{text} {choice}"))
                    .collect::<Vec<_>>()
            };
            texts.iter().flat_map(extend).collect()
        })
}

#[test]
fn each_rule_breaks_one_cycle_early_and_holds_on_time() {
    for &(rule, before, trial, gaps) in CASES {
        for (part, gap) in parts().iter().zip(gaps).filter(|&(_, gap)| gap != NA) {
            let at = |cycle| alternatives(&format!("{before}, {cycle} {trial}"));
            for on_time in at(START + gap) {
                assert!(slack::meets(part, &on_time, rule), "{on_time} on {part:?}");
            }
            let is_legal = |text: &String| judge(part, text).is_empty();
            for late in at(START + gap + 1).into_iter().filter(is_legal) {
                assert!(!slack::meets(part, &late, rule), "{late} on {part:?}");
            }
            for early in at(START + gap - 1) {
                let found = judge(part, &early);
                assert!(
                    found.contains(&(rule, Some((gap, gap - 1)))),
                    "{rule}: {early} gave {found:?} on {part:?}"
                );
            }
        }
    }
}

#[test]
fn each_rule_has_a_case() {
    let in_table: BTreeSet<_> = rules(&ddr2_667(8)).iter().map(|rule| rule.name).collect();
    let tested = CASES
        .iter()
        .filter(|case| case.3 != [NA; 5])
        .map(|case| case.0)
        .collect();
    assert_eq!(in_table, tested);
    assert_eq!(
        in_table.len(),
        rules(&ddr2_667(8)).len(),
        "two rules share a name"
    );
}

#[test]
fn t_rc_can_outlast_t_ras_and_t_rp() {
    let micron = Datasheet {
        t_ras_ps: 40_000,
        t_rc_ps: 55_000,
        ..ddr2_800()
    };
    assert_eq!(
        judge(&micron, "0 ACT, 16 PRE, 21 ACT"),
        [("tRC", Some((22, 21)))]
    );
    assert_eq!(judge(&micron, "0 ACT, 16 PRE, 22 ACT"), []);
}

#[test]
fn t_rtp_and_t_rp_are_rounded_once_after_rda() {
    // 2.5 + 4.17 clocks make 7, where rounding each would make 8.
    let part = Datasheet {
        t_rp_ps: 12_500,
        ..ddr2_667(4)
    };
    assert_eq!(
        judge(&part, "0 ACT, 100 RDA, 106 ACT"),
        [("tRP after RDA", Some((7, 6)))]
    );
    assert_eq!(judge(&part, "0 ACT, 100 RDA, 107 ACT"), []);
}

#[test]
fn t_rtp_and_t_wtr_last_two_clocks_however_slow_the_clock() {
    let part = Datasheet {
        t_ck_ps: 8_000,
        ..ddr2_667(4)
    };
    assert_eq!(
        judge(&part, "0 ACT, 100 RD, 101 PRE"),
        [("tRTP", Some((2, 1)))]
    );
    assert_eq!(
        judge(&part, "0 ACT, 100 WR, 107 RD"),
        [("tWTR", Some((8, 7)))]
    );
}

#[test]
fn four_banks_have_no_t_faw() {
    let activates = "0 ACT, 2 ACT b1, 4 ACT b2, 6 ACT b3, 8 PRE, 11 ACT";
    let four_banks = Datasheet {
        t_faw_ps: 100_000,
        ..ddr2_400()
    };
    assert_eq!(judge(&four_banks, activates), []);
    assert_eq!(
        broken_rules(
            &Datasheet {
                banks: 8,
                ..four_banks
            },
            activates
        ),
        ["tFAW"]
    );
}

#[test]
fn only_its_own_kind_and_rank_may_interrupt_a_plain_burst() {
    let after_opening = |bursts| {
        broken_rules(
            &ddr2_667(8),
            &format!("0 ACT, 10 ACT b1, 20 ACT r1, {bursts}"),
        )
    };
    assert_eq!(after_opening("100 RD, 102 RD b1, 104 RDA"), [""; 0]);
    assert_eq!(after_opening("100 WR, 102 WR b1, 104 WRA"), [""; 0]);
    assert_eq!(after_opening("100 RDA, 102 RD b1"), ["RDA burst cut short"]);
    assert_eq!(after_opening("100 WRA, 102 WR b1"), ["WRA burst cut short"]);
    assert_eq!(after_opening("100 RD, 102 WR"), ["read to write"]);
    assert_eq!(after_opening("100 RD, 102 RD r1"), ["tRTRS (read to read)"]);
}

#[test]
fn rules_stay_within_their_scope() {
    for legal in [
        "0 ACT, 0 ACT c1, 1 ACT r1, 5 RD, 5 WR c1",
        "0 ACT, 50 ACT b1, 51 RD, 56 PRE, 57 ACT b2",
        "0 ACT, 50 WRA, 51 ACT b1, 52 REF r1",
        "0 ACT, 0 PDE r1, 1 SRE r2, 5 PDX r1, 5 RD, 5 SRX r2",
        "0 SRE, 10 SRX, 56 ACT, 61 WR",
        "0 SRE, 10 SRX, 56 REF, 99 SRE",
    ] {
        assert_eq!(judge(&ddr2_667(8), legal), [], "{legal}");
    }
    // Slow exit concerns active power-down alone: tXARDS would be 8 here.
    assert_eq!(judge(&ddr2_800(), "0 PDE, 10 PDX, 12 ACT, 17 RD"), []);
}

#[test]
fn very_long_timings_are_judged_too() {
    let part = Datasheet {
        t_rfc_ps: 300_000_000,
        t_refi_ps: 900_000_000,
        ..ddr2_667(8)
    };
    assert_eq!(
        judge(&part, "0 REF, 99999 ACT"),
        [("tRFC", Some((100_000, 99_999)))]
    );
    assert_eq!(judge(&part, "0 REF, 100000 ACT"), []);
}

#[test]
fn a_violation_tells_its_whole_story() {
    let story = |text| run(&ddr2_667(8), text).violations()[0].to_string();
    assert_eq!(
        story("100 ACT r1 b2, 104 RD r1 b2"),
        "cycle 104: tRCD: RD (channel 0, rank 1, bank 2, column 0) after ACT (rank 1, bank 2) at cycle 100: \
         needs at least 5 clocks, found 4"
    );
    assert_eq!(
        story("100 ACT b2, 105 RDA b2, 119 REF"),
        "cycle 119: auto-precharge waits for tRAS: REF (channel 0, rank 0) after the ACT for RDA (rank 0, bank 2) \
         at cycle 100: needs at least 20 clocks, found 19"
    );
    assert_eq!(
        story("0 ACT b1, 10 ACT b2, 50 PRE b2, 100 REF"),
        "cycle 100: refresh with a bank open: REF (channel 0, rank 0) after ACT (rank 0, bank 1) at cycle 0"
    );
}
