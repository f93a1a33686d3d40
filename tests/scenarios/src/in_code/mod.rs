//! Definitions from builder calls and a late pass, both in `build.rs`.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("in_code");
}

use std::collections::BTreeMap;
use std::sync::Arc;

pub struct Word(String);

impl Word {
    pub fn new(text: String) -> Self {
        Self(text)
    }

    pub fn around(inner: &Word) -> Self {
        Self(format!("<{}>", inner.0))
    }
}

pub fn shout(word: &Word) -> Word {
    Word(word.0.to_uppercase())
}

pub struct Sentence(Vec<Arc<Word>>, BTreeMap<String, u8>);

impl Sentence {
    pub fn new(words: Vec<Arc<Word>>, numbers: BTreeMap<String, u8>) -> Self {
        Self(words, numbers)
    }

    pub fn append(&mut self, word: Arc<Word>) {
        self.0.push(word);
    }
}

pub struct Late(Arc<Sentence>, String);

impl Late {
    pub fn new(sentence: Arc<Sentence>, note: String) -> Self {
        Self(sentence, note)
    }
}
