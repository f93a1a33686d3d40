//! A piece of text as a file spells it, and how to put other text in its place.

/// Byte offsets in a file.
pub type Span = std::ops::Range<usize>;

#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn insertion(offset: usize, text: impl Into<String>) -> Self {
        Self { span: offset..offset, text: text.into() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Quoting {
    /// YAML without quotes. In flow, it stands within brackets or braces.
    Plain {
        is_flow: bool,
    },
    Single,
    /// In YAML, JSON or Rust.
    Double,
    Xml,
    /// Nothing is escaped.
    Raw,
}

const ENTITIES: [(&str, &str); 5] = [("&", "&amp;"), ("<", "&lt;"), ("\"", "&quot;"), ("'", "&apos;"), (">", "&gt;")];

impl Quoting {
    pub fn decode(self, written: &str) -> String {
        match self {
            Self::Plain { .. } | Self::Raw => written.to_owned(),
            Self::Single => written.replace("''", "'"),
            Self::Double => serde_json::from_str(&format!("\"{written}\"")).unwrap_or_else(|_| written.to_owned()),
            Self::Xml => {
                ENTITIES.iter().rev().fold(written.to_owned(), |text, (sign, entity)| text.replace(entity, sign))
            }
        }
    }

    pub fn encode(self, text: &str) -> String {
        match self {
            Self::Plain { .. } | Self::Raw => text.to_owned(),
            Self::Single => text.replace('\'', "''"),
            Self::Double => text.replace('\\', "\\\\").replace('"', "\\\""),
            // A `>` may stay.
            Self::Xml => ENTITIES[..4].iter().fold(text.to_owned(), |text, (sign, entity)| text.replace(sign, entity)),
        }
    }
}

#[derive(Clone)]
pub struct Scalar {
    /// Without the quotes.
    pub span: Span,
    pub quoting: Quoting,
}

impl Scalar {
    pub fn raw(span: Span) -> Self {
        Self { span, quoting: Quoting::Raw }
    }

    /// Puts `new` in place of a part. The scalar gets quotes if it then needs them.
    pub fn edit(&self, file: &str, part: &Span, new: &str) -> Edit {
        if let Quoting::Plain { is_flow } = self.quoting {
            let whole = format!("{}{new}{}", &file[self.span.start..part.start], &file[part.end..self.span.end]);
            let text = plain_or_quoted(&whole, is_flow);
            if text != whole {
                return Edit { span: self.span.clone(), text };
            }
        }
        Edit { span: part.clone(), text: self.quoting.encode(new) }
    }
}

/// A text as YAML, with quotes if it would be misread without.
pub fn plain_or_quoted(text: &str, is_flow: bool) -> String {
    let is_misread = text.starts_with(|first: char| !first.is_alphanumeric() && !"$_./".contains(first))
        || text.contains(": ")
        || text.contains(" #")
        || text.ends_with([':', ' '])
        || (is_flow && text.contains([',', '[', ']', '{', '}']))
        || text.parse::<f64>().is_ok()
        || ["", "true", "false", "null"].contains(&text.to_ascii_lowercase().as_str());
    if is_misread { format!("'{}'", Quoting::Single.encode(text)) } else { text.to_owned() }
}
