use std::sync::Arc;
use std::time::Duration;

use di_core::{Injectable, Lazy};

pub trait Mailer: Send + Sync {}

pub mod mail {
    pub struct Smtp;

    impl Smtp {
        pub fn new(host: String, port: u16) -> Self {}
        pub fn set_timeout(&mut self, timeout: std::time::Duration) {}
    }

    impl crate::Mailer for Smtp {}

    pub struct Sendmail;

    impl crate::Mailer for Sendmail {}
}

#[derive(Default)]
pub struct Logger {
    pub verbose: bool,
    lines: usize,
}

pub struct Newsletter;

impl Newsletter {
    pub fn new(mailer: Arc<dyn Mailer>) -> Self {}
}

pub struct Link;

impl Link {
    pub fn new(next: Arc<Link>) -> Self {}
    pub fn later(next: Lazy<Link>) -> Self {}
    pub fn last() -> Self {}
    pub async fn remote() -> Self {}
    pub fn set_next(&mut self, next: Arc<Link>) {}
}

pub enum Level {
    Quiet,
    Verbose,
}

pub fn open_logger(level: Level) -> Logger {}

pub fn count(all: Vec<Arc<dyn Mailer>>) -> usize {}
