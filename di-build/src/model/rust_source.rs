//! What the model needs to be told about the Rust source. The compiler answers from the index.

use std::path::Path;

use di_source::Origin;

use super::text::{Id, Written};

pub trait RustSource {
    /// `None` for an id that is only a name.
    fn identity(&self, id: &Id) -> Option<Identity>;

    /// For an id that is a library's type, what it has in common with every other path to that type.
    fn library_type(&self, id: &Id) -> Option<TypeKey>;

    /// The `Injectable` types in the chosen files of the crates around `folder`.
    fn discover(&self, folder: &Path, is_chosen: &dyn Fn(&Path) -> bool) -> Vec<Injectable>;

    /// Those there that can't be services, and where each is.
    fn left_out(&self, folder: &Path, is_chosen: &dyn Fn(&Path) -> bool) -> Vec<(LeftOut, Origin)>;
}

/// What all spellings of an id that is a type have in common. Two paths into a library are two ids, whatever they lead to.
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

/// Why a type is no service.
pub enum LeftOut {
    InMacro,
    InBinary,
    InBlock,
    Undeclared,
}

/// A type that derives `Injectable`, or a `#[factory]`.
pub struct Injectable {
    /// For a factory, the id that its type gives. A generic type has no arguments here.
    pub class: Written,
    /// The function's path.
    pub factory: Option<Written>,
    pub is_generic: bool,
    pub id: Option<Written<Id>>,
    /// Its `when`. Empty for all environments.
    pub environments: Vec<Written>,
    /// Whether a `cfg` that the index can't evaluate may turn it off.
    pub may_be_absent: bool,
    pub is_only_in_tests: bool,
    /// Whether it has `provides`, `decorates` or a tag. Without, a type that only tests have must be asked for by name.
    pub has_a_role: bool,
}
