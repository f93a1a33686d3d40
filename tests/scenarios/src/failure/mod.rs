//! Constructors and calls that fail, with any kind of error.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("failure");
}

use std::error::Error;
use std::sync::Arc;
use std::{fmt, io};

use crate::journal;

type Outcome<T = Part> = Result<T, String>;

#[derive(Debug, Default)]
pub struct Part;

#[derive(Debug)]
pub struct NotSend(std::rc::Rc<()>, io::Error);

impl fmt::Display for NotSend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("outer")
    }
}

impl Error for NotSend {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.1)
    }
}

#[derive(Debug)]
pub struct OnlyDebug(u8);

pub struct Mute;

fn is_first(attempt: &str) -> bool {
    journal::note(attempt);
    journal::count(attempt) == 1
}

impl Part {
    pub fn new(_: Arc<Part>) -> Self {
        Self
    }

    pub fn flaky() -> io::Result<Self> {
        if is_first("flaky") { Err(io::Error::new(io::ErrorKind::TimedOut, "no answer")) } else { Ok(Self) }
    }

    pub fn panicky() -> Self {
        assert!(!is_first("panicky"));
        Self
    }

    pub fn fallible_panicky() -> Outcome<Arc<Self>> {
        Ok(Arc::new(Self::panicky()))
    }

    pub fn with_anyhow() -> anyhow::Result<Self> {
        Err(anyhow::anyhow!("inner").context("outer"))
    }

    pub fn with_text() -> Outcome {
        Err("text".to_owned())
    }

    pub fn with_local_box() -> Result<Self, Box<dyn Error>> {
        Ok(Self::with_rc()?)
    }

    pub fn with_rc() -> Result<Self, NotSend> {
        Err(NotSend(std::rc::Rc::new(()), io::Error::other("inner")))
    }

    pub fn with_debug() -> Result<Self, OnlyDebug> {
        Err(OnlyDebug(3))
    }

    pub fn with_mute() -> Result<Self, Mute> {
        Err(Mute)
    }

    pub fn checked(self) -> Outcome<Self> {
        Ok(self)
    }

    pub fn refuse(&mut self) -> fmt::Result {
        Err(fmt::Error)
    }
}
