//! The notation of text in service files: `%name%`, `%env(NAME)%`, `%setting(path)%` and `%%`.

use std::sync::Arc;

use super::Variable;

/// Text in that notation. Once parameters are resolved, only `%%`, variables and settings remain.
#[derive(Clone)]
pub struct Template(Arc<Parts>);

struct Parts {
    text: String,
    pieces: Vec<Piece>,
    percent_signs: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    Parameter(String),
    Variable(Box<Variable>),
    /// With its path.
    Setting(String),
}

behaves_as_text!(Template);

impl Template {
    pub fn parse(text: String) -> Self {
        let pieces = parse(&text);
        Self::new(text, pieces)
    }

    /// Text in which `%` has no meaning.
    pub fn verbatim(text: &str) -> Self {
        Self::parse(text.replace('%', "%%"))
    }

    /// `%name%`
    pub fn of_parameter(name: &str) -> Self {
        Self::parse(format!("%{name}%"))
    }

    /// `%setting(path)%`
    pub fn of_setting(path: &str) -> Self {
        Self::joining(vec![Piece::Setting(path.to_owned())])
    }

    pub fn joining(parts: Vec<Piece>) -> Self {
        let mut pieces = Vec::new();
        parts.into_iter().for_each(|part| push(&mut pieces, part));
        Self::new(write(&pieces), pieces)
    }

    fn new(text: String, pieces: Vec<Piece>) -> Self {
        Self(Arc::new(Parts { percent_signs: text.split('%').count() - 1, text, pieces }))
    }

    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.0.pieces
    }

    pub fn percent_signs(&self) -> usize {
        self.0.percent_signs
    }

    /// The text itself, unless it has a parameter, a variable or a setting.
    pub fn literal(&self) -> Option<&str> {
        match self.pieces() {
            [] => Some(""),
            [Piece::Text(text)] => Some(text),
            _ => None,
        }
    }

    /// The parameter's name, if the text is nothing else.
    pub fn as_parameter(&self) -> Option<&str> {
        if let [Piece::Parameter(name)] = self.pieces() { Some(name) } else { None }
    }

    /// The setting's path, if the text is nothing else.
    pub fn as_setting(&self) -> Option<&str> {
        if let [Piece::Setting(path)] = self.pieces() { Some(path) } else { None }
    }

    /// Whether a variable or a setting is in it.
    pub fn is_for_run_time(&self) -> bool {
        self.pieces().iter().any(|piece| matches!(piece, Piece::Variable(_) | Piece::Setting(_)))
    }

    pub fn settings(&self) -> impl Iterator<Item = &str> {
        self.pieces().iter().filter_map(|piece| if let Piece::Setting(path) = piece { Some(&**path) } else { None })
    }

    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.pieces().iter().filter_map(|piece| if let Piece::Variable(it) = piece { Some(&**it) } else { None })
    }
}

/// Adjacent text is one piece. A `%` that starts no name is text.
fn parse(mut text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some((before, after)) = text.split_once('%') {
        push(&mut pieces, Piece::Text(before.to_owned()));
        let (name, rest) =
            after.split_at(after.find(|c: char| c == '%' || c.is_ascii_whitespace()).unwrap_or(after.len()));
        let (piece, rest) = match (name, rest.strip_prefix('%')) {
            (_, None) => (Piece::Text("%".to_owned()), after),
            ("", Some(rest)) => (Piece::Text("%".to_owned()), rest),
            (name, Some(rest)) => match name.strip_suffix(')').and_then(|call| call.split_once('(')) {
                Some(("env", variable)) => (Piece::Variable(Box::new(variable.into())), rest),
                Some(("setting", path)) => (Piece::Setting(path.to_owned()), rest),
                _ => (Piece::Parameter(name.to_owned()), rest),
            },
        };
        push(&mut pieces, piece);
        text = rest;
    }
    push(&mut pieces, Piece::Text(text.to_owned()));
    pieces
}

fn push(pieces: &mut Vec<Piece>, piece: Piece) {
    match (pieces.last_mut(), piece) {
        (_, Piece::Text(text)) if text.is_empty() => {}
        (Some(Piece::Text(last)), Piece::Text(text)) => last.push_str(&text),
        (_, piece) => pieces.push(piece),
    }
}

/// The text that parses to these pieces. `%` is doubled only if it would otherwise be misread.
fn write(pieces: &[Piece]) -> String {
    // Unoptimized, `str::replace` goes byte by byte, and a text may have megabytes.
    let with = |percent: &str| -> String {
        let written = pieces.iter().map(|piece| match piece {
            Piece::Text(text) => text.split('%').collect::<Vec<_>>().join(percent),
            Piece::Parameter(name) => format!("%{name}%"),
            Piece::Variable(variable) => format!("%env({variable})%"),
            Piece::Setting(path) => format!("%setting({path})%"),
        });
        written.collect()
    };
    Some(with("%")).filter(|plain| parse(plain) == pieces).unwrap_or_else(|| with("%%"))
}

#[cfg(test)]
mod tests {
    use super::{Piece, Template, parse, write};

    fn literal(text: &str) -> Option<String> {
        Template::from(text).literal().map(str::to_owned)
    }

    #[test]
    fn percent_signs_are_text_unless_they_enclose_a_name() {
        assert_eq!(literal("50% off, 20% more").unwrap(), "50% off, 20% more");
        assert_eq!(literal("%%name%%").unwrap(), "%name%");
        let percent = || Piece::Text("%".to_owned());
        assert_eq!(parse("%%%name%%%"), [percent(), Piece::Parameter("name".to_owned()), percent()]);
        assert_eq!(parse("%env(int:A)%"), [Piece::Variable(Box::new("int:A".into()))]);
    }

    #[test]
    fn writing_and_parsing_agree_on_every_short_text() {
        let alphabet = ["%", "a", " ", "%env(X)%"];
        for number in 0..4_usize.pow(7) {
            let text: String = (0..7).map(|digit| alphabet[number / 4_usize.pow(digit) % 4]).collect();
            assert_eq!(parse(&write(&parse(&text))), parse(&text), "{text}");
        }
    }
}
