//! Values that `build()` settles, such as those with an environment variable in them.

use di_source::Origin;
use proc_macro2::{Ident, TokenStream};

/// A value that is settled at run time.
pub struct Input {
    pub value: Formula,
    pub ty: syn::Type,
    /// `None` if serde makes it.
    pub parser: Option<Parser>,
    pub type_name: String,
    pub service: String,
    /// Where the value is, and then where it is used if that is elsewhere.
    pub written_at: Vec<Origin>,
}

/// How text becomes a type that has only `FromStr`.
pub struct Parser {
    /// In di-core's module `parsed`: for the type itself, an `Option` or a `Vec` of it.
    pub function: Ident,
    pub item: syn::Type,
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
    Process(Ident, Box<Formula>),
    /// A user's processor, whose function is called on the text that `inner` gives.
    Own {
        name: String,
        function: TokenStream,
        refusal: Refusal,
        inner: Box<Formula>,
    },
    Key(String, Box<Formula>),
    Default {
        fallback: Box<Formula>,
        inner: Box<Formula>,
    },
    Resolve(Vec<(String, Formula)>, Box<Formula>),
}
