//! The outline of a Rust file: its `Injectable` types and factories, and the strings in their attributes.

mod tokens;

use di_attrs::{ON_FIELD, ON_TYPE};
use tokens::Token;

use super::scalar::Scalar;
use super::scanner::Scanner;
use super::{Callable, Definition, Kind, Outline, Owner, Role, Slot, Span};

type Tokens<'t, 'a> = &'t [Token<'a>];

pub fn outline(file: &str) -> Outline {
    if !["di(", "factory", "Injectable"].iter().any(|sign| file.contains(sign)) {
        return Outline::default();
    }
    let all = tokens::all(file);
    let mut reader = Reader { scanner: Scanner::new(file), implemented: "", item_end: None };
    let mut rest = all.as_slice();
    while let [first, others @ ..] = rest {
        if reader.item_end.take_if(|end| first.span.start >= *end).is_some() {
            reader.scanner.end();
        }
        if first.text == "impl" && reader.item_end.is_none() {
            reader.implemented = implemented(others);
        }
        rest = if starts_attribute(rest) { reader.attributes(rest) } else { others };
    }
    reader.scanner.outline
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    /// What `Self` means.
    implemented: &'a str,
    /// Where the definition that is being read ends.
    item_end: Option<usize>,
}

impl Reader<'_> {
    /// Reads the attributes of one item, field or parameter, and gives what follows them.
    fn attributes<'t, 'a>(&mut self, mut rest: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
        let (start, mut lists, mut is_service) = (rest[0].span.start, Vec::new(), false);
        while starts_attribute(rest) {
            let length =
                (2..rest.len()).find(|&at| starts_attribute(&rest[at..]) || ["struct", "fn"].contains(&rest[at].text));
            let content = until(&rest[2..length.unwrap_or(rest.len())], &["]"]);
            for (at, token) in content.iter().enumerate() {
                is_service |= ["Injectable", "factory"].contains(&token.text);
                if let ("di" | "factory", [Token { text: "(", .. }, list @ ..]) = (token.text, &content[at + 1..]) {
                    lists.push(until(list, &[")"]));
                }
            }
            rest = &rest[2 + content.len()..];
            rest = if rest.first().is_some_and(|it| it.text == "]") { &rest[1..] } else { rest };
        }
        if !is_service && lists.is_empty() {
            return rest;
        }
        let head = until(rest, &["struct", "fn", ":", ",", ";", "}", ")"]);
        let (options, slot) = match &rest[head.len()..] {
            [keyword @ Token { text: "struct" | "fn", .. }, name, item @ ..] => {
                self.begin(start, keyword.text == "fn", name, item);
                (ON_TYPE, None)
            }
            [Token { text: ":", .. }, ty @ ..] if ty.first().is_some_and(|it| it.text != ":") => {
                (ON_FIELD, self.field_slot(ty))
            }
            _ if self.item_end.is_some() => (ON_FIELD, self.field_slot(rest)),
            _ => (ON_TYPE, None),
        };
        for list in lists {
            for option in split(list) {
                self.option(option, options, slot.as_ref());
            }
        }
        rest
    }

    fn written(&self, tokens: Tokens<'_, '_>) -> Option<String> {
        let text = &self.scanner.file[tokens.first()?.span.start..tokens.last()?.span.end];
        Some(text.replace("Self", self.implemented))
    }

    fn field_slot(&self, ty: Tokens<'_, '_>) -> Option<Slot> {
        Some(Slot::of_type(&self.written(until(ty, &[",", ")", "}"]))?))
    }

    /// `item` follows the name.
    fn begin(&mut self, start: usize, is_function: bool, name: &Token<'_>, item: Tokens<'_, '_>) {
        let head = until(item, &["{", ";"]);
        let body = if item.get(head.len()).is_some_and(|it| it.text == "{") {
            1 + until(&item[head.len() + 1..], &["}"]).len()
        } else {
            0
        };
        let end = item.get(head.len() + body).map_or(self.scanner.file.len(), |last| last.span.end);
        let output = head.get(until(head, &["-"]).len() + 2..).unwrap_or_default();
        let class = if is_function { self.written(until(output, &["where"])) } else { Some(name.text.to_owned()) };
        if self.item_end.replace(end).is_some() {
            self.scanner.end();
        }
        let (id, id_span) = (name.text.to_owned(), name.span.clone());
        self.scanner.begin(Definition {
            role: Role::Listed,
            id,
            id_span,
            span: start..end,
            class,
            ..Definition::default()
        });
    }

    fn option(&mut self, option: Tokens<'_, '_>, options: &'static [&'static str], slot: Option<&Slot>) {
        let [name, value @ ..] = option else { return };
        self.scanner.whole(&Scalar::raw(name.span.clone()), Kind::RustOption(options));
        let mut strings = value.iter().filter_map(|token| token.string.as_ref());
        let Some(first) = strings.next() else { return };
        match name.text {
            "id" => {
                let id = self.scanner.whole(first, Kind::Id);
                self.scanner.tell(|it| it.id = id);
            }
            "decorates" => {
                let id = self.scanner.reference(first, Kind::Service(None));
                self.scanner.tell(|it| it.decorates = Some(id));
            }
            "service" => _ = self.scanner.reference(first, Kind::Service(slot.cloned())),
            "value" => self.scanner.text_value(first, None),
            "tag" | "tagged" => _ = self.scanner.name(first, Kind::Tag { is_given: name.text == "tag" }),
            "start" | "run" | "shutdown" => _ = self.scanner.callable(first, |name| Callable::Method(Owner::Own, name)),
            "settings" => self.scanner.template(first),
            _ => return,
        }
        strings.for_each(|text| self.scanner.template(text));
    }
}

