use std::error::Error;
use std::fmt;
use std::iter::successors;

/// What a command returns.
pub type Outcome = Result<(), Failure>;

/// Ends a command with an exit code. `?` makes one of any error or text, which is printed, with the code 1.
pub struct Failure {
    pub(super) code: u8,
    cause: Option<Box<dyn Error + Send + Sync>>,
}

impl Failure {
    /// Ends with this code, and prints nothing.
    pub fn silent(code: u8) -> Self {
        Self { code, cause: None }
    }

    /// The same failure, with another code than 1.
    #[must_use]
    pub fn with_code(self, code: u8) -> Self {
        Self { code, ..self }
    }

    /// The error with its causes, each once: some errors have theirs in their own text.
    pub(super) fn message(&self) -> Option<String> {
        let first: &dyn Error = self.cause.as_deref()?;
        let mut message = first.to_string();
        for cause in successors(first.source(), |cause| (*cause).source()).map(ToString::to_string) {
            if !message.contains(&cause) {
                message = format!("{message}: {cause}");
            }
        }
        Some(message)
    }
}

impl<E: Into<Box<dyn Error + Send + Sync>>> From<E> for Failure {
    fn from(cause: E) -> Self {
        Self { code: 1, cause: Some(cause.into()) }
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Failure").field("code", &self.code).field("message", &self.message()).finish()
    }
}
