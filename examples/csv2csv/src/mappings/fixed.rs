use anyhow::Result;

use super::Mapping;

/// The same text in every row.
pub struct Fixed(String);

impl Fixed {
    pub fn new(text: String) -> Self {
        Self(text)
    }
}

impl Mapping for Fixed {
    fn map(&self, _: &str) -> Result<String> {
        Ok(self.0.clone())
    }

    fn describe(&self) -> String {
        format!("always {:?}", self.0)
    }
}