/// The name of the field that starts at this offset, perhaps with attributes.
pub fn field_name(file: &str, start: usize) -> Option<Span> {
    let name = until(&tokens::all(&file[start..]), &[":", ",", "}"]).last()?.span.clone();
    Some(start + name.start..start + name.end)
}

/// A named field of a struct.
pub struct Field {
    pub name: Span,
    /// The words of its type.
    pub words: Vec<String>,
    /// The strings in its attributes.
    pub strings: Vec<String>,
}

/// `None` if the file has no struct of this name.
pub fn fields_of(file: &str, name: &str) -> Option<Vec<Field>> {
    let all = tokens::all(file);
    let item = &all[all.windows(2).position(|it| it[0].text == "struct" && it[1].text == name)?..];
    let body = until(item.get(until(item, &["{", ";"]).len() + 1..)?, &["}"]);
    let field = |tokens: Tokens<'_, '_>| {
        let head = until(tokens, &[":"]);
        let strings = head.iter().filter_map(|it| Some(file[it.string.as_ref()?.span.clone()].to_owned())).collect();
        Some(Field {
            name: head.last()?.span.clone(),
            words: tokens[head.len()..].iter().map(|it| it.text.to_owned()).collect(),
            strings,
        })
    };
    Some(split(body).into_iter().filter_map(field).collect())
}

fn starts_attribute(tokens: Tokens<'_, '_>) -> bool {
    matches!(tokens, [Token { text: "#", .. }, Token { text: "[", .. }, ..])
}

/// The tokens before the first of `ends` that is in no brackets.
fn until<'t, 'a>(tokens: Tokens<'t, 'a>, ends: &[&str]) -> Tokens<'t, 'a> {
    let (mut depth, mut angles) = (0_usize, 0_usize);
    for (at, token) in tokens.iter().enumerate() {
        // A `<` may be a comparison, so it only hides commas.
        if depth == 0 && ends.contains(&token.text) && (token.text != "," || angles == 0) {
            return &tokens[..at];
        }
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            "<" => angles += 1,
            ">" => angles = angles.saturating_sub(1),
            _ => {}
        }
    }
    tokens
}

/// The parts of a list with commas.
fn split<'t, 'a>(mut list: Tokens<'t, 'a>) -> Vec<Tokens<'t, 'a>> {
    let mut parts = Vec::new();
    while !list.is_empty() {
        let part = until(list, &[","]);
        list = list.get(part.len() + 1..).unwrap_or_default();
        parts.push(part);
    }
    parts
}

/// The name of the type in the header that follows an `impl`.
fn implemented<'a>(tokens: Tokens<'_, 'a>) -> &'a str {
    let (mut angles, mut name) = (0_usize, "");
    for token in until(tokens, &["{", ";", "where", ")"]) {
        match token.text {
            "<" => angles += 1,
            ">" => angles = angles.saturating_sub(1),
            word if angles == 0 && word.starts_with(char::is_alphabetic) => name = word,
            _ => {}
        }
    }
    name
}
