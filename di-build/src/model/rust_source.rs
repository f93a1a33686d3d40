//! What the model needs to be told about the Rust source. The compiler answers from the index.

use std::path::Path;

use di_source::Origin;

use super::text::{Id, Written};

pub trait RustSource {
    /// `None` for an id that is only a name.
    fn identity(&self, id: &Id) -> Option<Identity>;

    /// The `Injectable` types in the chosen files of the crates around `folder`.
    fn discover(&self, folder: &Path, is_chosen: &dyn Fn(&Path) -> bool) -> Discovery;
}

/// What all spellings of an id that is a type have in common.
#[derive(Clone)]
pub struct Identity {
    pub key: TypeKey,
    /// The spelling by the type's own path.
    pub spelling: Id,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TypeKey {
    /// The number under which the index has interned the type.
    pub ty: usize,
    /// The name in `Type $name`.
    pub argument: Option<String>,
}

pub struct Discovery {
    pub types: Vec<Injectable>,
    /// Where a macro seems to declare one.
    pub in_macros: Vec<Origin>,
    /// Where a binary declares one, which the library's container can't name.
    pub in_binaries: Vec<Origin>,
}

/// A type that derives `Injectable`, and isn't generic.
pub struct Injectable {
    pub class: Written,
    pub id: Option<Written<Id>>,
    /// Its `when`. Empty for all environments.
    pub environments: Vec<Written>,
    /// Whether a `cfg` that the index can't evaluate may turn it off.
    pub may_be_absent: bool,
}
