//! Paths with wildcards. Only the text that the user wrote is a pattern, never the folder that it starts from.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::files::canonical;

const MAX_ALTERNATIVES: usize = 1024;

pub struct Pattern {
    /// The part before the first wildcard.
    base: PathBuf,
    /// The rest, once for each choice in braces. Empty for a plain path.
    globs: Vec<glob::Pattern>,
}

impl Pattern {
    pub fn new(folder: &Path, text: &str) -> Result<Self, String> {
        let wildcard = text.find(['*', '?', '[', '{']).filter(|_| !folder.join(text).exists());
        let Some(wildcard) = wildcard else { return Ok(Self { base: folder.join(text), globs: Vec::new() }) };
        let (base, rest) = text.split_at(text[..wildcard].rfind('/').map_or(0, |slash| slash + 1));
        let below = |text: &str| if text.ends_with('/') { "**/*" } else { "" };
        let globs = expand_braces(rest)?.into_iter().map(|text| glob::Pattern::new(&format!("{text}{}", below(&text))));
        Ok(Self { base: folder.join(base), globs: globs.collect::<Result<_, _>>().map_err(|error| error.msg)? })
    }

    pub fn base(&self) -> &Path {
        &self.base
    }

    pub fn is_glob(&self) -> bool {
        !self.globs.is_empty()
    }

    /// Whether the pattern names this file, or a folder above it.
    pub fn covers(&self, file: &Path) -> bool {
        let Ok(relative) = file.strip_prefix(canonical(&self.base)) else { return false };
        !self.is_glob() || relative.ancestors().any(|path| !path.as_os_str().is_empty() && self.matches(path))
    }

    fn matches(&self, relative: &Path) -> bool {
        let options = glob::MatchOptions { require_literal_separator: true, ..glob::MatchOptions::new() };
        self.globs.iter().any(|glob| glob.matches_path_with(relative, options))
    }

    /// Whether a match may lie more than this many folders down. It saves `*.yaml` a walk through `target/`.
    fn reaches_below(&self, depth: usize) -> bool {
        let reaches = |glob: &str| glob.contains("**") || glob.matches('/').count() > depth;
        !self.is_glob() || self.globs.iter().any(|glob| reaches(glob.as_str()))
    }

    /// The files that a glob names, or all below a folder, in order. Hidden ones are left out.
    pub fn files(&self) -> Vec<PathBuf> {
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![(self.base.clone(), 0)], HashSet::new());
        while let Some((folder, depth)) = pending.pop() {
            for entry in folder.read_dir().into_iter().flatten().flatten() {
                let path = entry.path();
                if entry.file_name().as_encoded_bytes().starts_with(b".") {
                    continue;
                }
                if !path.is_dir() {
                    found.push(path);
                } else if self.reaches_below(depth) && seen.insert(canonical(&path)) {
                    pending.push((path, depth + 1));
                }
            }
        }
        found.retain(|path| {
            !self.is_glob() || path.strip_prefix(&self.base).is_ok_and(|relative| self.matches(relative))
        });
        // Comparing paths is slow unoptimized. With the least byte as its separator, text sorts as they do.
        let separated = |byte: &u8| if std::path::is_separator(char::from(*byte)) { 0 } else { *byte };
        found.sort_by_cached_key(|path| path.as_os_str().as_encoded_bytes().iter().map(separated).collect::<Vec<_>>());
        if self.is_glob() {
            found.sort_by_cached_key(|path| natural_order(path.strip_prefix(&self.base).unwrap_or(path)));
        }
        found
    }
}

/// Puts `2.yaml` before `10.yaml`, as Symfony's globs do. A number with a leading zero goes digit by digit.
fn natural_order(path: &Path) -> Vec<(u8, usize, Vec<u8>)> {
    let runs = path.as_os_str().as_encoded_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    let keys = runs.map(|run| match run[0] {
        b'1'..=b'9' => (b'1', run.len(), run.to_vec()),
        first => (first, 0, run.to_vec()),
    });
    keys.collect()
}

fn expand_braces(text: &str) -> Result<Vec<String>, String> {
    let (mut pending, mut expanded) = (vec![text.to_owned()], Vec::new());
    while let Some(text) = pending.pop() {
        let Some(open) = text.rfind('{') else {
            expanded.push(text);
            continue;
        };
        let (choices, after) = text[open + 1..].split_once('}').ok_or("a `{` is never closed")?;
        pending.extend(choices.split(',').map(|choice| format!("{}{choice}{after}", &text[..open])));
        if pending.len() + expanded.len() > MAX_ALTERNATIVES {
            return Err(format!("its braces give more than {MAX_ALTERNATIVES} choices"));
        }
    }
    Ok(expanded)
}
