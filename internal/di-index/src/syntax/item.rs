//! Finds where each item starts and ends, and what kind it is.

use super::{Attribute, Excerpt, Kind, Tokens};

#[derive(Clone, Copy, PartialEq)]
pub enum Keyword {
    Module,
    Use,
    ExternCrate,
    /// A struct, an enum or a union.
    Data,
    Trait,
    Impl,
    Type,
    Function,
    /// Or a static.
    Constant,
    MacroRules,
    MacroCall,
    /// `extern { … }`, or what is no item.
    Other,
}

/// An item, by positions among the tokens around it.
pub struct RawItem<'a> {
    pub tokens: &'a Tokens,
    pub attributes: Vec<Attribute>,
    pub keyword: Keyword,
    start: usize,
    /// Its `pub`, if it has one.
    pub visibility: Option<usize>,
    /// After its visibility.
    pub head: usize,
    /// After its keyword, where its name is. For a macro's call, after the `!`.
    pub name: usize,
    pub end: usize,
}

impl RawItem<'_> {
    pub fn whole(&self) -> Excerpt {
        self.tokens.span(self.start, self.end)
    }

    /// Without its attributes and its visibility, and without its last braces or `;`.
    pub fn heading(&self) -> Excerpt {
        self.tokens.span(self.head, self.end - 1)
    }

    /// Without its last braces.
    pub fn without_body(&self) -> Excerpt {
        self.tokens.span(self.start, self.end - 1)
    }

    /// What is in its last braces.
    pub fn body(&self) -> Option<Excerpt> {
        self.tokens.content(self.end - 1)
    }
}

/// The attributes of the form `#![…]`, and the items.
pub fn split_items(tokens: &Tokens) -> (Vec<Attribute>, Vec<RawItem<'_>>) {
    let (mut inner, mut items, mut at) = (Vec::new(), Vec::new(), 0);
    while at < tokens.len() {
        if tokens.is_mark(at, b'#') && tokens.is_mark(at + 1, b'!') {
            inner.extend(Attribute::at(tokens, at, at + 2));
            at += 3;
        } else if tokens.is_mark(at, b';') {
            at += 1;
        } else {
            let item = item_at(tokens, at);
            at = item.end;
            items.push(item);
        }
    }
    (inner, items)
}

fn item_at(tokens: &Tokens, start: usize) -> RawItem<'_> {
    let (mut attributes, mut at) = (Vec::new(), start);
    while tokens.is_mark(at, b'#') && tokens.is_group(at + 1, b'[') {
        attributes.extend(Attribute::at(tokens, at, at + 1));
        at += 2;
    }
    let visibility = (tokens.word(at) == "pub").then_some(at);
    if visibility.is_some() {
        at += if tokens.is_group(at + 1, b'(') { 2 } else { 1 };
    }
    if tokens.word(at) == "default" && !tokens.word(at + 1).is_empty() {
        at += 1;
    }
    let (mut keyword, name) = keyword_at(tokens, at);
    let end = match keyword {
        // In an impl, a call in parentheses ends in a `;` too, which the caller skips.
        Keyword::MacroCall => Some(name + 1).filter(|_| tokens.content(name).is_some()),
        _ => item_end(tokens, at),
    };
    if end.is_none() {
        keyword = Keyword::Other;
    }
    RawItem { tokens, attributes, keyword, start, visibility, head: at, name, end: end.unwrap_or(tokens.len()) }
}

/// The kind of the item whose visibility ends here, and the position after its keyword.
fn keyword_at(tokens: &Tokens, mut at: usize) -> (Keyword, usize) {
    loop {
        let next = tokens.word(at + 1);
        let keyword = match tokens.word(at) {
            "fn" => Keyword::Function,
            "use" => Keyword::Use,
            "impl" => Keyword::Impl,
            "struct" | "enum" => Keyword::Data,
            "union" if !next.is_empty() => Keyword::Data,
            "mod" => Keyword::Module,
            "trait" => Keyword::Trait,
            "type" => Keyword::Type,
            "static" if next == "mut" => return (Keyword::Constant, at + 2),
            "static" => Keyword::Constant,
            "const" if !matches!(next, "fn" | "unsafe" | "async" | "extern") => Keyword::Constant,
            "extern" if next == "crate" => return (Keyword::ExternCrate, at + 2),
            "macro_rules" if tokens.is_mark(at + 1, b'!') => return (Keyword::MacroRules, at + 2),
            "extern" if tokens.kind(at + 1) == Some(Kind::Literal) => {
                at += 2;
                continue;
            }
            "const" | "unsafe" | "async" | "extern" | "auto" if !next.is_empty() => {
                at += 1;
                continue;
            }
            _ => {
                let (path, end) = tokens.path(at);
                let is_call = !path.is_empty() && tokens.is_mark(end, b'!');
                return (if is_call { Keyword::MacroCall } else { Keyword::Other }, end + 1);
            }
        };
        return (keyword, at + 1);
    }
}

/// The end of the item that starts here: after its `;`, or after its braces unless they are part of a value.
pub fn item_end(tokens: &Tokens, mut at: usize) -> Option<usize> {
    let (mut angles, mut needs_semicolon, mut is_start) = (0, false, true);
    loop {
        match tokens.kind(at)? {
            Kind::Mark(b';') => return Some(at + 1),
            _ if needs_semicolon => {}
            Kind::Group(b'{') | Kind::Fragment(b'b' | b'i') if angles <= 0 => return Some(at + 1),
            Kind::Mark(b'=') if angles <= 0 => needs_semicolon = true,
            Kind::Mark(_) => angles += tokens.angle_step(at),
            // Further on, `use` is part of a type: `impl Trait + use<>`.
            Kind::Word if is_start => {
                needs_semicolon = tokens.text(at) == "use";
                is_start = tokens.text(at) == "pub";
            }
            _ => {}
        }
        at += 1;
    }
}
