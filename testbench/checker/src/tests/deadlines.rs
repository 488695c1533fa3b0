//! The upper limits, one cycle late and exactly on time, and skipping.

use super::*;

/// One rank of each part, with its tREFI and tRAS max in clocks.
fn lone_ranks() -> impl Iterator<Item = (Datasheet, u64, u64)> {
    let figures = [
        (2600, 23333),
        (2600, 23333),
        (1560, 14000),
        (2080, 18666),
        (3120, 28000),
    ];
    (parts().into_iter().zip(figures)).map(|(part, (t_refi, t_ras_max))| {
        (
            Datasheet {
                channels: 1,
                ranks: 1,
                ..part
            },
            t_refi,
            t_ras_max,
        )
    })
}

/// Asserts that after `before`, `last` is legal at `limit` and breaks `rule` a cycle later.
/// `END` stands for the end of the run.
#[track_caller]
fn assert_limit(
    part: &Datasheet,
    before: &str,
    last: &str,
    limit: u64,
    rule: &'static str,
    gap: u64,
) {
    let at = |cycle| {
        let mut checker = run(part, before);
        match last {
            "END" => checker.finish(Cycle(cycle)),
            _ => feed(&mut checker, &format!("{cycle} {last}")),
        }
        verdicts(checker.violations())
    };
    assert_eq!(at(limit), [], "{before}, {limit} {last}");
    assert_eq!(
        at(limit + 1),
        [(rule, Some((gap, gap + 1)))],
        "{before}, {limit} + 1 {last}"
    );
}

fn refreshes(cycles: impl Iterator<Item = u64>) -> String {
    cycles.map(|cycle| format!("{cycle} REF,")).collect()
}

#[test]
fn a_row_closes_within_t_ras_max() {
    let delays = [(3, 11), (5, 13), (4, 9), (5, 12), (3, 12)];
    for ((part, _, t_ras_max), (rda_delay, wra_delay)) in lone_ranks().zip(delays) {
        for (last, delay) in [
            ("PRE b2", 0),
            ("PREA", 0),
            ("END", 0),
            ("RDA b2", rda_delay),
            ("WRA b2", wra_delay),
        ] {
            let before = "0 PRE, 10 ACT b2, 5000 ACT b1, 9000 RD b2";
            assert_limit(
                &part,
                before,
                last,
                10 + t_ras_max - delay,
                "tRAS max",
                t_ras_max,
            );
        }
    }
}

#[test]
fn refreshes_are_at_most_nine_intervals_apart() {
    for (part, t_refi, _) in lone_ranks() {
        let gap = 9 * t_refi;
        for last in ["REF", "SRE", "END"] {
            assert_limit(&part, "", last, gap, "REF to REF", gap);
            assert_limit(
                &part,
                "100 REF, 200 REF, 300 PDE, 900 PDX",
                last,
                200 + gap,
                "REF to REF",
                gap,
            );
            assert_limit(
                &part,
                "0 SRE, 1000000 SRX",
                last.replace("SRE", "REF").as_str(),
                1_000_000 + gap,
                "REF to REF",
                gap,
            );
        }
        assert_limit(&part, "100 PDE", "END", gap, "REF to REF", gap);
    }
}

#[test]
fn at_most_eight_refreshes_are_owed() {
    for (part, t_refi, _) in lone_ranks() {
        // At half the rate, seven are paid when the sixteenth falls due.
        let before = refreshes((1..=7).map(|count| count * 2 * t_refi));
        for last in ["REF", "END"] {
            assert_limit(&part, &before, last, 16 * t_refi, "tREFI", 8 * t_refi);
        }
    }
}

#[test]
fn at_most_eight_refreshes_count_in_advance() {
    for (part, t_refi, _) in lone_ranks() {
        for (early, counted) in [(7, 7), (8, 8), (9, 8), (20, 8)] {
            let before = refreshes(
                (0..early)
                    .map(|count| count * 60)
                    .chain([8 * t_refi, 16 * t_refi]),
            );
            assert_limit(
                &part,
                &before,
                "REF",
                (counted + 2 + 9) * t_refi,
                "tREFI",
                8 * t_refi,
            );
        }
    }
}

