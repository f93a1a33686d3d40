//! Values become the parameter's type.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("values");
}

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::SocketAddr;
use std::num::NonZeroU8;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use di_core::Injectable;
use serde::Deserialize;

#[derive(Debug, Injectable, PartialEq)]
pub struct Scalars {
    small: i8,
    large: u128,
    quoted: usize,
    whole: f32,
    ratio: f64,
    endless: f64,
    flag: bool,
    letter: char,
    version: String,
    hostile: String,
    escaped: &'static str,
    path: PathBuf,
    timeout: Duration,
    address: SocketAddr,
    nothing: Option<u8>,
    something: Option<u8>,
}

pub struct Joined(String);

#[allow(clippy::too_many_arguments)]
pub fn borrowed<I, S>(
    text: &str,
    path: &Path,
    slice: &[&str],
    into: impl Into<String>,
    as_ref: impl AsRef<Path>,
    arc: Arc<str>,
    cow: Cow<'static, str>,
    array: [u8; 2],
    items: I,
) -> Joined
where
    I: IntoIterator<Item = S>,
    S: Into<String>,
{
    let items: Vec<String> = items.into_iter().map(Into::into).collect();
    Joined(format!("{text} {path:?} {slice:?} {} {:?} {arc} {cow} {array:?} {items:?}", into.into(), as_ref.as_ref()))
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    Quiet,
    Verbose,
    Custom(u8),
}

#[derive(Debug, Deserialize, PartialEq)]
pub struct Policy {
    tries: u8,
    pause: Duration,
    level: Option<Level>,
}

#[derive(Debug, Injectable, PartialEq)]
pub struct Data {
    map: HashMap<String, u8>,
    numbered: BTreeMap<u16, String>,
    nested: Vec<Vec<u8>>,
    set: BTreeSet<char>,
    level: Level,
    policy: Policy,
    count: NonZeroU8,
}

pub const NAME: &str = "constant";

pub fn double(number: u8) -> u8 {
    number * 2
}

#[derive(Injectable)]
pub struct Rust {
    variant: Option<Level>,
    constant: String,
    associated: u8,
    foreign: u32,
    function: fn(u8) -> u8,
    computed: usize,
}

impl Rust {
    pub const LIMIT: u8 = 12;
}
