//! The keys of one definition.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use di_core::Lazy;

use crate::Word;

pub const DEFAULT_PORT: u16 = 25;

#[derive(Default)]
pub struct Client {
    pub host: String,
    pub port: u16,
    pub label: Option<Arc<Word>>,
    pub log: Vec<String>,
}

impl Client {
    pub fn new(host: String, port: u16) -> Self {
        Self { host, port, ..Self::default() }
    }

    pub fn local(port: u16) -> Self {
        Self::new("local".to_owned(), port)
    }

    pub fn labelled(label: Option<Arc<Word>>, host: String) -> Self {
        Self { label, host, ..Self::default() }
    }

    pub fn note(&mut self, text: &str) {
        self.log.push(text.to_owned());
    }

    pub fn mark(&mut self) {
        self.note("mark");
    }

    pub fn note_words(&mut self, words: Vec<Arc<Word>>) {
        self.note(&words.iter().map(|word| word.0.as_str()).collect::<Vec<_>>().join("+"));
    }

    pub fn note_word(&mut self, word: &Word) {
        self.note(&word.0);
    }

    pub fn with_port(&self, port: u16) -> Self {
        Self { log: self.log.clone(), ..Self::new(self.host.clone(), port) }
    }

    pub fn reset(client: &mut Self) {
        client.port = 0;
    }
}

pub fn connect(port: u16) -> Client {
    Client::new("function".to_owned(), port)
}

pub fn summarize(client: &mut Client) {
    client.note(&format!("{} notes on port {}", client.log.len(), client.port));
}

pub struct Maker(String);

impl Maker {
    pub fn new(host: String) -> Self {
        Self(host)
    }

    pub fn make(&self, port: u16) -> Client {
        Client::new(self.0.clone(), port)
    }

    pub fn sign(&self, client: &mut Client) {
        client.note(&self.0);
    }
}

pub struct Patient(Lazy<Word>);

impl Patient {
    pub fn new(word: Lazy<Word>) -> Self {
        Self(word)
    }
}
