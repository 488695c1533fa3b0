//! Each judge must object to each thing that it is there to find.

use twindimm_controller::Line;
use twindimm_controller::bus::*;

use super::{ApbJudge, AxiJudge, bursts};
use crate::FaultKind::{self, Data, Protocol};

type Clock = (AxiInputs, AxiOutputs);

fn burst(kind: BurstKind, address: u64, beats: u16, size: u8) -> Burst {
    Burst {
        id: 1,
        address,
        len: (beats - 1) as u8,
        size,
        kind,
    }
}

#[test]
fn beats_move_the_bytes_that_the_standard_gives() {
    let moved = |kind, address| -> Vec<_> {
        let burst = burst(kind, address, 4, 2);
        (0..4).map(|it| bursts::addresses(&burst, it)).collect()
    };
    assert_eq!(moved(BurstKind::Incr, 7), [7..8, 8..12, 12..16, 16..20]);
    assert_eq!(moved(BurstKind::Wrap, 24), [24..28, 28..32, 16..20, 20..24]);
    assert_eq!(moved(BurstKind::Fixed, 5), [5..8, 5..8, 5..8, 5..8]);
}

#[test]
fn each_limit_of_a_burst_is_exact() {
    use {BurstKind::*, Resp::*};
    for (kind, address, beats, size, resp) in [
        (Incr, 4081, 4, 2, Okay),
        (Incr, 4084, 4, 2, SlaveError),
        (Incr, 0, 1, 3, SlaveError),
        (Incr, 8191, 1, 0, Okay),
        (Incr, 8192, 1, 0, DecodeError),
        (Fixed, 4095, 16, 2, Okay),
        (Fixed, 0, 17, 2, SlaveError),
        (Wrap, 4092, 16, 2, Okay),
        (Wrap, 2, 2, 2, SlaveError),
        (Wrap, 0, 1, 2, SlaveError),
        (Wrap, 0, 32, 2, SlaveError),
        (Reserved, 0, 1, 0, SlaveError),
        (Reserved, 8192, 1, 0, DecodeError),
    ] {
        let burst = burst(kind, address, beats, size);
        assert_eq!(bursts::response(&burst, 4, 2), resp, "{burst:?}");
    }
}

/// Writes 7 to byte 0 in clocks 0 to 2, and reads it in clocks 3 to 5. Each response waits a clock.
fn good_clocks() -> Vec<Clock> {
    let ready = AxiOutputs {
        aw_ready: true,
        w_ready: true,
        ar_ready: true,
        ..AxiOutputs::default()
    };
    let mut clocks = vec![(AxiInputs::default(), ready); 7];
    let mut data = Line::default();
    (data.bytes[0], data.strobe) = (7, 1);
    let (id, resp, is_last) = (1, Resp::Okay, true);
    clocks[0].0.aw = Some(burst(BurstKind::Incr, 0, 1, 2));
    clocks[0].0.w = Some(WriteBeat { data, is_last });
    clocks[2].0.b_ready = true;
    clocks[3].0.ar = clocks[0].0.aw;
    clocks[5].0.r_ready = true;
    for index in [1, 2] {
        clocks[index].1.b = Some(WriteResponse { id, resp });
        clocks[index + 3].1.r = Some(ReadBeat {
            id,
            data,
            resp,
            is_last,
        });
    }
    clocks
}

fn verdict(edit: fn(&mut [Clock])) -> Option<(usize, FaultKind)> {
    let mut judge = AxiJudge::new(4, |_| 0);
    judge.capacity_pages = 1;
    let mut clocks = good_clocks();
    edit(&mut clocks);
    (clocks.iter().enumerate())
        .find_map(|(index, (master, slave))| Some((index, judge.clock(master, slave).err()?.kind)))
}

fn b(clock: &mut Clock) -> &mut WriteResponse {
    clock.1.b.as_mut().unwrap()
}

fn r(clock: &mut Clock) -> &mut ReadBeat {
    clock.1.r.as_mut().unwrap()
}

