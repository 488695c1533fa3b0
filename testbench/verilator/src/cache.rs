//! Built files, kept under a hash of all that went into them.
//!
//! Each entry is a folder with the file, its checksum and a lock. A reader trusts only a file that
//! matches its checksum, so it needs no lock. A builder holds the lock, works in a scratch folder
//! and renames the result into place. The system frees the lock of a builder that is killed.

use std::fs::{self, File};
use std::io;
use std::path::{self, Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::{Error, tool};

const FORMAT_FOLDER: &str = "v1";
const CHECKSUM: &str = "sha256";
const LOCK: &str = "lock";
const SCRATCH_PREFIX: &str = "scratch-";

/// twindimm's folder in the user's XDG cache.
pub(crate) fn user_folder() -> Option<PathBuf> {
    let chosen = tool::variable("XDG_CACHE_HOME").map(PathBuf::from);
    let chosen = chosen.filter(|folder| folder.is_absolute());
    let base = chosen.or_else(|| Some(std::env::home_dir()?.join(".cache")))?;
    Some(base.join("twindimm"))
}

/// A hash of a list of byte strings.
#[derive(Clone, Default)]
pub(crate) struct Key(Sha256);

impl Key {
    pub(crate) fn with(mut self, parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        for part in parts {
            // The length keeps ["ab", "c"] apart from ["a", "bc"].
            self.0.update((part.as_ref().len() as u64).to_le_bytes());
            self.0.update(part);
        }
        self
    }
}

/// The place of one built file.
pub(crate) struct Entry {
    folder: PathBuf,
    file: PathBuf,
}

impl Entry {
    pub(crate) fn new(key: Key, file_name: &str) -> Result<Self, Error> {
        let cache = tool::variable("TWINDIMM_CACHE").map(PathBuf::from);
        let no_home = || Error::Cache("there is no home folder".to_owned());
        let cache = cache.or_else(user_folder).ok_or_else(no_home)?;
        let cache = path::absolute(&cache).map_err(unusable(&cache))?;
        let name = hex(&key.0.finalize()[..16]);
        let folder = cache.join(FORMAT_FOLDER).join(name);
        let file = folder.join(file_name);
        Ok(Self { folder, file })
    }

    /// The file's path, if it is there and undamaged.
    pub(crate) fn get(&self) -> Option<PathBuf> {
        let recorded = fs::read_to_string(self.folder.join(CHECKSUM)).ok()?;
        (checksum(&self.file).ok()? == recorded).then(|| self.file.clone())
    }

    /// The file's path. If need be, `build` makes it in the empty folder that it is given.
    pub(crate) fn get_or_build(
        &self,
        build: impl FnOnce(&Path) -> Result<PathBuf, Error>,
    ) -> Result<PathBuf, Error> {
        if let Some(file) = self.get() {
            return Ok(file);
        }
        let _lock = self.lock().map_err(unusable(&self.folder))?;
        // Whoever held the lock may have built it.
        if let Some(file) = self.get() {
            return Ok(file);
        }
        let scratch = self.new_scratch().map_err(unusable(&self.folder))?;
        let built = build(scratch.path())?;
        self.publish(&built).map_err(unusable(&self.folder))?;
        Ok(self.file.clone())
    }

    fn lock(&self) -> io::Result<File> {
        fs::create_dir_all(&self.folder)?;
        let lock = File::create(self.folder.join(LOCK))?;
        lock.lock()?;
        Ok(lock)
    }

    /// Each build has a new name, as the compilers of a killed one may still be running.
    fn new_scratch(&self) -> io::Result<tempfile::TempDir> {
        for leftover in self.folder.read_dir()? {
            let leftover = leftover?;
            if leftover
                .file_name()
                .to_string_lossy()
                .starts_with(SCRATCH_PREFIX)
            {
                // Failing to tidy up is no reason not to build.
                let _ = fs::remove_dir_all(leftover.path());
            }
        }
        tempfile::TempDir::with_prefix_in(SCRATCH_PREFIX, &self.folder)
    }

    fn publish(&self, built: &Path) -> io::Result<()> {
        let checksum = checksum(built)?;
        fs::rename(built, &self.file)?;
        fs::write(self.folder.join(CHECKSUM), checksum)
    }
}

fn unusable(folder: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::Cache(format!("{}: {cause}", folder.display()))
}

fn checksum(file: &Path) -> io::Result<String> {
    Ok(hex(&Sha256::digest(fs::read(file)?)))
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
