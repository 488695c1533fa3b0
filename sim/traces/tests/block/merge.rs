//! Time and devices, over several files.

use crate::support::{Brief, open, read};

/// MSR rows of a volume, at these seconds of a common clock.
fn volume(name: &str, seconds: &[u64]) -> String {
    let ticks = seconds
        .iter()
        .map(|second| 128_166_000_000_000_000 + second * 10_000_000);
    ticks
        .map(|tick| format!("{tick},{name},Read,0,512,9\n"))
        .collect()
}

fn seconds_and_devices(requests: &[Brief]) -> Vec<(u64, u32)> {
    let requests = requests.iter();
    requests
        .map(|&(time_ns, device, ..)| (time_ns / 1_000_000_000, device))
        .collect()
}

#[test]
fn dated_files_keep_their_distance_and_others_start_at_zero() {
    let files = [
        volume("web,0", &[7, 9]),
        "4,0,512,r,100\n4,0,512,r,104".into(),
        volume("web,1", &[5, 9]),
    ];
    let (requests, trace) = read(&files, "");
    let expected = [(0, 0), (0, 1), (2, 2), (4, 2), (4, 0), (4, 1)];
    assert_eq!(seconds_and_devices(&requests), expected);
    let names: Vec<_> = trace.devices().iter().map(ToString::to_string).collect();
    assert_eq!(names, ["b:4", "c:web_1", "a:web_0"]);
    assert!(
        trace.notes()[0]
            .to_string()
            .contains("starts at 2 s (--align")
    );

    let expected = [(0, 0), (0, 1), (0, 2), (2, 0), (4, 1), (4, 2)];
    assert_eq!(
        seconds_and_devices(&read(&files, "align=start").0),
        expected
    );
}

#[test]
fn only_a_device_with_a_host_is_shared_between_files() {
    let parts = [volume("web,0", &[0]), volume("WEB,0", &[1])];
    assert_eq!(read(&parts, "").1.devices().len(), 1);
    assert_eq!(read(&["0 1 0 8 1", "0 1 0 8 1"], "").1.devices().len(), 2);
}

#[test]
fn a_time_unit_goes_to_the_files_that_need_one() {
    let files = [volume("web,0", &[0, 3]), "0 0 0 8 1\n2 0 0 8 1".into()];
    let (requests, _) = read(&files, "time-unit=s");
    assert_eq!(
        seconds_and_devices(&requests),
        [(0, 0), (0, 1), (2, 1), (3, 0)]
    );
}

#[test]
fn a_request_slightly_out_of_order_keeps_its_place() {
    let (requests, trace) = read(&[volume("web,0", &[5, 4, 16, 6, 17])], "");
    assert_eq!(
        seconds_and_devices(&requests),
        [0, 0, 11, 11, 12].map(|time| (time, 0))
    );
    assert_eq!(trace.notes()[0].delayed, 2);
}

#[test]
fn an_error_follows_the_requests_before_it_and_ends_the_trace() {
    let trace = open(&["0 0 0 8 1\n9 0 0 8 1", "0 0 0 8 1\n1 0 x 8 1"], "").unwrap();
    let outcomes: Vec<_> = trace.map(|request| request.is_ok()).collect();
    assert_eq!(outcomes, [true, true, false]);
}