#[test]
fn the_axi_judge_finds_broken_handshakes() {
    assert_eq!(verdict(|_| {}), None);
    assert_eq!(verdict(|it| it[2].1.b = None), Some((2, Protocol)));
    assert_eq!(verdict(|it| it[5].1.r = None), Some((5, Protocol)));
    assert_eq!(
        verdict(|it| r(&mut it[5]).data.bytes[9] = 1),
        Some((5, Protocol))
    );
    assert_eq!(verdict(|it| it[0].1.b = it[1].1.b), Some((0, Protocol)));
    assert_eq!(verdict(|it| it[0].1.w_ready = false), Some((1, Protocol)));
    assert_eq!(verdict(|it| it[3].1.b = it[1].1.b), Some((3, Protocol)));
    assert_eq!(verdict(|it| it[3].1.r = it[4].1.r), Some((3, Protocol)));
    assert_eq!(verdict(|it| it[6].1.r = it[4].1.r), Some((6, Protocol)));
}

#[test]
fn the_axi_judge_finds_wrong_responses() {
    assert_eq!(verdict(|it| b(&mut it[1]).id = 0), Some((1, Protocol)));
    assert_eq!(
        verdict(|it| b(&mut it[1]).resp = Resp::SlaveError),
        Some((1, Protocol))
    );
    assert_eq!(
        verdict(|it| it[0].0.w.as_mut().unwrap().is_last = false),
        Some((1, Protocol))
    );
    assert_eq!(verdict(|it| r(&mut it[4]).id = 0), Some((4, Protocol)));
    assert_eq!(
        verdict(|it| r(&mut it[4]).is_last = false),
        Some((4, Protocol))
    );
    assert_eq!(
        verdict(|it| it[3].0.ar.as_mut().unwrap().address = 4096),
        Some((4, Protocol))
    );
}

#[test]
fn the_axi_judge_finds_wrong_data() {
    assert_eq!(
        verdict(|it| r(&mut it[4]).data.bytes[3] = 1),
        Some((4, Data))
    );
    assert_eq!(
        verdict(|it| it[0].0.w.as_mut().unwrap().data.strobe = 0),
        Some((4, Data))
    );
    let leak = |it: &mut [Clock]| {
        it[3].0.ar.as_mut().unwrap().address = 4096;
        r(&mut it[4]).resp = Resp::DecodeError;
    };
    assert_eq!(verdict(leak), Some((4, Data)));
}

#[test]
fn old_data_is_right_only_for_a_read_that_began_before_the_response() {
    fn stale(clocks: &mut [Clock]) {
        r(&mut clocks[4]).data.bytes[0] = 0;
        r(&mut clocks[5]).data.bytes[0] = 0;
    }
    assert_eq!(verdict(stale), Some((4, Data)));
    let early = |clocks: &mut [Clock]| {
        stale(clocks);
        clocks[1].0.ar = clocks[3].0.ar.take();
    };
    assert_eq!(verdict(early), None);
}

#[test]
fn the_apb_judge_finds_wrong_waits_errors_and_data() {
    let verdict = |address, clock, data, is_error| {
        let mut judge = ApbJudge::default();
        judge.expected = 5;
        (0..4).find_map(|index| {
            let master = ApbInputs {
                select: true,
                enable: index > 0,
                address,
                ..ApbInputs::default()
            };
            let answer = ApbOutputs {
                is_ready: true,
                data,
                is_error,
            };
            let slave = if index == clock {
                answer
            } else {
                ApbOutputs::default()
            };
            judge.clock(&master, &slave).err().map(|fault| fault.kind)
        })
    };
    assert_eq!(verdict(8, 3, 5, false), None);
    assert_eq!(verdict(9, 3, 0, true), None);
    assert_eq!(verdict(8, 2, 5, false), Some(Protocol));
    assert_eq!(verdict(8, 4, 5, false), Some(Protocol));
    assert_eq!(verdict(8, 3, 5, true), Some(Protocol));
    assert_eq!(verdict(9, 3, 0, false), Some(Protocol));
    assert_eq!(verdict(8, 3, 4, false), Some(Data));
}
