pub mod discretion;
mod remedy;
mod render;

use std::fmt;

pub use remedy::{DiagnosticExt, Given, Remedy};

use crate::{Origin, OriginExt, codes, suggest};

/// Whether a [`Diagnostic`] stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The result can't be used.
    Error,
    /// The result can be used, but probably isn't what was meant.
    Warning,
}

/// A place that a [`Diagnostic`] underlines, with a few words about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    origin: Origin,
    text: String,
}

impl Label {
    /// The underlined place.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The words beside it.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// One fault: a code, a message, the places involved and ways out. It displays as rustc's messages do.
///
/// ```
/// use di_config::{Diagnostic, Source};
///
/// let file = Source::new("routes.yaml", "home: /\nindex: /\n");
/// let fault = Diagnostic::error("duplicate-route", "two routes have the path `/`")
///     .at(&file.origin(15..16), "used again here")
///     .also(&file.origin(6..7), "first used here")
///     .help("give one of them another path");
/// assert!(fault.to_string().contains("routes.yaml:2:8"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone)]
struct Parts {
    severity: Severity,
    code: &'static str,
    message: String,
    labels: Vec<Label>,
    notes: Vec<String>,
    helps: Vec<String>,
    remedies: Vec<Remedy>,
    harmless: Harmless,
}

/// What may be shown even if the file holds a secret. Text that isn't marked so is taken to quote the file.
#[derive(Clone, Copy, Default)]
struct Harmless {
    message: bool,
    first_help: bool,
}

impl Diagnostic {
    /// Starts an error. Codes that start with `DI` are this project's; any other text is yours to use.
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message.into())
    }

    /// Starts a warning.
    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message.into())
    }

    fn new(severity: Severity, code: &'static str, message: String) -> Self {
        let message = clipped(message);
        Self(Box::new(Parts {
            severity,
            code,
            message,
            labels: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
            remedies: Vec::new(),
            harmless: Harmless::default(),
        }))
    }

    /// Underlines the fault itself. An unknown place is left out.
    pub fn at(self, origin: &Origin, text: impl Into<String>) -> Self {
        self.insert_label(0, origin, text.into())
    }

    /// Underlines a related place, unless it is unknown or underlined already.
    pub fn also(self, origin: &Origin, text: impl Into<String>) -> Self {
        if self.labels().iter().any(|label| label.origin == *origin) {
            return self;
        }
        let last = self.labels().len();
        self.insert_label(last, origin, text.into())
    }

    fn insert_label(mut self, position: usize, origin: &Origin, text: String) -> Self {
        if origin.is_known() {
            self.0.labels.insert(position, Label { origin: origin.clone(), text: clipped(text) });
        }
        self
    }

    /// Adds a fact that explains the fault.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.0.notes.push(clipped(text.into()));
        self
    }

    /// Adds a way out.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.0.helps.push(clipped(text.into()));
        self
    }

    /// Starts a syntax error whose message quotes nothing of the file.
    pub(crate) fn harmless_syntax_error(message: impl Into<String>) -> Self {
        Self::error(codes::SYNTAX, message).harmless_if(true)
    }

    /// Says whether the message may be shown for a file that holds a secret.
    pub(crate) fn harmless_if(mut self, is_harmless: bool) -> Self {
        self.0.harmless.message = is_harmless;
        self
    }

    /// Adds a way out that may be shown for a file that holds a secret.
    pub(crate) fn harmless_help(mut self, text: impl Into<String>) -> Self {
        self.0.harmless.first_help |= self.0.helps.is_empty();
        self.help(text)
    }

    /// Suggests the known name that is nearest to a wrong one, or gives the other advice if none is near. An editor
    /// offers the suggestion as a quick fix, if the fault's place has the wrong name.
    pub fn suggest<S: AsRef<str>>(
        self,
        wrong: &str,
        known: impl IntoIterator<Item = S>,
        otherwise: impl Into<String>,
    ) -> Self {
        match suggest::nearest(wrong, known) {
            Some(name) => self.help(format!("did you mean `{}`?", name.as_ref())).replacing(wrong, name.as_ref()),
            None => self.help(otherwise),
        }
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The code that names this kind of fault.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// The headline.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The underlined places. The first is the fault itself.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// The explaining facts.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// The ways out.
    pub fn helps(&self) -> &[String] {
        &self.0.helps
    }
}

/// Whether a piece of a file is only a sign or two, such as `<`. A message that quotes it is still harmless.
pub fn is_sign(piece: &str) -> bool {
    piece.len() <= 2 && !piece.contains(|c: char| c.is_alphanumeric() || c == '`')
}

/// Messages quote names from files, which may be of any length.
fn clipped(text: String) -> String {
    const LONGEST: usize = 1000;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

// Users can't see `remedies` or `harmless`, so neither `==` nor `Debug` shows those.
impl PartialEq for Parts {
    fn eq(&self, other: &Self) -> bool {
        let Self { severity, code, message, labels, notes, helps, remedies: _, harmless: _ } = self;
        (severity, code, message, labels, notes, helps)
            == (&other.severity, &other.code, &other.message, &other.labels, &other.notes, &other.helps)
    }
}

impl Eq for Parts {}

impl fmt::Debug for Parts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parts")
            .field("severity", &self.severity)
            .field("code", &self.code)
            .field("message", &self.message)
            .field("labels", &self.labels)
            .field("notes", &self.notes)
            .field("helps", &self.helps)
            .finish()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render::render(self))
    }
}

impl std::error::Error for Diagnostic {}
