//! An output file is replaced whole or not at all.

use std::io::Write;
use std::process::Stdio;

use crate::support::{Folder, assert_mentions, finished};

const OUTPUTS: &str = "--json a.json --commands b.csv --requests c.csv --vcd d.vcd --window 0..50";
const NAMES: [&str; 5] = ["a.json", "b.csv", "c.csv", "d.gtkw", "d.vcd"];

/// A folder with earlier outputs, and a trace long enough for several batches.
fn prepared() -> (Folder, String) {
    let folder = Folder::new();
    NAMES.iter().for_each(|name| folder.write(name, "earlier"));
    let trace = folder.expect(0, "generate random --requests 50000").out;
    (folder, trace)
}

#[track_caller]
fn assert_untouched(folder: &Folder) {
    assert_eq!(NAMES.map(|name| folder.read(name)), ["earlier"; 5]);
}

#[test]
fn a_bad_line_late_in_a_trace_leaves_every_output_as_it_was() {
    let (folder, trace) = prepared();
    folder.write("trace", trace + "0x0 JUMP 0\n");
    assert_mentions(
        &folder.expect(2, &format!("run trace {OUTPUTS}")).errors,
        &["trace:50001"],
    );
    assert_untouched(&folder);
    assert_eq!(folder.names()[..], [&NAMES[..], &["trace"]].concat());
}

#[test]
fn a_kill_leaves_every_output_as_it_was() {
    let (folder, trace) = prepared();
    let mut command = folder.command(&format!("run - {OUTPUTS}"));
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // The pipe stays open, so the run cannot end by itself.
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(trace.as_bytes())
        .unwrap();
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None);
    assert_untouched(&folder);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_under_one_output_leaves_the_others_as_they_were() {
    for name in ["a.json", "b.csv", "c.csv", "d.vcd"] {
        let (folder, _) = prepared();
        let arguments = format!("run {}", OUTPUTS.replace(name, "/dev/full"));
        assert_mentions(
            &folder.expect(2, &arguments).errors,
            &["cannot write /dev/full"],
        );
        assert_untouched(&folder);
    }
}

#[test]
fn a_link_is_written_through_whether_or_not_its_file_exists() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
    for (requests, expected) in [(1, "0x0 READ 0\n"), (0, "")] {
        folder.expect(
            0,
            &format!("generate stream --requests {requests} --output link"),
        );
        assert_eq!(folder.read("real"), expected);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn files_that_the_shell_has_opened_are_not_replaced() {
    let folder = Folder::new();
    folder.write("trace", "0x40 READ 0\n");
    let open = || {
        std::fs::File::options()
            .read(true)
            .append(true)
            .open(folder.path("trace"))
            .unwrap()
    };
    let mut reading = folder.command("run - --commands trace");
    assert_mentions(
        &finished(2, reading.stdin(open()).output().unwrap()).errors,
        &["is an input"],
    );
    let mut appending = folder.command("generate stream --requests 1 --output /dev/stdout");
    finished(0, appending.stdout(open()).output().unwrap());
    assert_eq!(folder.read("trace"), "0x40 READ 0\n0x0 READ 0\n");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::new();
    let mut command = folder.command("generate random --requests 100000000");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    assert_eq!(finished(141, child.wait_with_output().unwrap()).errors, "");
}
