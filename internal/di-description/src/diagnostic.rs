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
    /// How grave a diagnostic is. Warnings sort before errors.
    #[cfg_attr(feature = "derive", derive(PartialOrd, Ord))]
    pub enum Severity {
        /// The build goes on.
        Warning as "warning",
        /// The build fails.
        Error as "error",
    }
}
