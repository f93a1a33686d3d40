use anyhow::{Result, bail};

use crate::Moderator;

pub struct BannedWords {
    pub words: Vec<String>,
}

impl Moderator for BannedWords {
    fn check(&self, title: &str) -> Result<()> {
        match self.words.iter().find(|word| title.split(' ').any(|it| it == *word)) {
            Some(word) => bail!("`{word}` is banned"),
            None => Ok(()),
        }
    }
}
