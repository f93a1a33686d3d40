//! Types that were written with no container in mind.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("plain");
}

use std::collections::BTreeMap;
use std::str::FromStr;
use std::sync::Arc;

use di_core::Locator;

pub trait Health: Send + Sync {
    fn name(&self) -> String;
}

pub struct Database {
    pub url: String,
    pub(crate) size: u8,
}

pub struct Disk(pub String);

#[derive(derive_new::new)]
pub struct Cache {
    database: Arc<Database>,
    #[new(value = "60")]
    seconds: u32,
    #[new(default)]
    hits: u64,
    #[new(into)]
    prefix: String,
}

#[derive(derive_more::Constructor)]
pub struct Retrying {
    inner: Arc<dyn Health>,
    times: u8,
}

/// It has the trait that it collects.
pub struct Overall {
    pub all: Vec<Arc<dyn Health>>,
}

pub struct Status {
    pub by_id: BTreeMap<String, Arc<dyn Health>>,
    pub lazily: Locator<dyn Health>,
}

impl Health for Database {
    fn name(&self) -> String {
        format!("{} x{}", self.url, self.size)
    }
}

impl Health for Disk {
    fn name(&self) -> String {
        self.0.clone()
    }
}

impl Health for Cache {
    fn name(&self) -> String {
        format!("{} {} {}", self.prefix, self.seconds, self.hits)
    }
}

impl Health for Retrying {
    fn name(&self) -> String {
        format!("{} times {}", self.times, self.inner.name())
    }
}

impl Health for Overall {
    fn name(&self) -> String {
        self.all.iter().map(|check| check.name()).collect::<Vec<_>>().join(", ")
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Colour(u32);

impl FromStr for Colour {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let digits = text.strip_prefix('#').ok_or("a colour starts with #")?;
        u32::from_str_radix(digits, 16).map(Self).map_err(|error| error.to_string())
    }
}

pub struct Theme {
    pub ink: Colour,
    pub paper: Colour,
    pub accent: Option<Colour>,
    pub stripes: Vec<Colour>,
}

pub struct Client(String);

/// It goes on borrowing a variable's text until `build`.
pub struct ClientBuilder<'a>(&'a str);

pub fn client(url: &str) -> ClientBuilder<'_> {
    ClientBuilder(url)
}

impl ClientBuilder<'_> {
    pub fn build(self) -> Client {
        Client(self.0.to_owned())
    }
}
