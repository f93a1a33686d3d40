//! Settings that `build()` loads: paths, sections by type, and a choice.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("settings");
}

use std::collections::BTreeMap;
use std::net::{AddrParseError, SocketAddr};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use di_config::{Config, Secret};
use di_core::{Injectable, Lazy};

#[derive(Config)]
pub struct Settings {
    #[config(env = "S_DATABASE_URL")]
    database_url: Secret<String>,
    #[config(default = "memory")]
    store: Kind,
    mail: Mail,
    limits: Limits,
    tls: Option<Tls>,
    #[config(default = "127.0.0.1:80", rename = "bind")]
    address: String,
}

#[derive(Config, Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Memory,
    Postgres,
    #[config(rename = "tape")]
    Archive,
}

#[derive(Config, Clone)]
pub struct Mail {
    host: String,
    #[config(default = 25, min = 1)]
    port: u16,
    #[config(default = "90s")]
    timeout: Duration,
    copies: Vec<String>,
}

/// Not `Clone`.
#[derive(Config)]
pub struct Limits {
    per_route: BTreeMap<String, u32>,
}

#[derive(Config)]
pub struct Tls {
    key: PathBuf,
}

/// A second settings service, from its attribute alone.
#[derive(Config, Injectable)]
#[di(settings(env_prefix = "S_LOOK"))]
pub struct Look {
    #[config(default = "plain")]
    theme: String,
}

pub struct Address(SocketAddr);

impl FromStr for Address {
    type Err = AddrParseError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self)
    }
}

pub struct Smtp(String, u16, Duration, Vec<String>);

impl Smtp {
    pub fn new(host: &str, port: u16, timeout: Duration, copies: &[String]) -> Self {
        Self(host.to_owned(), port, timeout, copies.to_vec())
    }
}

#[derive(Injectable)]
#[di(public)]
pub struct Site {
    #[di(value = "%setting(theme)%")]
    theme: String,
    #[di(value = "smtp://%setting(mail.host)%:%setting(mail.port)%/%env(S_PROFILE)%?wait=%setting(mail.timeout)%")]
    link: String,
    #[di(value = "%setting(bind)%")]
    address: Address,
    #[di(value = "%setting(store)%")]
    kind: Kind,
    #[di(value = "%setting(database_url)%")]
    url: Secret<String>,
    #[di(value = "%setting(tls.key)%")]
    key: Option<PathBuf>,
    shared: Arc<Mail>,
    cloned: Mail,
    copied: Limits,
    store: Arc<dyn Store>,
    later: Lazy<Later>,
}

#[derive(Injectable)]
pub struct Later(#[di(value = "%env(S_LATER)%")] u8);

pub struct Borrowed(u16, bool);

#[di_core::factory(public)]
fn borrowed(mail: &Mail, #[di(value = "%setting(tls.key)%")] key: Option<&Path>) -> Borrowed {
    Borrowed(mail.port, key.is_some())
}

/// A `Config` type and a `Secret` as plain arguments.
pub struct Relay(pub Mail, pub Secret<u32>);

pub trait Store: Send + Sync {
    fn name(&self) -> String;
}

pub struct Named(pub String);

impl Store for Named {
    fn name(&self) -> String {
        self.0.clone()
    }
}
