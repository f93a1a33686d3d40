//! Errors and warnings, as data and as text.

use crate::json::{objects, words};

objects! {
    /// An error or a warning.
    pub struct Diagnostic {
        /// Whether it fails the build.
        pub severity: Severity,
        /// The code that `cargo di explain` takes.
        pub code: String,
        /// What is wrong.
        pub message: String,
        /// The places that it points at.
        pub labels: Vec<Label>,
        /// Facts that explain it.
        pub notes: Vec<String>,
        /// Ways to fix it.
        pub helps: Vec<String>,
        /// The whole diagnostic as a build shows it, with excerpts of the files.
        pub rendered: String,
        /// Changes that would each put it right. The tool turns them into edits.
        #[serde(skip_serializing)]
        pub remedies: Vec<Remedy>,
    }

    /// A change at the first label of a diagnostic.
    pub struct Remedy {
        /// What the other fields mean.
        pub kind: RemedyKind,
        /// The wrong text, the alias's id, or the name of the parameter.
        pub subject: String,
        /// The right text, the alias's target, or the argument.
        pub text: String,
        /// Of the parameter, from 0.
        pub position: usize,
    }

    /// A marked part of one line. Labels sort by their place.
    #[cfg_attr(feature = "derive", derive(Eq, PartialOrd, Ord))]
    pub struct Label {
        /// The file's name, as a build shows it.
        pub file: String,
        /// The line, from 1.
        pub line: usize,
        /// The first marked column, in characters from 1.
        pub column: usize,
        /// The column after the last marked one.
        pub end_column: usize,
        /// What is said of the place. It may be empty.
        pub text: String,
    }

    /// Something that was looked at, such as a service that may be unused.
    ///
    /// Another environment may use what this one doesn't, so the tool warns only if no environment clears the subject.
    pub struct Lint {
        /// What was looked at, such as `service mailer`. It is the same in every environment.
        pub subject: String,
        /// `None` if all is well with the subject here.
        pub warning: Option<Diagnostic>,
    }
}

words! {
    /// What a [`Remedy`] does.
    pub enum RemedyKind {
        /// It corrects a text.
        Replace as "replace",
        /// It adds an alias.
        Alias as "alias",
        /// It passes text to a parameter.
        Text as "text",
        /// It passes a service to a parameter.
        Service as "service",
        /// It passes the services with a tag to a parameter.
        Tagged as "tagged",
    }
}

words! {
    /// How grave a diagnostic is. Warnings sort before errors.
    #[cfg_attr(feature = "derive", derive(PartialOrd, Ord))]
    pub enum Severity {
        /// The build goes on.
        Warning as "warning",
        /// The build fails.
        Error as "error",
    }
}
