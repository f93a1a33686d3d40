//! Finds where a fragment such as `$name:ty` ends.

use crate::syntax::{Kind, Tokens, item_end};

#[derive(Clone, Copy, PartialEq)]
pub enum Fragment {
    Block,
    Expression,
    Ident,
    Item,
    Lifetime,
    Literal,
    Meta,
    Path,
    Pattern,
    /// A pattern without a `|` at its top.
    Parameter,
    Statement,
    Tree,
    Type,
    Visibility,
}

/// Longer ones come first.
const OPERATORS: &[&str] = &[
    "<<=", ">>=", "...", "..=", "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "+=", "-=", "*=", "/=", "%=",
    "^=", "&=", "|=", "<<", ">>", "..", "<-",
];

impl Fragment {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "block" => Self::Block,
            "expr" | "expr_2021" => Self::Expression,
            "ident" => Self::Ident,
            "item" => Self::Item,
            "lifetime" => Self::Lifetime,
            "literal" => Self::Literal,
            "meta" => Self::Meta,
            "path" => Self::Path,
            "pat" => Self::Pattern,
            "pat_param" => Self::Parameter,
            "stmt" => Self::Statement,
            "tt" => Self::Tree,
            "ty" => Self::Type,
            "vis" => Self::Visibility,
            _ => return None,
        })
    }

    /// The letter that marks it in an expansion. `None` for those that another macro sees as plain tokens.
    pub fn letter(self) -> Option<char> {
        Some(match self {
            Self::Ident | Self::Lifetime | Self::Tree => return None,
            Self::Block => 'b',
            Self::Expression => 'e',
            Self::Item => 'i',
            Self::Literal => 'l',
            Self::Meta => 'm',
            Self::Path => 'p',
            Self::Pattern | Self::Parameter => 'q',
            Self::Statement => 's',
            Self::Type => 't',
            Self::Visibility => 'v',
        })
    }

    /// `None` if no such fragment starts at `at`.
    pub fn end(self, tokens: &Tokens, at: usize) -> Option<usize> {
        let (kind, word) = (tokens.kind(at), tokens.word(at));
        let one = |is_it: bool| is_it.then_some(at + 1);
        match self {
            Self::Tree => tree_end(tokens, at),
            Self::Ident => one(!matches!(word, "" | "_")),
            Self::Lifetime => one(kind == Some(Kind::Lifetime)),
            Self::Block => one(matches!(kind, Some(Kind::Group(b'{') | Kind::Fragment(b'b')))),
            Self::Literal if tokens.is_mark(at, b'-') => (tokens.kind(at + 1)? == Kind::Literal).then_some(at + 2),
            Self::Literal => one(is_literal(tokens, at)),
            Self::Visibility => Some(visibility_end(tokens, at)),
            Self::Type => type_end(tokens, at),
            Self::Path if matches!(kind?, Kind::Word | Kind::Mark(b':') | Kind::Fragment(_)) => type_end(tokens, at),
            Self::Meta => meta_end(tokens, at),
            Self::Item if matches!(kind?, Kind::Word | Kind::Mark(b'#' | b':') | Kind::Fragment(_)) => {
                item_end(tokens, at)
            }
            Self::Expression => expression_end(tokens, at),
            Self::Statement => Some(tokens.find(at, b';')).filter(|&end| end > at),
            Self::Pattern | Self::Parameter => pattern_end(tokens, at, self == Self::Parameter),
            Self::Path | Self::Item => None,
        }
    }
}

/// The end of one token as rustc counts them, for which an operator is one.
pub fn tree_end(tokens: &Tokens, at: usize) -> Option<usize> {
    if !matches!((tokens.kind(at)?, tokens.kind(at + 1)), (Kind::Mark(_), Some(Kind::Mark(_)))) {
        return Some(at + 1);
    }
    let rest = &tokens.excerpt.whole()[tokens.list[at].start..tokens.excerpt.range.end];
    Some(at + OPERATORS.iter().find(|operator| rest.starts_with(**operator)).map_or(1, |operator| operator.len()))
}

fn is_literal(tokens: &Tokens, at: usize) -> bool {
    match tokens.kind(at) {
        Some(Kind::Literal | Kind::Fragment(b'l')) => true,
        Some(Kind::Fragment(b'e')) => {
            Tokens::of(&tokens.span(at, at + 1)).is_some_and(|inner| inner.len() == 1 && is_literal(&inner, 0))
        }
        _ => matches!(tokens.word(at), "true" | "false"),
    }
}

fn visibility_end(tokens: &Tokens, at: usize) -> usize {
    if tokens.word(at) != "pub" {
        return at + usize::from(tokens.kind(at) == Some(Kind::Fragment(b'v')));
    }
    let within = tokens.inside(at + 1).filter(|_| tokens.is_group(at + 1, b'('));
    let is_restricted = within
        .is_some_and(|it| it.word(0) == "in" || (it.len() == 1 && matches!(it.word(0), "crate" | "super" | "self")));
    at + 1 + usize::from(is_restricted)
}

