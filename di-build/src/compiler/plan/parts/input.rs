//! Values that `build()` settles, such as those with an environment variable in them.

use di_source::Origin;
use proc_macro2::Ident;

use super::SettingRead;
use crate::compiler::code::Code;

/// A value that is settled at run time.
pub struct Input {
    pub value: Formula,
    pub ty: Code,
    pub maker: Maker,
    pub purpose: Purpose,
    /// Whether a secret is written in it.
    pub is_secret: bool,
    pub type_name: String,
    pub service: String,
    /// Where the value is, and then where it is used if that is elsewhere.
    pub written_at: Vec<Origin>,
}

/// What makes an input's type of its data.
pub enum Maker {
    Serde,
    /// `FromStr`. The function is in di-core's module `parsed`: for the type itself, an `Option` or a `Vec` of it.
    Parser {
        function: Ident,
        item: Code,
    },
    /// `Config`, through the wrapper of di-config at this path.
    Config(Code),
    /// Nothing is made. Each of these calls tests `data`.
    Tests(Vec<Code>),
}

/// What an input is for.
#[derive(Clone, Copy)]
pub enum Purpose {
    Required,
    /// Null will do.
    Optional,
    /// It only checks what another input passes on.
    Limit,
}

/// How a user's processor can refuse a value.
#[derive(Clone, Copy)]
pub enum Refusal {
    Never,
    /// With a `&'static str`, which can't hold the value.
    WithReason,
    Silently,
}

/// How di-core computes an input.
pub enum Formula {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    Text(String),
    List(Vec<Formula>),
    Map(Vec<(String, Formula)>),
    Join(Vec<Formula>),
    Variable {
        name: String,
        default: Option<Box<Formula>>,
    },
    Setting(Box<SettingRead>),
    Process(Ident, Box<Formula>),
    /// Like `Process`, for one that makes something of null.
    Cast(Ident, Box<Formula>),
    Defined(Box<Formula>),
    /// A user's processor, whose function is called on the text that `inner` gives.
    Own {
        name: String,
        function: Code,
        refusal: Refusal,
        inner: Box<Formula>,
    },
    Key(String, Box<Formula>),
    Default {
        fallback: Box<Formula>,
        inner: Box<Formula>,
    },
    /// The level is among the plan's `resolvable`.
    Resolve {
        level: usize,
        inner: Box<Formula>,
    },
}

impl Formula {
    pub fn may_read_settings(&self) -> bool {
        match self {
            Self::Null | Self::Bool(_) | Self::Int(_) | Self::Float(_) | Self::Text(_) => false,
            // `resolve:` may fill in any parameter.
            Self::Setting(_) | Self::Resolve { .. } => true,
            Self::List(parts) | Self::Join(parts) => parts.iter().any(Self::may_read_settings),
            Self::Map(entries) => entries.iter().any(|(_, part)| part.may_read_settings()),
            Self::Variable { default, .. } => default.as_deref().is_some_and(Self::may_read_settings),
            Self::Default { fallback, inner } => fallback.may_read_settings() || inner.may_read_settings(),
            Self::Process(_, inner)
            | Self::Cast(_, inner)
            | Self::Defined(inner)
            | Self::Own { inner, .. }
            | Self::Key(_, inner) => inner.may_read_settings(),
        }
    }
}
