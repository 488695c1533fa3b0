//! Reading and writing sources.

mod common;

use std::fs;
use std::path::Path;

use common::folder_with;
use twindimm_verilator::Sources;

fn refusal(folder: &Path) -> String {
    Sources::from_dir(folder).unwrap_err().to_string()
}

#[test]
fn the_embedded_sources_are_the_rtl_folder() {
    let copy = folder_with(&[]);
    Sources::embedded().write_to(copy.path()).unwrap();
    // Writing over a file that differs would be refused, and the file lists are compared too.
    let rtl = Sources::from_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/rtl")).unwrap();
    rtl.write_to(copy.path()).unwrap();
}

#[test]
fn the_file_list_has_each_package_before_its_users() {
    let folder = folder_with(&[
        ("a/a_pkg.sv", "package a_pkg; import z_pkg::*; endpackage"),
        (
            "a/my top.sv",
            "module top; string s = \"package x\"; endmodule",
        ),
        (
            "z/z_pkg.sv",
            "// a_pkg::X\npackage z_pkg; /* a_pkg */ endpackage",
        ),
        ("z/macros.svh", ""),
        ("z/.hidden.sv", ""),
        ("notes.txt", ""),
    ]);
    std::os::unix::fs::symlink("nowhere", folder.path().join("a/.#a_pkg.sv")).unwrap();
    let copy = folder_with(&[]);
    let sources = Sources::from_dir(folder.path()).unwrap();
    sources.write_to(copy.path()).unwrap();

    let list = fs::read_to_string(copy.path().join("files.f")).unwrap();
    let lines: Vec<_> = list.lines().skip(1).collect();
    assert_eq!(
        lines,
        ["+incdir+z", "z/z_pkg.sv", "a/a_pkg.sv", "\"a/my top.sv\""]
    );
    assert!(copy.path().join("z/macros.svh").exists());
}

#[test]
fn an_edit_is_never_overwritten() {
    let original = folder_with(&[("a.sv", "// a"), ("b.sv", "// b")]);
    let edited = folder_with(&[("b.sv", "// mine")]);
    let sources = Sources::from_dir(original.path()).unwrap();

    let error = sources.write_to(edited.path()).unwrap_err().to_string();
    assert!(error.contains("b.sv: exists with other content"), "{error}");
    assert_eq!(fs::read(edited.path().join("b.sv")).unwrap(), b"// mine");
    assert!(!edited.path().join("a.sv").exists());
}

#[test]
fn a_folder_that_cannot_be_used_is_named_with_the_cause() {
    let folder = folder_with(&[("empty/notes.txt", ""), ("wide/a.sv", "m\0o\0d\0")]);
    for (name, expected) in [
        ("missing", "missing: No such file"),
        ("empty", "empty: holds no .sv or .v file"),
        ("empty/notes.txt", "notes.txt: Not a directory"),
        ("wide", "wide/a.sv: is UTF-16"),
    ] {
        let error = refusal(&folder.path().join(name));
        assert!(error.contains(expected), "{error}");
    }
    std::os::unix::fs::symlink(".", folder.path().join("again")).unwrap();
    assert!(refusal(folder.path()).contains("File system loop"));
}
