//! One version of one file.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::{Outline, Text, rust, xml, yaml};

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Yaml,
    Json,
    Xml,
    Rust,
    Other,
}

impl Language {
    pub fn of(path: &Path) -> Self {
        match path.extension().and_then(|it| it.to_str()).map(str::to_ascii_lowercase).as_deref() {
            Some("yaml" | "yml") => Self::Yaml,
            Some("json") => Self::Json,
            Some("xml") => Self::Xml,
            Some("rs") => Self::Rust,
            _ => Self::Other,
        }
    }

    pub fn is_of_service_files(self) -> bool {
        matches!(self, Self::Yaml | Self::Json | Self::Xml)
    }

    pub fn outline(self, text: &str) -> Outline {
        match self {
            Self::Yaml | Self::Json => yaml::outline(text, self),
            Self::Xml => xml::outline(text),
            Self::Rust => rust::outline(text),
            Self::Other => Outline::default(),
        }
    }

    /// A text as a key or a value within braces.
    pub fn flow_scalar(self, text: &str) -> String {
        match self {
            Self::Json => serde_json::Value::from(text).to_string(),
            _ => super::scalar::plain_or_quoted(text, true),
        }
    }
}

pub struct File {
    /// Canonical.
    pub path: PathBuf,
    pub language: Language,
    pub text: Text,
    outline: OnceLock<Outline>,
    is_broken: OnceLock<bool>,
}

impl File {
    pub fn new(path: PathBuf, content: String) -> Self {
        Self {
            language: Language::of(&path),
            path,
            text: Text::new(content),
            outline: OnceLock::new(),
            is_broken: OnceLock::new(),
        }
    }

    /// Decoded as the build does it.
    pub fn read(path: &Path) -> Option<Self> {
        let source = path.is_file().then(|| di_source::Source::read(path, "").ok())??;
        Some(Self::new(path.to_owned(), source.text().to_owned()))
    }

    /// Whether it is Rust that doesn't parse. The first call leaves memory behind until its thread ends.
    pub fn is_broken(&self) -> bool {
        *self.is_broken.get_or_init(|| self.language == Language::Rust && di_index::has_syntax_fault(&self.text))
    }

    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| self.language.outline(&self.text))
    }
}
