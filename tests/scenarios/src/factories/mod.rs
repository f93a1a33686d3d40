//! Functions that are marked as factories.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("factories");
}

use std::sync::Arc;

use di_core::{Injectable, factory};

use crate::journal;

pub struct Pool(String);

impl Pool {
    fn close(&self) {
        journal::note(format!("close {}", self.0));
    }
}

#[factory(eager, shutdown = "close")]
async fn pool(#[di(value = "%env(DATABASE_URL)%")] url: &str) -> std::io::Result<Pool> {
    tokio::task::yield_now().await;
    journal::note(format!("open {url}"));
    if url.is_empty() { Err(std::io::Error::other("no address")) } else { Ok(Pool(url.to_owned())) }
}

pub trait Clock: Send + Sync {
    fn now(&self) -> u32;
}

pub struct Fixed(u32);

impl Clock for Fixed {
    fn now(&self) -> u32 {
        self.0
    }
}

impl Fixed {
    /// Not `new`, and not the only function that returns one.
    #[di_core::factory(provides = dyn Clock)]
    pub fn at(#[di(value = "%start%")] hour: u32) -> Self {
        Self(hour)
    }

    pub fn midnight() -> Self {
        Self(0)
    }
}

pub trait Greeter: Send + Sync {
    fn greet(&self) -> String;
}

struct Polite(Arc<dyn Clock>);

impl Greeter for Polite {
    fn greet(&self) -> String {
        format!("good {} o'clock", self.0.now())
    }
}

/// The type behind the trait has no name outside this function.
#[factory]
fn greeter(clock: Arc<dyn Clock>) -> Arc<dyn Greeter> {
    Arc::new(Polite(clock))
}

#[factory(decorates = "dyn Greeter")]
fn politer(inner: &dyn Greeter) -> Arc<dyn Greeter> {
    struct Sir(String);

    impl Greeter for Sir {
        fn greet(&self) -> String {
            format!("{}, sir", self.0)
        }
    }
    Arc::new(Sir(inner.greet()))
}

pub struct Word(String);

#[factory(id = "word.first", tag("word", priority = 2))]
fn first() -> Word {
    Word("first".to_owned())
}

#[factory(id = "word.second", tag("word", priority = 5))]
fn second(#[di(service = "word.first")] before: &Word) -> Word {
    Word(format!("after {}", before.0))
}

pub struct Sentence(String);

#[factory(public)]
fn sentence(#[di(tagged = "word")] words: Vec<Arc<Word>>, absent: Option<Arc<Unregistered>>) -> Sentence {
    assert!(absent.is_none());
    Sentence(words.iter().map(|word| word.0.as_str()).collect::<Vec<_>>().join(", "))
}

pub struct Unregistered;

pub struct Limit(u32);

/// The file gives the argument.
#[factory]
fn limit(most: u32) -> Limit {
    Limit(most)
}

#[factory(decorates = "Limit")]
fn doubled(inner: Limit) -> Limit {
    Limit(inner.0 * 2)
}

#[derive(Injectable)]
#[di(public)]
pub struct App {
    pool: Arc<Pool>,
    greeter: Arc<dyn Greeter>,
    limit: Arc<Limit>,
}
