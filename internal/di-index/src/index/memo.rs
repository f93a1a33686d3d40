//! Answers that the index has worked out before. A build script is unoptimized, so asking twice is slow.

use std::cell::{OnceCell, RefCell};
use std::hash::Hash;
use std::rc::Rc;

use di_source::{KeyMap, KeySet};

use super::Function;
use super::globs::GlobTable;
use super::impls::{Headers, Sides};
use super::names::{Depth, Found, Lookup};
use super::reading::Contents;
use super::roster::ImplsOfTraits;
use super::threads::Requirement;
use crate::ids::{CrateId, ItemId};
use crate::ty::Ty;

/// All of it is void once the application, the bundles or the world change.
#[derive(Clone, Default)]
pub struct Memo {
    pub local_crates: OnceCell<Vec<CrateId>>,
    pub brought: OnceCell<Vec<CrateId>>,
    pub contents: Table<CrateId, Rc<Contents>>,
    pub headers: Table<CrateId, Rc<Headers>>,
    pub impls_of_traits: Table<CrateId, Rc<ImplsOfTraits>>,
    /// By the crate and the position of an impl.
    pub sides: Table<(CrateId, usize, Depth), Option<Rc<Sides>>>,
    /// The positions of the impls anywhere in a library that may be for an item of it.
    pub far_impls: Table<ItemId, Rc<[usize]>>,
    pub members: RefCell<KeyMap<Lookup, Found>>,
    /// A module's entry is `None` while its table is being made.
    pub globs: RefCell<KeyMap<ItemId, Option<Rc<GlobTable>>>>,
    pub thread_safe: RefCell<KeySet<Requirement>>,
    /// The types that definitions name, by their text.
    pub written: Table<(String, Depth), syn::Result<Ty>>,
    pub functions: Table<FunctionKey, Vec<Function>>,
    pub paths: Table<ItemId, String>,
    pub library_paths: Table<ItemId, Option<String>>,
}

/// The functions of one name, of a type that has no arguments.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FunctionKey {
    pub ty: ItemId,
    pub name: String,
}

#[derive(Clone)]
pub struct Table<K, V>(RefCell<KeyMap<K, V>>);

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Eq + Hash, V: Clone> Table<K, V> {
    /// `work` may use the table too.
    pub fn get_or(&self, key: K, work: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.borrow().get(&key) {
            return known.clone();
        }
        let value = work();
        self.0.borrow_mut().insert(key, value.clone());
        value
    }
}
