//! The Verilog files of a design: the embedded ones, or a user's.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use crate::file_order::{compilation_order, identifiers, needed_by};
use crate::{Error, tree};

const EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));
const FILE_LIST: &str = "files.f";
const FILE_LIST_HEADING: &str = "// twindimm file list, version 1. Paths start at this folder.\n";

/// A design's Verilog, held in memory so that what is hashed is what is built.
#[derive(Clone, Debug)]
pub struct Sources {
    /// The folder that messages name.
    origin: PathBuf,
    files: Vec<SourceFile>,
}

#[derive(Clone, Debug)]
pub(crate) struct SourceFile {
    /// The path below the sources' folder.
    pub(crate) name: String,
    pub(crate) text: Cow<'static, [u8]>,
}

impl SourceFile {
    fn is_header(&self) -> bool {
        self.name.ends_with(".svh") || self.name.ends_with(".vh")
    }
}

impl Sources {
    /// The project's `rtl/`, as it was when this crate was compiled.
    pub fn embedded() -> Self {
        let files = EMBEDDED.iter().map(|&(name, text)| SourceFile {
            name: name.to_owned(),
            text: text.into(),
        });
        Self::new(Path::new("rtl"), files.collect())
    }

    /// Every `.sv`, `.v`, `.svh`, `.vh` and `.vlt` file below `folder`, except hidden ones.
    pub fn from_dir(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let mut files = Vec::new();
        for name in tree::verilog_files(folder).map_err(Error::at(folder))? {
            let path = folder.join(&name);
            let text = read_text(&path).map_err(Error::at(&path))?.into();
            files.push(SourceFile { name, text });
        }
        if files.iter().all(SourceFile::is_header) {
            let cause = "holds no .sv or .v file; `twindimm rtl DIR` writes a copy to edit";
            return Err(Error::at(folder)(io::Error::other(cause)));
        }
        Ok(Self::new(folder, files))
    }

    fn new(origin: &Path, files: Vec<SourceFile>) -> Self {
        Self {
            origin: origin.to_owned(),
            files: compilation_order(files),
        }
    }

    /// Writes the sources, and `files.f`, which lists them in the order that tools need.
    ///
    /// A file that is already there with other content may be somebody's edit: if there is one,
    /// nothing is written.
    pub fn write_to(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.write_with(folder, &[])
    }

    /// The same, with `others` beside them: each a name and a text. `files.f` leaves those out.
    pub fn write_with(
        &self,
        folder: impl AsRef<Path>,
        others: &[(&str, String)],
    ) -> Result<(), Error> {
        let list = self.file_list();
        let sources = self.files.iter().map(|file| (&*file.name, &*file.text));
        let others = others.iter().map(|(name, text)| (*name, text.as_bytes()));
        let mut missing = Vec::new();
        for (name, text) in sources.chain([(FILE_LIST, list.as_bytes())]).chain(others) {
            let path = folder.as_ref().join(name);
            if !already_holds(&path, text).map_err(Error::at(&path))? {
                missing.push((path, text));
            }
        }
        for (path, text) in missing {
            create_whole(&path, text).map_err(Error::at(&path))?;
        }
        Ok(())
    }

    fn file_list(&self) -> String {
        let line = |argument: String| match argument.contains(' ') {
            true => format!("\"{argument}\"\n"),
            false => format!("{argument}\n"),
        };
        let lines: String = self.arguments("").into_iter().map(line).collect();
        format!("{FILE_LIST_HEADING}{lines}")
    }

    /// What a Verilog tool needs on its command line, with `prefix` before each path.
    pub(crate) fn arguments(&self, prefix: &str) -> Vec<String> {
        let mut include_folders = BTreeSet::new();
        let mut units = Vec::new();
        for file in &self.files {
            if file.is_header() {
                let folder = file.name.rsplit_once('/').map_or(".", |(folder, _)| folder);
                include_folders.insert(format!("+incdir+{prefix}{folder}"));
            } else {
                units.push(format!("{prefix}{}", file.name));
            }
        }
        include_folders.into_iter().chain(units).collect()
    }

    pub(crate) fn files(&self) -> &[SourceFile] {
        &self.files
    }

    pub(crate) fn origin(&self) -> &Path {
        &self.origin
    }

    /// Without the modules and packages that `top` does not use, even through others.
    pub(crate) fn needed_by(&self, top: &str) -> Self {
        Self {
            origin: self.origin.clone(),
            files: needed_by(top, &self.files),
        }
    }

    /// The file that declares `module`, for messages; the folder if that cannot be told.
    pub(crate) fn path_of(&self, module: &str) -> PathBuf {
        let declares = |file: &&SourceFile| {
            let words = identifiers(&file.text);
            words.windows(2).any(|pair| pair == ["module", module])
        };
        let file = self.files.iter().find(declares);
        file.map_or(self.origin.clone(), |file| self.origin.join(&file.name))
    }
}

/// Reads a file, less the byte-order mark that some editors add.
fn read_text(path: &Path) -> io::Result<Vec<u8>> {
    let text = fs::read(path)?;
    if text.contains(&0) {
        return Err(io::Error::other("is UTF-16 or binary; save it as UTF-8"));
    }
    let unmarked = text.strip_prefix("\u{feff}".as_bytes());
    Ok(unmarked.unwrap_or(&text).to_vec())
}

/// Whether `path` exists with exactly `text`. Any other content is an error.
fn already_holds(path: &Path, text: &[u8]) -> io::Result<bool> {
    match fs::read(path) {
        Ok(existing) if existing == text => Ok(true),
        Ok(_) => Err(io::Error::new(
            io::ErrorKind::AlreadyExists,
            "exists with other content, so nothing was written; remove it or use another folder",
        )),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        Err(error) => Err(error),
    }
}

/// Creates a file in one step, since half of one would later pass for an edit.
fn create_whole(path: &Path, text: &[u8]) -> io::Result<()> {
    let folder = path.parent().expect("the path ends in a file name");
    fs::create_dir_all(folder)?;
    let mut file = tempfile::Builder::new()
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder)?;
    file.write_all(text)?;
    file.persist_noclobber(path)?;
    Ok(())
}
