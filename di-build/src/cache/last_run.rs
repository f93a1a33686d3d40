//! Reuses a whole run of `di_build::compile` if only comments and function bodies have changed since.

use std::collections::HashMap;
use std::panic::Location;
use std::path::{Path, PathBuf};

use di_config::__private::offset_of;
use di_config::Source;

use super::Shelf;
use crate::emit::{self, Place};
use crate::files::{Files, listing};
use crate::index::Skeleton;
use crate::script::{self, Output};
use crate::{Compiled, DEFAULT_CONTAINER};

/// The start of each variable's name that a run may read.
const VARIABLES: [&str; 5] = ["CARGO_CFG_", "CARGO_FEATURE_", "CARGO_MANIFEST_DIR", "DI_ENV", "PROFILE"];

/// On the shelf are the draft and the warnings, and then records of four texts: a kind, and three fields.
pub struct LastRun(Shelf);

/// A source file whose skeleton is as it was.
struct Edited {
    source: Source,
    before: Skeleton,
    now: Skeleton,
}

impl LastRun {
    #[track_caller]
    pub fn of(service_file: &Path) -> Self {
        let is_read = |name: &str| VARIABLES.iter().any(|start| name.starts_with(start));
        let mut variables: Vec<_> =
            std::env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_read)).collect();
        variables.sort();
        Self(Shelf::new(DEFAULT_CONTAINER, "run", format!("{service_file:?} {} {variables:?}", Location::caller())))
    }

    pub fn store(&self, files: &Files, compiled: &Compiled) {
        let Some(seen) = files.seen() else { return };
        let text = |path: &Path| path.to_str().map(str::to_owned);
        let record = |kind: &str, first: Option<String>, second: &str, third: &str| {
            Some([kind.to_owned(), first?, second.to_owned(), third.to_owned()])
        };
        let watched = files.watched().into_iter().map(|path| record("watched", text(&path), "", ""));
        let folders =
            seen.folders.iter().map(|((path, is_deep), it)| record("folder", text(path), &is_deep.to_string(), it));
        let sources = seen.files.iter().map(|(path, source)| match source {
            Some(source) => record("file", text(path), source.name(), source.text()),
            None => record("unreadable", text(path), "", ""),
        });
        let places = compiled.draft.places.iter().map(|place| {
            let offset = offset_of(&place.origin).map(|offset| offset.to_string()).unwrap_or_default();
            let kind = if place.has_column { "column" } else { "line" };
            record(kind, Some(place.text()), place.origin.file().unwrap_or_default(), &offset)
        });
        let records: Option<Vec<_>> = watched.chain(folders).chain(sources).chain(places).collect();
        if let Some(records) = records {
            let (warnings, fields) = (script::warnings(compiled), records.iter().flatten().map(String::as_str));
            self.0.put([compiled.draft.text.as_str(), &warnings].into_iter().chain(fields));
        }
    }

    pub fn reuse(&self) -> Option<Output> {
        let mut texts = self.0.take()?;
        let (draft, warnings) = (texts.next()?, texts.next()?);
        let (mut watched, mut edited, mut places) = (Vec::new(), HashMap::new(), Vec::new());
        while let Some(kind) = texts.next() {
            let (first, second, third) = (texts.next()?, texts.next()?, texts.next()?);
            match kind.as_str() {
                "watched" => watched.push(PathBuf::from(first)),
                "folder" if listing(first.as_ref(), second == "true") == third => {}
                "unreadable" if Source::read(first.as_ref(), "").is_err() => {}
                "file" => {
                    let source = Source::read(first.as_ref(), &second).ok()?;
                    if source.text() != third {
                        // A warning quotes its lines.
                        let may_differ = first.ends_with(".rs") && !warnings.contains(&second);
                        edited.insert(second, Edited::new(&third, source).filter(|_| may_differ)?);
                    }
                }
                "line" | "column" => places.push(match edited.get(&second) {
                    Some(file) => file.moved(third.parse().ok()?, kind == "column")?.text(),
                    None => first,
                }),
                _ => return None,
            }
        }
        Some(Output { watched, warnings, code: emit::fill(&draft, &places), errors: String::new() })
    }
}

impl Edited {
    fn new(old: &str, source: Source) -> Option<Self> {
        let (before, now) = (Skeleton::of(old), Skeleton::of(source.text()));
        before.is_like(old, &now, source.text()).then_some(Self { source, before, now })
    }

    fn moved(&self, old_offset: usize, has_column: bool) -> Option<Place> {
        let offset = self.before.offset_of(old_offset)?;
        Some(Place { origin: self.source.origin(self.now.in_source(offset..offset)), has_column })
    }
}