#[test]
fn a_ninth_refresh_counts_once_the_first_falls_due() {
    for (part, t_refi, _) in lone_ranks() {
        for (ninth, counted) in [(t_refi - 1, 8), (t_refi, 9)] {
            let later = [ninth, 8 * t_refi, 16 * t_refi];
            let before = refreshes((0..8).map(|count| count * 60).chain(later));
            let limit = (counted + 2 + 9) * t_refi;
            assert_limit(&part, &before, "REF", limit, "tREFI", 8 * t_refi);
        }
    }
}

#[test]
fn self_refresh_neither_adds_to_the_debt_nor_pays_it() {
    for (part, t_refi, _) in lone_ranks() {
        let (entry, asleep) = (5 * t_refi, 5_000_000_000);
        let before = format!("{entry} SRE, {} SRX", entry + asleep);
        assert_limit(
            &part,
            &before,
            "REF",
            9 * t_refi + asleep,
            "tREFI",
            8 * t_refi,
        );

        let mut still_asleep = run(&part, "0 SRE");
        still_asleep.finish(Cycle(asleep));
        assert_eq!(still_asleep.violation_count(), 0);
    }
}

#[test]
fn one_lapse_is_one_violation() {
    let text = format!(
        "100000 PREA, {}",
        refreshes((40..100).map(|count| count * 2600))
    );
    assert_eq!(broken_rules(&ddr2_667(8), &text), ["REF to REF"]);
}

#[test]
fn the_end_names_each_forgotten_rank() {
    let part = Datasheet {
        channels: 1,
        ..ddr2_667(8)
    };
    let mut checker = run(&part, "20000 REF r0, 20001 REF r2");
    checker.finish(Cycle(24_000));
    let stories: Vec<_> = checker
        .violations()
        .iter()
        .map(Violation::to_string)
        .collect();
    assert_eq!(
        stories,
        [
            "cycle 24000: REF to REF: the run ends (channel 0, rank 1) with no refresh since cycle 0: \
          needs at most 23400 clocks, found 24000"
        ]
    );
}

#[test]
fn skipping_equals_judging_every_interval() {
    const INTERVALS: u64 = 1000;
    let part = Datasheet {
        channels: 1,
        ranks: 1,
        ..ddr2_667(8)
    };
    // Five refreshes stay owed throughout.
    let interval = |count: u64| {
        let start = (6 + count) * 2600;
        format!("{start} PDX, {} REF, {} PDE", start + 2, start + 3)
    };
    let end = (6 + INTERVALS) * 2600;
    let endings = [
        (format!("{} PDX, {} ACT", end + 6, end + 45), vec![]),
        (
            format!("{} PDX, {} ACT", end + 5, end + 44),
            vec![("tCKE (low)", Some((3, 2))), ("tRFC", Some((43, 42)))],
        ),
        (format!("{} PDX", end + 4 * 2600), vec![]),
        (
            format!("{} PDX", end + 4 * 2600 + 1),
            vec![("tREFI", Some((20800, 20801)))],
        ),
        (format!("{} PDX", end + 2), vec![("cycle order", None)]),
    ];
    for (ending, expected) in endings {
        let mut stepped = run(&part, &format!("0 PDE, {}", interval(0)));
        let mut skipped = stepped.clone();
        (1..=INTERVALS).for_each(|count| feed(&mut stepped, &interval(count)));
        skipped.skip(INTERVALS * 2600, INTERVALS * 3);
        feed(&mut stepped, &ending);
        feed(&mut skipped, &ending);
        assert_eq!(verdicts(skipped.violations()), expected, "{ending}");
        assert_eq!(skipped.violations(), stepped.violations());
        assert_eq!(skipped.commands_checked(), stepped.commands_checked());
    }
}
