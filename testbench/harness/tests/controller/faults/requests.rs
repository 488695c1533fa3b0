//! Requests that get lost, wait for ever or return the wrong data.

use twindimm_controller::CommandKind::Write;
use twindimm_harness::{ScriptedRequest, Testbench};
use twindimm_memory::engine::pattern;
use twindimm_memory::{Config, programming};

use super::design::{Design, on_every_design};
use crate::support::{Run, WIDE, lockstep, model, read, script, spacing, with_data, write};

on_every_design!(
    a_read_then_a_queue_full_of_writes_one_to_its_address,
    a_single_write_and_nothing_after_it,
    a_thousand_reads_of_one_address,
    a_full_write_a_partial_write_into_it_and_a_read,
    a_write_then_a_read_at_a_million_cycles_or_past_two_to_the_32,
    an_endless_row_hit_stream_and_one_request_to_another_row,
    three_ranks_or_dimms,
);

fn a_read_then_a_queue_full_of_writes_one_to_its_address(design: Design) {
    let (config, line) = (design.at_667(""), design.row(1));
    let writes = 2 * u64::from(config.controller.queue_depth);
    // The second time the rank is in self-refresh, which holds reads far longer than writes.
    for at in [100, 20_000] {
        let mut requests = vec![write(0, line), read(at, line)];
        requests.extend((0..writes).map(|index| write(at, design.row(2 + index))));
        requests[5] = write(at, line);
        requests.push(read(at, line));

        let run = lockstep(&config, &requests);
        assert_eq!(run.completions.len(), requests.len());
        assert_eq!(run.data, [pattern(0).bytes, pattern(5).bytes]);
        let last_write = run.completion(writes + 1);
        assert!(last_write.accepted.0 > at + 400, "the queue filled");
    }
}

fn a_single_write_and_nothing_after_it(design: Design) {
    let run = lockstep(&design.at_667(""), &[write(0, design.row(1))]);
    assert_eq!(spacing(&run.commands[..2]), "ACT +5 WR");
    assert!(run.times(0, Write)[0] < 20);
    assert!(run.latency(0) < 30 + design.link_latency());
}

fn a_thousand_reads_of_one_address(design: Design) {
    let line = design.row(1);
    let mut requests = vec![write(0, line)];
    requests.extend([read(0, line); 1000]);
    let run = lockstep(&design.at_667(""), &requests);
    assert_eq!(run.order(), Vec::from_iter(0..=1000));
    assert_eq!(run.data, [pattern(0).bytes; 1000]);
}

fn a_full_write_a_partial_write_into_it_and_a_read(design: Design) {
    // One stretch crosses from the line's first BL4 burst into its second.
    let stretches = [0..1, 13..19, 30..35, 63..64];
    let (mut strobe, mut merged) = (0, pattern(0).bytes);
    for byte in stretches.into_iter().flatten() {
        strobe |= 1 << byte;
        merged[byte] = pattern(1).bytes[byte];
    }
    let line = design.row(1);
    let burst_lengths: &[u32] = match design {
        Design::Ddr2 => &[4, 8],
        Design::Fbdimm => &[8],
    };
    let partial = ScriptedRequest::partial_write(0, line, strobe);
    for burst_length in burst_lengths {
        let config = design.at_667(&format!("mode.burst_length={burst_length}"));
        let run = lockstep(&config, &[write(0, line), partial, read(0, line)]);
        assert_eq!(run.data, [merged], "BL{burst_length}");
    }
}

fn a_write_then_a_read_at_a_million_cycles_or_past_two_to_the_32(design: Design) {
    let link = design.link_latency();
    for at in [1_000_000, (1 << 32) - 10, (1 << 32) + 1000, 1 << 50] {
        let latencies = |settings| {
            let (config, mut latencies) = (design.at_667(settings), Vec::new());
            let outcome = Testbench::new(&config)
                .carry_data(true)
                .on_read(|(done, line)| {
                    assert_eq!(line.bytes, pattern(0).bytes);
                    latencies.push(done.completed.0 - at);
                })
                .run(&mut script(&[write(at, 0), read(at, 0)]));
            assert_eq!(outcome.unwrap().failure(), None);
            latencies[0] - link
        };
        let latency = latencies("power.self_refresh_timeout=off");
        assert!((20..100).contains(&latency), "{latency} at {at}");
        // Out of self-refresh, no read may come before tXSRD.
        let latency = latencies("") - 200;
        // Behind a link, the read also waits until the write is confirmed.
        assert!(
            (10..30 + 2 * link).contains(&latency),
            "tXSRD + {latency} at {at}"
        );
    }
}

fn an_endless_row_hit_stream_and_one_request_to_another_row(design: Design) {
    let (line, other_row) = (design.row(1), design.row(2));
    // A conflict takes longest when its row has only just been opened.
    let conflict = lockstep(&design.awake(""), &[read(0, line), read(0, other_row)]).latency(1);
    // Hits come as fast as they are served, or faster. A queue of older hits takes up to 200 cycles.
    for (limit, interval) in [(16, 4), (100, 4), (1024, 4), (256, 0), (1024, 0)] {
        let config = design.at_667(&format!("controller.starvation_limit={limit}"));
        let wait = |(place, is_write): (u64, bool), engine: fn(_, &[_]) -> Run| {
            let mut requests = design.row_hits(place + limit + 100);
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

fn three_ranks_or_dimms(design: Design) {
    match design {
        Design::Ddr2 => assert_lines_stay_apart(design, WIDE, lockstep),
        Design::Fbdimm => {
            assert_lines_stay_apart(design, "fbdimm.dimms=3", with_data);
            // The shortest chain that the shared Verilog runs.
            assert_lines_stay_apart(design, "fbdimm.dimms=5", lockstep);
        }
    }
}

fn assert_lines_stay_apart(
    design: Design,
    sizes: &str,
    engine: fn(&Config, &[ScriptedRequest]) -> Run,
) {
    let config = design.at_667(&format!("{sizes} device.density_mbit=256"));
    let [channels, ranks] = [config.memory.channels, config.memory.ranks].map(u64::from);
    // Every rank field with every value of the top row bits, where missing ranks are folded in.
    let capacity = programming::capacity_in_lines(&config) * 64;
    let tops = (0..capacity).step_by((capacity / (4 * ranks)) as usize);
    let lows = 4 * channels * ranks.next_power_of_two();
    let addresses = tops.flat_map(|top| (0..lows).map(move |low| top + low * 8192));
    let mut requests: Vec<_> = addresses.clone().map(|address| write(0, address)).collect();
    requests.extend(addresses.map(|address| read(0, address)));

    let (run, lines) = (engine(&config, &requests), 4 * ranks * lows);
    assert!(run.data == Vec::from_iter((0..lines).map(|n| pattern(n).bytes)));
    assert_eq!(run.statistics.traffic.wrapped(), 0);
    let writes = run.statistics.activity.ranks.iter();
    assert_eq!(
        Vec::from_iter(writes.map(|rank| rank.commands(Write))),
        vec![lines / (channels * ranks); (channels * ranks) as usize]
    );
}
