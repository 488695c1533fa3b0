//! Signals in frames.

use twindimm_waveforms::{Layout, LayoutError, Signal};

#[test]
fn signals_are_word_aligned_and_least_significant_word_first() {
    let widths = [1, 32, 33, 64, 70];
    let layout = Layout::new(widths.map(|bits| Signal::new(format!("a.w{bits}"), bits))).unwrap();
    let mut frame = vec![u32::MAX; layout.words()];
    for field in layout.fields() {
        field.set(&mut frame, 0xaaaa_aaab_5555_5557);
    }
    let (low, high) = (0x5555_5557, 0xaaaa_aaab);
    assert_eq!(frame, [1, low, low, 1, low, high, low, high, 0]);
    assert_eq!(layout.field("a.w33").unwrap().get(&frame), 0x1_5555_5557);
    assert_eq!(layout.field("a.w70").unwrap().range(), 6..9);
    assert_eq!(layout.field("a.w2"), None);
}

#[test]
fn values_are_formatted_as_labels_or_hex() {
    let format = |signal, frame: &[u32]| Layout::new([signal]).unwrap().fields()[0].format(frame);
    let state = || Signal::new("a.state", 2).with_labels(&["IDLE", "OPEN"]);
    let wide = || Signal::new("a.data", 72);
    assert_eq!(format(state(), &[1]), "OPEN");
    assert_eq!(format(state(), &[3]), "0x3");
    assert_eq!(format(state().unknown(), &[1]), "x");
    assert_eq!(format(Signal::new("a.bit", 1), &[1]), "1");
    assert_eq!(format(wide(), &[0, 0, 0]), "0x0");
    assert_eq!(format(wide(), &[0xb, 0, 0xf0a]), "0xa000000000000000b");
}

#[test]
fn bad_signals_are_refused_by_name() {
    let refusal = |signal| Layout::new([Signal::new("a.b", 1), signal]).unwrap_err();
    for name in ["", "bare", "a..b", "a.b c", "a.3b", "a.b[0]"] {
        let expected = LayoutError::BadName(name.into());
        assert_eq!(refusal(Signal::new(name, 1)), expected);
    }
    let duplicate = LayoutError::Duplicate("a.b".into());
    assert_eq!(refusal(Signal::new("a.b", 2)), duplicate);

    let labelled = |width, labels| refusal(Signal::new("a.c", width).with_labels(labels));
    let name = || "a.c".to_owned();
    assert_eq!(labelled(0, &[]), LayoutError::NoBits(name()));
    assert_eq!(labelled(33, &["A"]), LayoutError::TooWideForLabels(name()));
    assert_eq!(labelled(1, &["µ"]), LayoutError::BadLabel(name()));
}
