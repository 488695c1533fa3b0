//! Bad input ends with status 2 and a message that names the cause.

use crate::support::{Folder, assert_mentions};

#[test]
fn each_kind_of_bad_input_is_named() {
    let folder = Folder::new();
    folder.write("backwards", "0x0 READ 9\n0x40 READ 8\n");
    folder.write("malformed", "0x0 READ 1\n0x40 RAED 2\n");
    folder.write("typo.toml", "[timing]\n\nt_rdc_ns = 15\n");
    folder.write("impossible.toml", "[timing]\nt_rc_ns = 20\n");
    folder.write(
        "log.csv",
        "cycle,channel,rank,command,bank,row,column\n0,0,0,JUMP,,,\n",
    );
    for (arguments, parts) in [
        ("run backwards", &["backwards:2"][..]),
        ("run malformed", &["malformed:2", "RAED"]),
        ("run missing", &["missing"]),
        (
            "run --config typo.toml",
            &["typo.toml:3", "t_rdc_ns", "t_rcd_ns"],
        ),
        (
            "run --config impossible.toml",
            &["impossible.toml:2", "tRAS + tRP"],
        ),
        ("run --set memory.ranks=17", &["memory.ranks", "17"]),
        ("run --preset ddr3", &["ddr3", "ddr2-667"]),
        ("run --rtl somewhere", &["--engine cosim"]),
        ("run --engine cosim --rtl nowhere", &["nowhere"]),
        ("run --vcd w.vcd --window 9..3", &["end after it starts"]),
        (
            "run --json no/such/folder.json",
            &["cannot write no/such/folder.json"],
        ),
        ("run --json - --commands -", &["two outputs"]),
        ("run backwards --json ./backwards", &["is an input"]),
        (
            "run backwards --engine cosim --mismatch-vcd backwards",
            &["is an input"],
        ),
        ("run --engine cosim --vcd mismatch.vcd", &["two outputs"]),
        ("run --engine cosim --mismatch-vcd -", &["needs a file"]),
        ("run --json - --commands /dev/stdout", &["two outputs"]),
        ("run --json new/", &["cannot write new/"]),
        ("check log.csv", &["log.csv:2", "JUMP"]),
        ("generate random --write-fraction 2", &["fraction"]),
    ] {
        let finished = folder.expect(2, arguments);
        assert_mentions(&finished.errors, parts);
        assert_eq!(finished.out, "");
    }
}

#[test]
fn a_configuration_saved_as_utf_16_reads_the_same() {
    let folder = Folder::new();
    let units = "\u{feff}[memory]\r\nranks = 3\r\n".encode_utf16();
    folder.write(
        "windows.toml",
        Vec::from_iter(units.flat_map(u16::to_le_bytes)),
    );
    assert_eq!(
        folder.json("run --config windows.toml")["config"]["memory"]["ranks"],
        3
    );
}
