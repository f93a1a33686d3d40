//! Paths with wildcards. Only the text that the user wrote is a pattern, never the folder that it starts from.

use std::path::{Path, PathBuf};

use di_source::{CollectVec, Host, OrderBy, PathKind, PushAll};

const MAX_ALTERNATIVES: usize = 1024;

#[derive(Debug)]
pub struct Pattern {
    /// The part before the first wildcard.
    base: PathBuf,
    /// The same, without links and `..`.
    real_base: PathBuf,
    /// The rest, once for each choice in braces. Empty for a plain path.
    globs: Vec<glob::Pattern>,
}

impl Pattern {
    pub fn new(folder: &Path, text: &str, host: &Host) -> Result<Self, String> {
        let wildcard = text.find(['*', '?', '[', '{']).filter(|_| !host.exists(&folder.join(text)));
        let Some(wildcard) = wildcard else { return Ok(Self::at(folder.join(text), Vec::new(), host)) };
        let (base, rest) = text.split_at(text[..wildcard].rfind('/').map_or(0, |slash| slash + 1));
        let below = |text: &str| if text.ends_with('/') { "**/*" } else { "" };
        let globs = expand_braces(rest)?.into_iter().map(|text| glob::Pattern::new(&format!("{text}{}", below(&text))));
        Ok(Self::at(folder.join(base), globs.try_collect_vec().map_err(|error| error.msg)?, host))
    }

    fn at(base: PathBuf, globs: Vec<glob::Pattern>, host: &Host) -> Self {
        Self { real_base: host.canonical(&base), base, globs }
    }

    pub fn real_base(&self) -> &Path {
        &self.real_base
    }

    pub fn base(&self) -> &Path {
        &self.base
    }

    pub fn is_glob(&self) -> bool {
        !self.globs.is_empty()
    }

    /// Whether the pattern names this file, or a folder above it.
    pub fn covers(&self, file: &Path) -> bool {
        let Ok(relative) = file.strip_prefix(&self.real_base) else { return false };
        !self.is_glob() || relative.ancestors().any(|path| !path.as_os_str().is_empty() && self.matches(path))
    }

    fn matches(&self, relative: &Path) -> bool {
        let options = glob::MatchOptions { require_literal_separator: true, ..glob::MatchOptions::new() };
        self.globs.iter().any(|glob| glob.matches_path_with(relative, options))
    }

    /// How many folders down a match may lie. It saves `*.yaml` a walk through `target/`.
    fn depth(&self) -> usize {
        let of_glob = |glob: &str| if glob.contains("**") { usize::MAX } else { glob.matches('/').count() + 1 };
        self.globs.iter().map(|glob| of_glob(glob.as_str())).max().unwrap_or(usize::MAX)
    }

    /// The files that a glob names, or all below a folder, in order. Hidden ones are left out.
    pub fn files(&self, host: &Host) -> Vec<PathBuf> {
        let listed = host.list(&self.base, self.depth()).into_iter();
        let mut found: Vec<PathBuf> = listed.filter(|it| it.kind != PathKind::Folder).map(|it| it.path).collect_vec();
        if self.is_glob() {
            found.retain(|path| path.strip_prefix(&self.base).is_ok_and(|relative| self.matches(relative)));
            found.order_by(|path| natural_order(path.strip_prefix(&self.base).unwrap_or(path)));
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
    keys.collect_vec()
}

fn expand_braces(text: &str) -> Result<Vec<String>, String> {
    let (mut pending, mut expanded) = (vec![text.to_owned()], Vec::new());
    while let Some(text) = pending.pop() {
        let Some(open) = text.rfind('{') else {
            expanded.push(text);
            continue;
        };
        let (choices, after) = text[open + 1..].split_once('}').ok_or("a `{` is never closed")?;
        pending.push_all(choices.split(',').map(|choice| format!("{}{choice}{after}", &text[..open])));
        if pending.len() + expanded.len() > MAX_ALTERNATIVES {
            return Err(format!("its braces give more than {MAX_ALTERNATIVES} choices"));
        }
    }
    Ok(expanded)
}
