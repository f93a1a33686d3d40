//! Plain types that know nothing of the container.

use std::sync::Arc;

pub trait Mailer: Send + Sync {
    /// Whether the message went out.
    fn send(&self, from: &str, text: &str) -> bool;
}

/// Prints what a real one would send.
pub struct Smtp {
    host: String,
    port: u16,
}

impl Smtp {
    pub fn new(host: String, port: u16) -> Self {
        Self { host, port }
    }
}

impl Mailer for Smtp {
    fn send(&self, from: &str, text: &str) -> bool {
        println!("{}:{} <{from}> {text}", self.host, self.port);
        true
    }
}

pub struct Retrying {
    inner: Arc<dyn Mailer>,
    attempts: u32,
}

impl Retrying {
    pub fn new(inner: Arc<dyn Mailer>, attempts: u32) -> Self {
        Self { inner, attempts }
    }
}

impl Mailer for Retrying {
    fn send(&self, from: &str, text: &str) -> bool {
        (1..=self.attempts).any(|attempt| {
            println!("attempt {attempt} of {}", self.attempts);
            self.inner.send(from, text)
        })
    }
}
