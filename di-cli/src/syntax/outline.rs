//! What a file defines and names, whatever its syntax.

use super::scalar::Scalar;
use super::{Edit, Span};

#[derive(Default)]
pub struct Outline {
    pub mentions: Vec<Mention>,
    pub definitions: Vec<Definition>,
    pub takers: Vec<Taker>,
    pub slips: Vec<Slip>,
}

/// A name, where it is declared or used.
pub struct Mention {
    /// Without a sign such as `@` or `%`.
    pub span: Span,
    /// Without escapes.
    pub text: String,
    pub kind: Kind,
    /// What it is part of.
    pub scalar: Scalar,
    /// The position of the definition around it.
    pub definition: Option<usize>,
}

pub enum Kind {
    /// Declares a service or an alias.
    Id,
    Service(Option<Slot>),
    Parent,
    /// Declares a parameter.
    ParameterName,
    /// Each of these three has the signs that would close it, if they are missing.
    Parameter(&'static str),
    Setting(&'static str),
    Variable(&'static str),
    /// A tag that a service is given, or one that is collected.
    Tag {
        is_given: bool,
    },
    Import,
    Type,
    Constant,
    Callable(Callable),
    /// `$name`, of the method that is called or else of the constructor.
    Argument(Option<String>),
    Field,
    /// A key of YAML, with the keys that lead to its map, and where that starts. `*` is any id, and `-` any item.
    Key {
        path: Vec<String>,
        map: usize,
    },
    /// One of the keys of a map that the schema doesn't describe.
    KeyAmong(&'static [&'static str]),
    /// The cursor, in the value that these keys lead to.
    Choice(Vec<String>),
    /// The cursor, where any value may stand.
    Value(Option<Slot>),
    /// The name after a `!`.
    YamlTag,
    Element {
        parent: String,
        closing: Option<Span>,
    },
    Attribute {
        element: String,
        tag: usize,
    },
    /// The cursor, in the value of the attribute that has this name.
    AttributeValue(String),
    /// An option of `#[di(…)]`, with all that may stand there.
    RustOption(&'static [&'static str]),
}

/// A function, as a definition names it.
#[derive(Clone)]
pub enum Callable {
    Path(String),
    /// One without `self`.
    Function(Owner, String),
    Method(Owner, String),
}

#[derive(Clone)]
pub enum Owner {
    /// The type of the definition itself.
    Own,
    Type(String),
    Service(String),
}

/// Where a value goes.
#[derive(Clone)]
pub struct Slot {
    /// The method that is called. `None` for the constructor.
    pub call: Option<String>,
    pub key: SlotKey,
}

#[derive(Clone)]
pub enum SlotKey {
    Position(usize),
    Name(String),
    Field(String),
    /// The text tells the type itself.
    Type(String),
}

impl Slot {
    pub fn of_type(ty: &str) -> Self {
        Self { call: None, key: SlotKey::Type(ty.split(" $").next().unwrap_or(ty).to_owned()) }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    /// A service or an alias that has an id.
    Listed,
    /// An inline service, a rule, defaults or a resource.
    #[default]
    Other,
}

#[derive(Default)]
pub struct Definition {
    pub role: Role,
    /// In Rust, the name of the item, unless an option gives an id.
    pub id: String,
    pub id_span: Span,
    pub span: Span,
    pub class: Option<String>,
    pub parent: Option<String>,
    pub alias: Option<String>,
    pub decorates: Option<String>,
    pub factory: Option<Callable>,
    /// Whether it is in a `when` block.
    pub is_conditional: bool,
    /// Where another definition can follow it.
    pub sequel: Option<Gap>,
}

/// A definition, a call or a hook: what an error about a missing argument points into.
pub struct Taker {
    pub span: Span,
    /// `None` if no argument can be added.
    pub room: Option<Room>,
}

/// Where one more argument goes.
pub enum Room {
    /// The gap takes `$name: value`, or an `<argument>`.
    Keyed(Gap),
    /// The gap takes the value of the parameter at the position `next`. For any other, the edits make the list a map.
    Listed { gap: Gap, next: Option<usize>, as_map: Option<(Vec<Edit>, Gap)> },
}

/// A place for new text, with what must surround that.
#[derive(Clone)]
pub struct Gap {
    pub span: Span,
    pub before: String,
    pub after: String,
}

impl Gap {
    pub fn at(offset: usize, before: impl Into<String>, after: impl Into<String>) -> Self {
        Self { span: offset..offset, before: before.into(), after: after.into() }
    }

    pub fn filled(&self, text: &str) -> Edit {
        Edit { span: self.span.clone(), text: format!("{}{text}{}", self.before, self.after) }
    }
}

/// A text that lacks one quote or both. The edits only insert, so they repeat nothing that may be secret.
pub struct Slip {
    pub span: Span,
    pub edits: Vec<Edit>,
}

impl Outline {
    /// The innermost one. A cursor just after a name, or on the sign before it, is on it.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let within = |slack: usize| {
            let is_near = |it: &&Mention| it.span.start.saturating_sub(slack).max(it.scalar.span.start) <= offset;
            self.mentions.iter().filter(|it| offset <= it.span.end).filter(is_near).min_by_key(|it| it.span.len())
        };
        within(0).or_else(|| within("%setting(".len()))
    }

    pub fn definition_of(&self, mention: &Mention) -> Option<&Definition> {
        self.definitions.get(mention.definition?)
    }

    pub fn listed(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().filter(|definition| definition.role == Role::Listed)
    }
}
