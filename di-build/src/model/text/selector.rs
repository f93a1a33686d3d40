//! The key of a named argument or a binding.

/// Says which parameters are meant: `$host`, `String` or `String $host`.
#[derive(Clone)]
pub struct Selector {
    text: String,
    dollar: Option<usize>,
}

behaves_as_text!(Selector);

impl Selector {
    pub fn parse(text: String) -> Self {
        Self { dollar: text.find('$'), text }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn ty(&self) -> Option<&str> {
        Some(self.text[..self.dollar.unwrap_or(self.text.len())].trim()).filter(|ty| !ty.is_empty())
    }

    pub fn name(&self) -> Option<&str> {
        Some(self.text[self.dollar? + 1..].trim_start_matches("r#"))
    }
}
