//! Initialisation: each gap one cycle short, each step out of place, and each bit wrong.

use super::*;
use crate::InitChecker;
use crate::InitEvent::{self, *};

/// What a part's initialisation needs, worked out by hand.
struct Figures {
    power_up: u64,
    clocks_in_400_ns: u64,
    t_rpa: u64,
    t_rfc: u64,
    mr: u16,
    emr1: u16,
}

fn parts_with_figures() -> impl Iterator<Item = (Datasheet, Figures)> {
    let figures = [
        (66_667, 134, 6, 43, 0x0852, 0x0004),
        (66_667, 134, 6, 43, 0x0853, 0x0004),
        (40_000, 80, 3, 15, 0x1432, 0x0050),
        (53_334, 107, 5, 52, 0x1643, 0x004c),
        (80_000, 160, 6, 51, 0x1a52, 0x0000),
    ]
    .map(
        |(power_up, clocks_in_400_ns, t_rpa, t_rfc, mr, emr1)| Figures {
            power_up,
            clocks_in_400_ns,
            t_rpa,
            t_rfc,
            mr,
            emr1,
        },
    );
    parts().into_iter().zip(figures)
}

/// The rule that delays a step, the clocks since the step before, and the step; `None` is the end.
type Step = (&'static str, u64, Option<InitEvent>);

const DLL_RESET: usize = 5;
const SECOND_REFRESH: usize = 8;
const LAST_MR: usize = 9;
const OCD_DEFAULT: usize = 10;
const LAST_EMR1: usize = 11;

/// The fastest legal sequence.
fn sequence(figures: &Figures) -> Vec<Step> {
    let Figures {
        power_up,
        clocks_in_400_ns,
        t_rpa,
        t_rfc,
        mr,
        emr1,
    } = *figures;
    let write = |index, value| Some(ModeRegister { index, value });
    vec![
        ("power-up", power_up, Some(ClockEnable)),
        ("400 ns after CKE", clocks_in_400_ns, Some(PrechargeAll)),
        ("tRPA", t_rpa, write(2, 0)),
        ("tMRD", 2, write(3, 0)),
        ("tMRD", 2, write(1, emr1)),
        ("tMRD", 2, write(0, mr | 0x100)),
        ("tMRD", 2, Some(PrechargeAll)),
        ("tRPA", t_rpa, Some(Refresh)),
        ("tRFC", t_rfc, Some(Refresh)),
        ("tRFC", t_rfc, write(0, mr)),
        (
            "DLL lock",
            200 - 2 - t_rpa - 2 * t_rfc,
            write(1, emr1 | 0x380),
        ),
        ("tMRD", 2, write(1, emr1)),
        ("tMRD", 2, None),
    ]
}

fn play(part: &Datasheet, steps: &[Step]) -> InitChecker {
    let (mut checker, mut now) = (InitChecker::new(part), Cycle(0));
    for &(_, gap, event) in steps {
        now += gap;
        match event {
            Some(event) => checker.check(now, event),
            None => checker.finish(now),
        }
    }
    checker
}

fn initialise(part: &Datasheet, steps: &[Step]) -> Vec<Violation> {
    let checker = play(part, steps);
    assert_eq!(checker.violation_count(), checker.violations().len() as u64);
    checker.violations().to_vec()
}

fn flip(steps: &mut [Step], step: usize, pin: usize) {
    let Some(ModeRegister { value, .. }) = &mut steps[step].2 else {
        panic!("step {step} writes no register");
    };
    *value ^= 1 << pin;
}

#[test]
fn only_the_fastest_sequence_meets_its_limits_with_no_slack() {
    for (part, figures) in parts_with_figures() {
        let mut steps = sequence(&figures);
        let met = play(&part, &steps).limits_met().count();
        assert_eq!(met, InitChecker::LIMITS.len());
        steps.iter_mut().for_each(|step| step.1 += 1);
        assert_eq!(play(&part, &steps).limits_met().next(), None);
    }
}

#[test]
fn each_gap_breaks_one_cycle_early_and_holds_on_time() {
    for (part, figures) in parts_with_figures() {
        let on_time = sequence(&figures);
        assert_eq!(initialise(&part, &on_time), []);
        for (step, &(rule, gap, _)) in on_time.iter().enumerate() {
            let mut early = on_time.clone();
            early[step].1 -= 1;
            early[OCD_DEFAULT].1 += u64::from(step != OCD_DEFAULT);
            let needed = if step == OCD_DEFAULT { 200 } else { gap };
            assert_eq!(
                verdicts(&initialise(&part, &early)),
                [(rule, Some((needed, needed - 1)))]
            );
        }
    }
}

#[test]
fn each_step_is_needed_once_but_refresh_may_repeat() {
    let (part, figures) = parts_with_figures().next().unwrap();
    let unhurried: Vec<_> = sequence(&figures)
        .iter()
        .map(|&(rule, _, event)| (rule, 100_000, event))
        .collect();
    for step in 0..=LAST_EMR1 {
        let order_violations = |steps: &[Step]| {
            initialise(&part, steps)
                .iter()
                .filter(|found| found.rule == "initialisation order")
                .count()
        };
        let (mut missing, mut repeated) = (unhurried.clone(), unhurried.clone());
        missing.remove(step);
        repeated.insert(step, unhurried[step]);
        let is_refresh = (SECOND_REFRESH - 1..=SECOND_REFRESH).contains(&step);
        assert_eq!(order_violations(&missing), 1, "without step {step}");
        assert_eq!(
            order_violations(&repeated),
            usize::from(!is_refresh),
            "with step {step} twice"
        );
    }
}

#[test]
fn each_register_bit_answers_to_its_rule() {
    const FREE: &str = "";
    let (bl, cl, wr, al) = (
        "burst length",
        "CAS latency",
        "write recovery",
        "additive latency",
    );
    let (odt, pasr, reserved) = ("termination", "partial-array self-refresh", "reserved bits");
    #[rustfmt::skip]
    let registers: [(usize, &[&str]); 4] = [
        (LAST_MR, &[bl, bl, bl, FREE, cl, cl, cl, "test mode", "DLL reset", wr, wr, wr, "slow exit"]),
        (LAST_EMR1, &["DLL enable", FREE, odt, al, al, al, odt, "OCD", "OCD", "OCD", FREE, FREE, "outputs enable"]),
        (2, &[pasr, pasr, pasr, FREE, reserved, reserved, reserved, FREE]),
        (3, &[]),
    ];
    let every_pin = registers.iter().flat_map(|&(step, rules)| {
        (0..16).map(move |pin| (step, pin, *rules.get(pin).unwrap_or(&reserved)))
    });
    let earlier_writes = [
        (4, 0, "DLL enable"),
        (4, 7, "OCD"),
        (DLL_RESET, 8, "DLL reset"),
        (OCD_DEFAULT, 9, "OCD"),
    ];
    for (step, pin, rule) in every_pin.chain(earlier_writes) {
        for (part, figures) in parts_with_figures() {
            let mut steps = sequence(&figures);
            flip(&mut steps, step, pin);
            let expected = if rule == FREE {
                vec![]
            } else {
                vec![(rule, None)]
            };
            assert_eq!(
                verdicts(&initialise(&part, &steps)),
                expected,
                "A{pin} in step {step}"
            );
        }
    }
}

#[test]
fn a_wrong_field_shows_its_pins_and_both_codes() {
    let (part, figures) = parts_with_figures().next().unwrap();
    let story = |odt_ohms| {
        initialise(
            &Datasheet {
                odt_ohms,
                ..part.clone()
            },
            &sequence(&figures),
        )[0]
        .to_string()
    };
    assert_eq!(
        story(150),
        "cycle 67015: termination: EMR1 = 0x0004 has A6,A2 = 01, but needs 10"
    );
    assert!(story(60).ends_with("but no code gives the datasheet's setting"));
}
