//! The source index, with what reflection has learnt from it. All passes and the plan share one.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use di_index::{Index, ItemId, Ty};
use di_source::CollectVec;

use super::Snippets;
use super::blueprint::Drawn;
use super::types::type_of_id;
use crate::model::rust_source::{Discovery, Identity, Injectable, RustSource, TypeKey};
use crate::model::text::{Id, Written};

/// Adding a crate may change any answer, so that makes a new one.
pub struct Program {
    pub index: Index,
    pub snippets: Rc<Snippets>,
    identities: RefCell<HashMap<Id, Option<Identity>>>,
    /// The classes that have passed their checks, by their text and by whether macros were trusted.
    pub(super) classes: RefCell<HashMap<(String, bool), Ty>>,
    /// The last blueprint of each service.
    pub(super) blueprints: RefCell<HashMap<Id, Drawn>>,
}

impl Program {
    pub fn new(index: Index) -> Self {
        Self {
            index,
            snippets: Rc::default(),
            identities: RefCell::default(),
            classes: RefCell::default(),
            blueprints: RefCell::default(),
        }
    }

    pub fn key_of(&self, ty: &Ty, argument: Option<&str>) -> TypeKey {
        TypeKey { ty: self.index.intern(ty).0, argument: argument.map(str::to_owned) }
    }

    /// Every `Injectable` type of the crate with this root.
    pub fn injectables_of(&self, root: ItemId) -> Vec<Injectable> {
        self.index.injectables_of(root).filter_map(|found| self.injectable(&found)).collect_vec()
    }

    /// `None` for a generic type, which needs a definition that gives its arguments.
    fn injectable(&self, found: &di_index::Injectable<'_>) -> Option<Injectable> {
        if found.is_generic {
            return None;
        }
        let (index, item) = (&self.index, found.item);
        let written = |text: &syn::LitStr| Written::new(text.value(), &index.origin_in(item, text.span()));
        Some(Injectable {
            class: Written::new(index.path_of(item), &index.origin(item)),
            id: found.attribute.id.as_ref().map(written).map(Written::parsed),
            environments: found.attribute.when.iter().map(written).collect_vec(),
            may_be_absent: index.unknown_cfg(item).is_some(),
        })
    }
}

impl RustSource for Program {
    fn identity(&self, id: &Id) -> Option<Identity> {
        id.as_type()?;
        if let Some(known) = self.identities.borrow().get(id) {
            return known.clone();
        }
        let identity = type_of_id(&self.index, id).map(|ty| Identity {
            key: self.key_of(&ty, id.argument()),
            spelling: Id::of_type(self.index.show(&ty), id.argument()),
        });
        self.identities.borrow_mut().insert(id.clone(), identity.clone());
        identity
    }

    fn discover(&self, folder: &Path, is_chosen: &dyn Fn(&Path) -> bool) -> Discovery {
        let index = &self.index;
        let in_macros = index.macros_with_injectables().filter(|(file, _)| is_chosen(file));
        let in_binaries = index.injectables_in_binaries().filter(|&item| is_chosen(index.file_of(item)));
        let near = index.injectables_near(folder);
        let chosen = near.iter().filter(|found| is_chosen(index.file_of(found.item)));
        Discovery {
            types: chosen.filter_map(|found| self.injectable(found)).collect_vec(),
            in_macros: in_macros.map(|(_, origin)| origin).collect_vec(),
            in_binaries: in_binaries.map(|item| index.origin(item)).collect_vec(),
        }
    }
}
