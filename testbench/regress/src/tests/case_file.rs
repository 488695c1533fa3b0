use crate::{Case, Suite};

const HEADING: &str = "format_version = 1\npreset = \"ddr2-667\"\n";

#[test]
fn every_case_survives_its_file() {
    for entry in Suite::new(0..12).entries() {
        let case = entry.case();
        assert!(
            Case::from_toml("f", &case.to_toml()) == Ok(case),
            "{}",
            entry.name()
        );
    }
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    let case = super::named("live-registers");
    let text = format!("\u{feff}{}", case.to_toml().replace('\n', "\r\n"));
    assert_eq!(Case::from_toml("f", &text), Ok(case));
}

#[test]
fn a_bad_file_is_refused_with_its_line_and_cause() {
    let refusal = |text: &str| Case::from_toml("f", text).unwrap_err().to_string();
    assert!(refusal("").contains("missing field `format_version`"));
    assert!(refusal("format_version = 3\nnew = 1").starts_with("f:1: version 3 needs a newer"));
    for (body, expected) in [
        ("request = []", "f:3: unknown field `request`"),
        (
            "requests = [\n{at=9,read=0},\n{at=8,read=0}]",
            "f:5: cycle 8 goes backwards from 9",
        ),
        ("requests = [{at=-1,read=0}]", "f:3: invalid value"),
        (
            "requests = [{at=4294967296,read=0}]",
            "f:3: a case ends by cycle",
        ),
        (
            "requests = [{at=0,read=0,write=0}]",
            "f:3: a request has either",
        ),
        (
            "requests = [{at=0,read=0,strobe=1}]",
            "f:3: a read has no strobe",
        ),
        (
            "requests = []\nstalls = {period=4,stalled=4}",
            "f:4: stalled (4) must be less",
        ),
        (
            "requests = []\nregisters = [{at=0,address=1024}]",
            "f:4: address must fit in 10 bits",
        ),
        (
            "requests = []\nsettings = [\"memory.ranks=17\"]",
            "must be from 1 to 16",
        ),
        (
            "requests = []\nerrors = [{at=0,dimm=0,south=[0]}]",
            "f:4: only FB-DIMM has links",
        ),
    ] {
        let message = refusal(&format!("{HEADING}{body}"));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn an_error_that_the_chain_cannot_have_is_refused() {
    let heading = "format_version = 2\npreset = \"fbdimm-667\"\nrequests = []\n";
    for (body, expected) in [
        ("errors = [{at=0,dimm=4,south=[0]}]", "dimm must be below 4"),
        (
            "errors = [{at=0,channel=1,dimm=0}]",
            "channel must be below 1",
        ),
        ("errors = [{at=0,dimm=0}]", "an error has a bit"),
        (
            "errors = [{at=0,dimm=0,south=[120]}]",
            "a south bit must be below 120",
        ),
        (
            "errors = [{at=0,dimm=0,north=[168]}]",
            "a north bit must be below 168",
        ),
        (
            "errors = [{at=0,dimm=0,north=[7,7]}]",
            "north has bit 7 twice",
        ),
        ("failing_link = 1", "channel must be below 1"),
    ] {
        let refusal = Case::from_toml("f", &format!("{heading}{body}")).unwrap_err();
        let message = refusal.to_string();
        assert!(
            message.starts_with(&format!("f:4: {expected}")),
            "{message}"
        );
    }
}
