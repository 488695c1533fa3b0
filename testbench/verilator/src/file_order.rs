//! Orders files so that each package is compiled before its users.

use crate::sources::SourceFile;

/// Verilator's configuration files, then the packages, each after those it uses, then the rest.
/// Files that need no other order keep the one given.
pub(crate) fn compilation_order(files: Vec<SourceFile>) -> Vec<SourceFile> {
    let mut ordered = Vec::new();
    let mut waiting = Vec::new();
    let mut modules = Vec::new();
    for file in files {
        if file.name.ends_with(".vlt") {
            ordered.push(file);
        } else if let Some(package) = Package::declared_in(&file) {
            waiting.push((package, file));
        } else {
            modules.push(file);
        }
    }
    while !waiting.is_empty() {
        let is_ready = |package: &Package| !waiting.iter().any(|(other, _)| package.uses(other));
        // Packages that use each other have no right order; Verilator will say so.
        let next = waiting.iter().position(|(package, _)| is_ready(package));
        ordered.push(waiting.remove(next.unwrap_or(0)).1);
    }
    ordered.extend(modules);
    ordered
}

struct Package {
    name: String,
    identifiers: Vec<String>,
}

impl Package {
    fn declared_in(file: &SourceFile) -> Option<Self> {
        let identifiers = identifiers(&file.text);
        let keyword = identifiers.iter().position(|word| word == "package")?;
        let name = identifiers.get(keyword + 1)?.clone();
        Some(Self { name, identifiers })
    }

    fn uses(&self, other: &Self) -> bool {
        self.name != other.name && self.identifiers.contains(&other.name)
    }
}

/// The words of some Verilog, outside its comments and strings.
pub(crate) fn identifiers(text: &[u8]) -> Vec<String> {
    const SKIPPED: [(&str, &str); 3] = [("//", "\n"), ("/*", "*/"), ("\"", "\"")];
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';

    let text = String::from_utf8_lossy(text)
        .replace("\\\\", "")
        .replace("\\\"", "");
    let mut rest = text.as_str();
    let mut words = Vec::new();
    while let Some(first) = rest.chars().next() {
        if let Some((open, close)) = SKIPPED.iter().find(|(open, _)| rest.starts_with(open)) {
            let closed = rest[open.len()..].split_once(close);
            rest = closed.map_or("", |(_, after)| after);
        } else if is_word(first) {
            let (word, after) = rest.split_at(rest.find(|c| !is_word(c)).unwrap_or(rest.len()));
            words.push(word.to_owned());
            rest = after;
        } else {
            rest = &rest[first.len_utf8()..];
        }
    }
    words
}
