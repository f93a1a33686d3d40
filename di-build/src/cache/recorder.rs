//! Notes each question that a run asks of the disk and the environment, with its answer.

use std::any::Any;
use std::cell::{Ref, RefCell};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use di_source::{Diagnostic, Host, KeyMap, Listed, PathKind, Source, System};

use crate::disk::Disk;

/// One call of a [`System`], besides the path or the name that it is about.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Question {
    Read { name: String },
    Kind,
    Canonical,
    List { depth: usize },
    Variable,
}

impl Question {
    /// Its kind and its detail, as they are stored.
    pub fn encode(&self) -> [String; 2] {
        let (kind, detail) = match self {
            Self::Read { name } => ("read", name.clone()),
            Self::Kind => ("kind", String::new()),
            Self::Canonical => ("canonical", String::new()),
            Self::List { depth } => ("list", depth.to_string()),
            Self::Variable => ("variable", String::new()),
        };
        [kind.to_owned(), detail]
    }

    pub fn decode(kind: &str, detail: String) -> Option<Self> {
        Some(match kind {
            "read" => Self::Read { name: detail },
            "kind" => Self::Kind,
            "canonical" => Self::Canonical,
            "list" => Self::List { depth: detail.parse().ok()? },
            "variable" => Self::Variable,
            _ => return None,
        })
    }

    /// Asks it again, unless this run has done so.
    pub fn ask(&self, subject: &str, recorder: Option<&Recorder>) -> Answer {
        if let Some(answer) = recorder.and_then(|it| it.answers().get(&(self.clone(), subject.into())).cloned()) {
            return answer;
        }
        let path = Path::new(subject);
        match self {
            Self::Read { name } => Answer::of_reading(&Disk.read(path, name)),
            Self::Kind => Answer::of(&Disk.kind(path)),
            Self::Canonical => Answer::of(&Disk.canonical(path)),
            Self::List { depth } => Answer::of(&Disk.list(path, *depth)),
            Self::Variable => Answer::of(&Disk.variable(subject)),
        }
    }
}

#[derive(Clone)]
pub enum Answer {
    File(Source),
    /// Anything else, written out so that two can be compared.
    Fact(String),
}

impl Answer {
    fn of(fact: &dyn std::fmt::Debug) -> Self {
        Self::Fact(format!("{fact:?}"))
    }

    fn of_reading(read: &Result<Source, Diagnostic>) -> Self {
        match read {
            Ok(source) => Self::File(source.clone()),
            Err(fault) => Self::of(fault),
        }
    }

    pub fn text(&self) -> &str {
        match self {
            Self::File(source) => source.text(),
            Self::Fact(fact) => fact,
        }
    }
}

/// The [`Disk`], with a record of the first answer to each question.
#[derive(Default)]
pub struct Recorder(RefCell<KeyMap<(Question, OsString), Answer>>);

impl Recorder {
    pub fn behind(host: &Host) -> Option<&Self> {
        (&**host as &dyn Any).downcast_ref()
    }

    pub fn answers(&self) -> Ref<'_, KeyMap<(Question, OsString), Answer>> {
        self.0.borrow()
    }

    fn note(&self, question: Question, subject: &Path, answer: &dyn Fn() -> Answer) {
        self.0.borrow_mut().entry((question, subject.into())).or_insert_with(answer);
    }
}

impl System for Recorder {
    fn read(&self, path: &Path, name: &str) -> Result<Source, Diagnostic> {
        let read = Disk.read(path, name);
        self.note(Question::Read { name: name.to_owned() }, path, &|| Answer::of_reading(&read));
        read
    }

    fn kind(&self, path: &Path) -> PathKind {
        let kind = Disk.kind(path);
        self.note(Question::Kind, path, &|| Answer::of(&kind));
        kind
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        let canonical = Disk.canonical(path);
        self.note(Question::Canonical, path, &|| Answer::of(&canonical));
        canonical
    }

    fn list(&self, folder: &Path, depth: usize) -> Vec<Listed> {
        let listed = Disk.list(folder, depth);
        self.note(Question::List { depth }, folder, &|| Answer::of(&listed));
        listed
    }

    fn variable(&self, name: &str) -> Option<String> {
        let value = Disk.variable(name);
        self.note(Question::Variable, Path::new(name), &|| Answer::of(&value));
        value
    }
}
