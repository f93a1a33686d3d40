//! The source index, with what reflection has learnt from it. All passes and the plan share one.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use di_attrs::ServiceAttribute;
use di_index::{Flag, Index, ItemId, Ty};
use di_source::{CollectVec, Origin};

use super::Snippets;
use super::blueprint::Drawn;
use super::doubts::Doubts;
use super::types::{local_type_of_id, type_of_id};
use crate::model::rust_source::{Identity, Injectable, LeftOut, RustSource, TypeKey};
use crate::model::text::{Id, Written};

/// Adding a crate may change any answer, so that makes a new one.
pub struct Program {
    pub index: Index,
    pub snippets: Rc<Snippets>,
    identities: RefCell<HashMap<Id, Option<Identity>>>,
    library_types: RefCell<HashMap<Id, Option<TypeKey>>>,
    outside_tests: OnceCell<Option<Index>>,
    /// The classes that have passed their checks, by their text and by whether macros were trusted.
    pub(super) classes: RefCell<HashMap<(String, bool), Ty>>,
    /// The last blueprint of each service.
    pub(super) blueprints: RefCell<HashMap<Id, Drawn>>,
    pub doubts: Doubts,
}

impl Program {
    pub fn new(index: Index) -> Self {
        Self {
            index,
            snippets: Rc::default(),
            identities: RefCell::default(),
            library_types: RefCell::default(),
            outside_tests: OnceCell::new(),
            classes: RefCell::default(),
            blueprints: RefCell::default(),
            doubts: Doubts::default(),
        }
    }

    /// If the index sees the crate as its tests do, one that doesn't.
    pub fn outside_tests(&self) -> Option<&Index> {
        self.outside_tests
            .get_or_init(|| self.index.has(&Flag::Test).then(|| self.index.flipped(&[Flag::Test])))
            .as_ref()
    }

    pub fn key_of(&self, ty: &Ty, argument: Option<&str>) -> TypeKey {
        TypeKey { ty: self.index.intern(ty).0, argument: argument.map(str::to_owned) }
    }

    /// Every `Injectable` type of the crate with this root.
    pub fn injectables_of(&self, root: ItemId) -> Vec<Injectable> {
        self.index.injectables_of(root, &|_| true).iter().filter_map(|found| self.injectable(found)).collect_vec()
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
            is_only_in_tests: index.is_only_in_tests(item),
            has_a_role: has_a_role(found.attribute),
        })
    }
}

impl RustSource for Program {
    fn identity(&self, id: &Id) -> Option<Identity> {
        id.as_type()?;
        if let Some(known) = self.identities.borrow().get(id) {
            return known.clone();
        }
        let identity = local_type_of_id(&self.index, id).map(|ty| Identity {
            key: self.key_of(&ty, id.argument()),
            spelling: Id::of_type(self.index.show(&ty), id.argument()),
        });
        self.identities.borrow_mut().insert(id.clone(), identity.clone());
        identity
    }

    fn library_type(&self, id: &Id) -> Option<TypeKey> {
        id.as_type()?;
        if let Some(known) = self.library_types.borrow().get(id) {
            return known.clone();
        }
        let key = type_of_id(&self.index, id).filter(Ty::has_foreign_part).map(|ty| self.key_of(&ty, id.argument()));
        self.library_types.borrow_mut().insert(id.clone(), key.clone());
        key
    }

    fn discover(&self, folder: &Path, is_chosen: &dyn Fn(&Path) -> bool) -> Vec<Injectable> {
        self.index.injectables_near(folder, is_chosen).iter().filter_map(|found| self.injectable(found)).collect_vec()
    }

    fn left_out(&self, folder: &Path, is_chosen: &dyn Fn(&Path) -> bool) -> Vec<(LeftOut, Origin)> {
        let reason = |found| match found {
            di_index::LeftOut::InMacro => LeftOut::InMacro,
            di_index::LeftOut::InBinary => LeftOut::InBinary,
            di_index::LeftOut::InBlock => LeftOut::InBlock,
            di_index::LeftOut::Undeclared => LeftOut::Undeclared,
        };
        self.index.left_out(folder, is_chosen).into_iter().map(|(found, origin)| (reason(found), origin)).collect_vec()
    }
}

/// Whether a type says itself where it belongs.
pub(super) fn has_a_role(attribute: &ServiceAttribute) -> bool {
    !attribute.provides.is_empty() || attribute.decorates.is_some() || !attribute.tags.is_empty()
}
