//! Finds the Verilog in a folder. The build script shares this file.

use std::io;
use std::path::Path;

use walkdir::{DirEntry, WalkDir};

const EXTENSIONS: [&str; 5] = ["sv", "v", "svh", "vh", "vlt"];
/// Far more than any design has; ends the search of a home folder given by mistake.
const MOST_ENTRIES: usize = 10_000;

/// The Verilog files below `root`, relative to it and sorted. Hidden files and folders are left out.
pub(crate) fn verilog_files(root: &Path) -> io::Result<Vec<String>> {
    // The walk would accept a plain file, and find nothing in it.
    root.read_dir()?;
    let is_hidden = |path: &Path| {
        let name = path.file_name().unwrap_or_default();
        name.as_encoded_bytes().starts_with(b".")
    };
    let walk = WalkDir::new(root).min_depth(1).follow_links(true);
    let is_visible = |entry: &DirEntry| !is_hidden(entry.path());

    let mut names = Vec::new();
    for (count, entry) in walk.into_iter().filter_entry(is_visible).enumerate() {
        if count == MOST_ENTRIES {
            let cause = format!("holds over {MOST_ENTRIES} files; name the Verilog's own folder");
            return Err(io::Error::other(cause));
        }
        let entry = match entry {
            // Emacs marks a file that is being edited with a hidden, dangling link.
            Err(error) if error.path().is_some_and(is_hidden) => continue,
            entry => entry?,
        };
        let path = entry.path().strip_prefix(root).map_err(io::Error::other)?;
        let extension = path.extension().unwrap_or_default();
        if entry.file_type().is_file() && EXTENSIONS.iter().any(|known| extension == *known) {
            let not_utf8 = || io::Error::other(format!("the name {path:?} is not UTF-8"));
            names.push(path.to_str().ok_or_else(not_utf8)?.to_owned());
        }
    }
    names.sort();
    Ok(names)
}
