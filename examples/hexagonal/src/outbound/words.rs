use anyhow::{Result, bail};

use crate::Moderator;

#[derive(di_core::Injectable)]
pub struct BannedWords {
    #[di(value = "%env(csv:BANNED_WORDS)%")]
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
