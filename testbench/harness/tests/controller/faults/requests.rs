//! Requests that get lost, wait for ever or return the wrong data.

use twindimm_controller::CommandKind::Write;
use twindimm_harness::{ScriptedRequest, Testbench};
use twindimm_memory::engine::pattern;
use twindimm_memory::programming;

use crate::support::{
    Run, WIDE, address, awake, ddr2_667, lockstep, model, read, row_hits, script, write,
};

const A: u64 = address(0, 0, 1, 0);

#[test]
fn a_read_then_a_queue_full_of_writes_one_to_its_address() {
    // The second time the rank is in self-refresh, which holds reads far longer than writes.
    for at in [100, 20_000] {
        let mut requests = vec![write(0, A), read(at, A)];
        let elsewhere = |row| write(at, address(0, 0, row, 0));
        requests.extend((0..64).map(|index| elsewhere(2 + index)));
        requests[5] = write(at, A);
        requests.push(read(at, A));

        let run = lockstep(&ddr2_667(""), &requests);
        assert_eq!(run.completions.len(), 67);
        assert_eq!(run.data, [pattern(0).bytes, pattern(5).bytes]);
        assert!(run.completion(65).accepted.0 > at + 400, "the queue filled");
    }
}

#[test]
fn a_single_write_and_nothing_after_it() {
    let run = lockstep(&ddr2_667(""), &[write(0, A)]);
    assert_eq!(run.spacing(0), "ACT +5 WR");
    assert!(run.times(0, Write)[0] < 20);
    assert!(run.latency(0) < 30);
}

#[test]
fn a_thousand_reads_of_one_address() {
    let mut requests = vec![write(0, A)];
    requests.extend([read(0, A); 1000]);
    let run = lockstep(&ddr2_667(""), &requests);
    assert_eq!(run.order(), Vec::from_iter(0..=1000));
    assert_eq!(run.data, [pattern(0).bytes; 1000]);
}

#[test]
fn a_full_write_a_partial_write_into_it_and_a_read() {
    // One stretch crosses from the line's first BL4 burst into its second.
    let stretches = [0..1, 13..19, 30..35, 63..64];
    let (mut strobe, mut merged) = (0, pattern(0).bytes);
    for byte in stretches.into_iter().flatten() {
        strobe |= 1 << byte;
        merged[byte] = pattern(1).bytes[byte];
    }
    let partial = ScriptedRequest::partial_write(0, A, strobe);
    for settings in ["mode.burst_length=4", "mode.burst_length=8"] {
        let run = lockstep(&ddr2_667(settings), &[write(0, A), partial, read(0, A)]);
        assert_eq!(run.data, [merged], "{settings}");
    }
}

#[test]
fn a_write_then_a_read_at_a_million_cycles_or_past_two_to_the_32() {
    for at in [1_000_000, (1 << 32) - 10, (1 << 32) + 1000, 1 << 50] {
        let latencies = |settings| {
            let (config, mut latencies) = (ddr2_667(settings), Vec::new());
            let outcome = Testbench::new(&config)
                .carry_data(true)
                .on_read(|(done, line)| {
                    assert_eq!(line.bytes, pattern(0).bytes);
                    latencies.push(done.completed.0 - at);
                })
                .run(&mut script(&[write(at, A), read(at, A)]));
            assert_eq!(outcome.unwrap().failure(), None);
            latencies[0]
        };
        let latency = latencies("power.self_refresh_timeout=off");
        assert!((20..100).contains(&latency), "{latency} at {at}");
        // Out of self-refresh, no read may come before tXSRD.
        let latency = latencies("") - 200;
        assert!((10..30).contains(&latency), "tXSRD + {latency} at {at}");
    }
}

#[test]
fn an_endless_row_hit_stream_and_one_request_to_another_row() {
    let other_row = address(0, 0, 2, 0);
    // A conflict takes longest when its row has only just been opened.
    let conflict = lockstep(&awake(""), &[read(0, A), read(0, other_row)]).latency(1);
    // Hits come as fast as they are served, or faster. A queue full of older hits takes 128 cycles.
    for (limit, interval) in [(16, 4), (100, 4), (1024, 4), (256, 0), (1024, 0)] {
        let config = ddr2_667(&format!("controller.starvation_limit={limit}"));
        let wait = |(place, is_write): (u64, bool), engine: fn(_, &[_]) -> Run| {
            let mut requests = row_hits(place + limit + 100);
            (0..)
                .zip(&mut requests)
                .for_each(|(index, hit)| hit.at = index * interval);
            let kind = if is_write { write } else { read };
            requests[place as usize] = kind(place * interval, other_row);
            let run = engine(&config, &requests);
            assert_ne!(run.order().last(), Some(&place), "the stream outlasts it");
            run.latency(place)
        };
        // A hit takes four clocks, so these arrivals cover a whole ageing period.
        let arrivals = (100..110 + limit / 4).flat_map(|place| [(place, false), (place, true)]);
        let worst_arrival = arrivals.max_by_key(|&arrival| wait(arrival, model));
        let worst = wait(worst_arrival.unwrap(), lockstep);
        assert!(worst > limit, "hits go first until then");
        assert!(
            worst <= 2 * limit + conflict,
            "{worst} for a limit of {limit}"
        );
        assert!(worst <= programming::latency_bound(&config));
    }
}

#[test]
fn three_ranks() {
    let config = ddr2_667(&format!("{WIDE} device.density_mbit=256"));
    // Every rank field with every pair of top row bits, which is where a fourth rank is folded in.
    let capacity = programming::capacity_in_lines(&config) * 64;
    let tops = (0..capacity).step_by(capacity as usize / 12);
    let addresses = tops.flat_map(|top| (0..32).map(move |low| top + low * 8192));
    let mut requests: Vec<_> = addresses.clone().map(|address| write(0, address)).collect();
    requests.extend(addresses.map(|address| read(0, address)));

    let run = lockstep(&config, &requests);
    assert_eq!(run.data, Vec::from_iter((0..384).map(|n| pattern(n).bytes)));
    assert_eq!(run.statistics.traffic.wrapped(), 0);
    let writes = run.statistics.activity.ranks.iter();
    assert_eq!(
        Vec::from_iter(writes.map(|rank| rank.commands(Write))),
        [64; 6]
    );
}