fn meta_end(tokens: &Tokens, at: usize) -> Option<usize> {
    let end = match tokens.kind(at)? {
        Kind::Fragment(b'm') => return Some(at + 1),
        Kind::Fragment(b'p' | b't') => at + 1,
        _ => Some(tokens.path(at).1).filter(|&end| end > at)?,
    };
    match tokens.kind(end) {
        Some(Kind::Group(_)) => Some(end + 1),
        Some(Kind::Mark(b'=')) if !tokens.is_pair(end, b"=>") => expression_end(tokens, end + 1),
        _ => Some(end),
    }
}

fn pattern_end(tokens: &Tokens, start: usize, ends_at_bar: bool) -> Option<usize> {
    let mut at = start;
    while let Some(end) = tree_end(tokens, at) {
        match tokens.span(at, end).text() {
            "," | ";" | "=" | "=>" | "if" | "in" => break,
            "|" if ends_at_bar => break,
            _ => at = end,
        }
    }
    (at > start).then_some(at)
}

/// The position after the `>` that closes the `<` at `at`.
fn angles_end(tokens: &Tokens, mut at: usize) -> Option<usize> {
    let mut depth = 0;
    while at < tokens.len() {
        depth += tokens.angle_step(at);
        at += 1;
        if depth == 0 {
            return Some(at);
        }
    }
    None
}

/// Words that start neither a type nor an expression.
fn is_reserved(word: &str) -> bool {
    matches!(word, "as" | "enum" | "in" | "let" | "mod" | "pub" | "struct" | "trait" | "type" | "use" | "where")
}

fn type_end(tokens: &Tokens, mut at: usize) -> Option<usize> {
    // Whether what has been passed is a whole type.
    let mut is_whole = false;
    loop {
        let kind = tokens.kind(at);
        let follows_word = at > 0 && !tokens.word(at - 1).is_empty();
        (is_whole, at) = match kind {
            _ if tokens.is_pair(at, b"::") || (is_whole && tokens.is_pair(at, b"->")) => (false, at + 2),
            Some(Kind::Mark(b'<')) => (!follows_word || tokens.word(at - 1) != "for", angles_end(tokens, at)?),
            Some(Kind::Mark(b'+')) if is_whole => (false, at + 1),
            Some(Kind::Group(b'(')) if is_whole && follows_word => (true, at + 1),
            Some(Kind::Mark(b'!')) if is_whole && tokens.content(at + 1).is_some() => (true, at + 2),
            _ if is_whole => return Some(at),
            Some(Kind::Mark(b'&' | b'*' | b'?')) => (false, at + 1),
            Some(Kind::Literal) if follows_word => (false, at + 1),
            Some(Kind::Lifetime) if at > 0 => (!tokens.is_mark(at - 1, b'&'), at + 1),
            Some(Kind::Group(b'(' | b'[') | Kind::Mark(b'!') | Kind::Fragment(b't' | b'p')) => (true, at + 1),
            Some(Kind::Word) if !is_reserved(tokens.word(at)) => {
                let word = tokens.word(at);
                (!matches!(word, "mut" | "const" | "dyn" | "impl" | "for" | "unsafe" | "extern"), at + 1)
            }
            _ => return None,
        };
    }
}

fn expression_end(tokens: &Tokens, start: usize) -> Option<usize> {
    // Whether what has been passed is a whole expression.
    let (mut is_whole, mut at) = (false, start);
    loop {
        let word = tokens.word(at);
        (is_whole, at) = match tokens.kind(at) {
            None | Some(Kind::Mark(b',' | b';')) => break,
            _ if tokens.is_pair(at, b"=>") => break,
            _ if at == start && (is_reserved(word) || matches!(word, "fn" | "impl")) => break,
            Some(Kind::Mark(mark)) if at == start && !b"-!*&|<:.#".contains(&mark) => break,
            Some(Kind::Word) if word == "as" => (true, type_end(tokens, at + 1)?),
            Some(Kind::Word) if matches!(word, "else" | "in") => (false, at + 1),
            Some(Kind::Word | Kind::Literal) if is_whole => break,
            Some(Kind::Word) => (!is_prefix(word), at + 1),
            Some(Kind::Fragment(b'e' | b'l' | b'p')) if is_whole => break,
            Some(Kind::Fragment(b'e' | b'l' | b'p' | b'b')) => (true, at + 1),
            Some(Kind::Fragment(_)) if at == start => break,
            Some(Kind::Mark(b'<')) if !is_whole => (true, angles_end(tokens, at)?),
            Some(Kind::Mark(b'|')) if !is_whole => (false, tokens.len().min(tokens.find(at + 1, b'|') + 1)),
            Some(Kind::Mark(mark)) => (mark == b'?', tree_end(tokens, at)?),
            Some(kind) => (kind != Kind::Lifetime, at + 1),
        };
    }
    (at > start).then_some(at)
}

/// Words after which an expression goes on.
fn is_prefix(word: &str) -> bool {
    matches!(
        word,
        "if" | "match" | "while" | "for" | "let" | "mut" | "ref" | "move" | "async" | "unsafe" | "const" | "return"
    )
}
