use std::any::Any;
use std::error::Error as StdError;
use std::fmt;

pub(crate) type Cause = Box<dyn StdError + Send + Sync>;

/// Why the container couldn't give a service, start, run or shut down.
///
/// It names the service and the path that led to it, and [`source`](StdError::source) is the error that the service's
/// own code returned. It never shows the value of an environment variable. `Debug` reads like `Display`, so `main`
/// can return it.
pub struct Error(Box<Details>);

struct Details {
    problem: Problem,
    /// What the container was doing.
    action: &'static str,
    /// From the service that was asked for to the one that failed.
    path: Vec<&'static str>,
    others: Vec<Error>,
}

enum Problem {
    /// What the service's code returned.
    Failed(Cause),
    Refused(String),
}

impl Error {
    /// Wraps any error. Use it in a handle that you make by hand.
    pub fn new(source: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        Self::of(Problem::Failed(source.into()))
    }

    /// The id of the service that failed, if one did.
    pub fn service(&self) -> Option<&str> {
        self.0.path.last().copied()
    }

    /// The ids from the service that was asked for to the one that failed.
    pub fn path(&self) -> &[&str] {
        &self.0.path
    }

    /// The further faults of the same call: other variables that are missing, other `shutdown` methods that failed.
    pub fn others(&self) -> &[Error] {
        &self.0.others
    }

    fn of(problem: Problem) -> Self {
        Self(Box::new(Details { problem, action: "build", path: Vec::new(), others: Vec::new() }))
    }

    pub(crate) fn refused(message: impl Into<String>) -> Self {
        Self::of(Problem::Refused(message.into()))
    }

    pub(crate) fn panicked(payload: &(dyn Any + Send)) -> Self {
        let message = payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
        Self::refused(message.map_or("it panicked".to_owned(), |message| format!("it panicked: {message}")))
    }

    pub(crate) fn during(mut self, action: &'static str) -> Self {
        self.0.action = action;
        self
    }

    pub(crate) fn within(mut self, id: &'static str) -> Self {
        self.0.path.insert(0, id);
        self
    }

    /// `Ok` if there is no error, else the first with the others attached.
    pub(crate) fn gather(errors: impl IntoIterator<Item = Self>) -> Result<(), Self> {
        errors.into_iter().reduce(Self::and).map_or(Ok(()), Err)
    }

    pub(crate) fn and(mut self, mut other: Self) -> Self {
        let rest = std::mem::take(&mut other.0.others);
        self.0.others.push(other);
        self.0.others.extend(rest);
        self
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>, with_causes: bool) -> fmt::Result {
        let action = self.0.action;
        if let Some(service) = self.service() {
            write!(f, "cannot {action} `{service}`")?;
            if self.0.path.len() > 1 {
                write!(f, " ({})", self.0.path.join(" -> "))?;
            }
            f.write_str(": ")?;
        }
        match &self.0.problem {
            Problem::Refused(message) => f.write_str(message)?,
            Problem::Failed(cause) => {
                write!(f, "{cause}")?;
                let deeper = std::iter::successors(cause.source(), |&cause| cause.source());
                deeper.filter(|_| with_causes).try_for_each(|cause| write!(f, "\n  caused by: {cause}"))?;
            }
        }
        self.0.others.iter().try_for_each(|other| {
            f.write_str("\n")?;
            other.describe(f, with_causes)
        })
    }
}

/// For a fault that has no caller to be returned to.
pub(crate) fn report(message: &str) {
    // A test harness captures only the macro, which panics if standard error is a broken pipe.
    let _ = std::panic::catch_unwind(|| eprintln!("warning: {message}"));
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(f, false)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(f, true)
    }
}

impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        match &self.0.problem {
            Problem::Failed(cause) => Some(&**cause),
            Problem::Refused(_) => None,
        }
    }
}
