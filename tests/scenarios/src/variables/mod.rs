//! `%env(…)%`: sources, types, processors and faults.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("variables");
}

use std::time::Duration;

use di_core::{Injectable, Lazy};

#[derive(Debug, serde::Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    Quiet,
    Verbose,
}

#[derive(Debug, Injectable, PartialEq)]
pub struct Server {
    url: String,
    password: String,
    port: u16,
    level: Level,
    timeout: Option<Duration>,
    workers: usize,
}

#[derive(Debug, Injectable, PartialEq)]
pub struct Processed {
    on: Option<bool>,
    off: Option<bool>,
    ratio: Option<f32>,
    list: Option<Vec<String>>,
    inner: Option<u8>,
    secret: Option<String>,
    bytes: Option<Vec<u8>>,
    resolved: String,
}

#[derive(Injectable)]
pub struct Admin(Lazy<Report>);

#[derive(Injectable)]
pub struct Page(Lazy<Footer>);

#[derive(Debug, Injectable)]
pub struct Footer(Option<String>);

#[derive(Debug)]
pub struct Report(String);

impl Report {
    pub fn new(to: &str) -> Self {
        Self(to.to_owned())
    }
}
