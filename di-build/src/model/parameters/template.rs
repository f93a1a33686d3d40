//! The notation of text in service files: `%name%`, `%env(NAME)%` and `%%`.

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    Parameter(String),
    /// What stands between `%env(` and `)%`.
    Env(String),
}

/// Adjacent text is one piece. A `%` that starts no name is text.
pub fn parse(mut text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some((before, after)) = text.split_once('%') {
        push(&mut pieces, Piece::Text(before.to_owned()));
        let (name, rest) =
            after.split_at(after.find(|c: char| c == '%' || c.is_ascii_whitespace()).unwrap_or(after.len()));
        let (piece, rest) = match (name, rest.strip_prefix('%')) {
            (_, None) => (Piece::Text("%".to_owned()), after),
            ("", Some(rest)) => (Piece::Text("%".to_owned()), rest),
            (name, Some(rest)) => match name.strip_prefix("env(").and_then(|name| name.strip_suffix(')')) {
                Some(variable) => (Piece::Env(variable.to_owned()), rest),
                None => (Piece::Parameter(name.to_owned()), rest),
            },
        };
        push(&mut pieces, piece);
        text = rest;
    }
    push(&mut pieces, Piece::Text(text.to_owned()));
    pieces
}

pub fn push(pieces: &mut Vec<Piece>, piece: Piece) {
    match (pieces.last_mut(), piece) {
        (_, Piece::Text(text)) if text.is_empty() => {}
        (Some(Piece::Text(last)), Piece::Text(text)) => last.push_str(&text),
        (_, piece) => pieces.push(piece),
    }
}

/// The text that parses to these pieces. `%` is doubled only if it would otherwise be misread.
pub fn write(pieces: &[Piece]) -> String {
    // Unoptimized, `str::replace` goes byte by byte, and a text may have megabytes.
    let with = |percent: &str| -> String {
        let written = pieces.iter().map(|piece| match piece {
            Piece::Text(text) => text.split('%').collect::<Vec<_>>().join(percent),
            Piece::Parameter(name) => format!("%{name}%"),
            Piece::Env(variable) => format!("%env({variable})%"),
        });
        written.collect()
    };
    Some(with("%")).filter(|plain| parse(plain) == pieces).unwrap_or_else(|| with("%%"))
}

/// The text itself, unless part of it is only known at run time.
pub fn literal(text: &str) -> Option<String> {
    match parse(text).as_mut_slice() {
        [] => Some(String::new()),
        [Piece::Text(text)] => Some(std::mem::take(text)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::{Piece, literal, parse, write};

    #[test]
    fn percent_signs_are_text_unless_they_enclose_a_name() {
        assert_eq!(literal("50% off, 20% more").unwrap(), "50% off, 20% more");
        assert_eq!(literal("%%name%%").unwrap(), "%name%");
        let percent = || Piece::Text("%".to_owned());
        assert_eq!(parse("%%%name%%%"), [percent(), Piece::Parameter("name".to_owned()), percent()]);
        assert_eq!(parse("%env(int:A)%"), [Piece::Env("int:A".to_owned())]);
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
