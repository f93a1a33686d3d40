//! Ways of writing Rust that the container must take as they come.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("idioms");
}

use std::fmt::Display;
use std::sync::Arc;

use di_core::Injectable;

pub struct Client(u8, String);

/// Only borrowed by its `build`.
#[derive(Default)]
pub struct Builder(u8);

impl Builder {
    pub fn retries(&mut self, retries: u8) -> &mut Self {
        self.0 = retries;
        self
    }

    pub fn build(&self) -> Result<Client, String> {
        Ok(Client(self.0, "here".to_owned()))
    }
}

impl Client {
    pub fn address(&self) -> &String {
        &self.1
    }

    pub fn preset() -> Self {
        Self(0, "own".to_owned())
    }
}

pub trait Preset {
    fn preset() -> Self;
}

impl Preset for Client {
    fn preset() -> Self {
        Self(0, "trait".to_owned())
    }
}

pub fn bytes() -> Vec<u8> {
    vec![1]
}

pub fn loopback() -> std::net::Ipv4Addr {
    std::net::Ipv4Addr::LOCALHOST
}

pub struct Loose(Option<String>, Vec<u8>, String, i64);

impl Loose {
    pub fn new(name: Option<impl Into<String>>, key: impl AsRef<[u8]>, address: &str, workers: i64) -> Self {
        Self(name.map(Into::into), key.as_ref().to_vec(), address.to_owned(), workers)
    }
}

pub mod ids {
    macro_rules! id {
        ($name:ident) => {
            #[derive(serde::Deserialize)]
            pub struct $name(pub u8);
        };
    }
    id!(TimerId);
}

pub mod globbed {
    use anyhow::*;
    use tokio::time::*;

    use super::ids::*;

    pub struct Timer(pub Duration, pub u8);

    impl Timer {
        pub fn new(period: Duration, id: TimerId) -> anyhow::Result<Self> {
            Ok(Self(period, id.0))
        }
    }
}

/// The index can't see what a macro declares, just as it can't see a foreign alias.
pub mod aliases {
    macro_rules! alias {
        ($name:ident) => {
            pub type $name<T> = Result<T, String>;
        };
    }
    alias!(Fallible);
}

pub struct Aliased(bool);

impl Aliased {
    pub fn new(fails: bool) -> aliases::Fallible<Self> {
        Ok(Self(fails))
    }

    pub fn start(&self) -> aliases::Fallible<()> {
        if self.0 { Err("no start".to_owned()) } else { Ok(()) }
    }
}

pub trait Handler: Send + Sync {
    type Command;

    fn command(&self) -> Self::Command;
}

#[derive(Injectable)]
pub struct Narrow;

impl Handler for Narrow {
    type Command = u8;

    fn command(&self) -> u8 {
        8
    }
}

#[derive(Injectable)]
pub struct Wide;

impl Handler for Wide {
    type Command = u16;

    fn command(&self) -> u16 {
        16
    }
}

#[derive(Injectable)]
pub struct Bus {
    handler: Arc<dyn Handler<Command = u16>>,
    #[di(tagged = "shown")]
    shown: Vec<Arc<dyn Display + Send + Sync>>,
}
