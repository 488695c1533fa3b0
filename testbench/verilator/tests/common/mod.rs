//! Folders of Verilog for the tests.

use std::fs;

use tempfile::TempDir;

/// A temporary folder, with a space in its name, that holds these files.
pub(crate) fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::with_prefix("my rtl ").unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}
