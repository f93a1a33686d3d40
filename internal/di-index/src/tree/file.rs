//! A file of Rust, and the way from a span to its origin.

use std::path::PathBuf;

use di_source::{Diagnostic, Origin, Source};
use proc_macro2::Span;

use crate::codes;
use crate::skeleton::Skeleton;

pub struct SourceFile {
    pub path: PathBuf,
    pub source: Source,
    pub skeleton: Skeleton,
}

impl SourceFile {
    pub fn new(path: PathBuf, source: Source) -> Self {
        Self { skeleton: Skeleton::of(source.text()), path, source }
    }

    /// The origin of a span of the skeleton.
    pub fn origin(&self, span: Span) -> Origin {
        self.source.origin(self.skeleton.in_source(span.byte_range()))
    }

    /// The origin of a span of text that was parsed on its own, and starts at `offset` in the source.
    pub fn origin_from(&self, offset: usize, span: Span) -> Origin {
        let range = span.byte_range();
        self.source.origin(offset + range.start..offset + range.end)
    }
}

pub fn unreadable(problem: &str, origin: &Origin) -> Diagnostic {
    let fault = Diagnostic::error(codes::UNREADABLE_SOURCE, "the wiring can't be checked until the source is fixed");
    fault.at(origin, problem).help("see rustc's own error for this place")
}
