//! The source index, with what reflection has learnt from it. All passes and the plan share one.

use std::cell::{OnceCell, RefCell};
use std::fmt;
use std::path::Path;
use std::rc::Rc;

use di_attrs::ServiceAttribute;
use di_index::{Flag, Index, ItemId, SettingsType, Ty};
use di_source::{CollectVec, KeyMap, Origin};

use super::blueprint::Drawn;
use super::doubts::Doubts;
use super::inference::Inferred;
use super::makers::Callee;
use super::types::{local_type_of_id, type_of_id};
use super::{Interim, Snippets, Wrapper};
use crate::model::rust_source::{Identity, Injectable, LeftOut, RustSource, TypeKey};
use crate::model::text::{Id, Written};

/// Adding a crate may change any answer, so that makes a new one.
pub struct Program {
    pub index: Index,
    pub snippets: Rc<Snippets>,
    identities: RefCell<KeyMap<Id, Option<Identity>>>,
    library_types: RefCell<KeyMap<Id, Option<TypeKey>>>,
    outside_tests: OnceCell<Option<Index>>,
    /// The classes that have passed their checks, by their text and by whether macros were trusted.
    pub(super) classes: RefCell<KeyMap<(String, bool), Ty>>,
    /// The last blueprint of each service.
    pub(super) blueprints: RefCell<KeyMap<Id, Drawn>>,
    /// The types behind the ids that were made from them.
    asked: RefCell<KeyMap<Id, Ty>>,
    /// What the path of each factory names.
    pub(super) callees: RefCell<KeyMap<String, Option<Callee>>>,
    /// The type arguments that are settled, by the number that a definition has.
    pub(super) inferences: RefCell<Vec<Inferred>>,
    pub(super) settings_types: RefCell<KeyMap<Ty, Option<Rc<SettingsType>>>>,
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
            asked: RefCell::default(),
            callees: RefCell::default(),
            inferences: RefCell::default(),
            settings_types: RefCell::default(),
            doubts: Doubts::default(),
        }
    }

    /// If the index sees the crate as its tests do, one that doesn't.
    pub fn outside_tests(&self) -> Option<&Index> {
        self.outside_tests
            .get_or_init(|| self.index.has(&Flag::Test).then(|| self.index.flipped(&[Flag::Test])))
            .as_ref()
    }

    /// Writes out what questions have left here that outlasts them.
    pub fn write_findings(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let index = &self.index;
        f.write_str(&index.standpoint())?;
        for inferred in self.inferences.borrow().iter() {
            let Ok(Some(inference)) = inferred else {
                write!(f, "{:?}", inferred.as_ref().err())?;
                continue;
            };
            let arguments = inference.arguments.iter().map(|it| (index.show(&it.ty), &it.service)).collect_vec();
            write!(f, "{:?}", (inference.class.as_ref().map(|it| index.show(it)), arguments, &inference.served))?;
        }
        self.doubts.write(index, f)
    }

    pub fn key_of(&self, ty: &Ty, argument: Option<&str>) -> TypeKey {
        TypeKey { ty: self.index.intern(ty).0, argument: argument.map(str::to_owned) }
    }

    /// Every `Injectable` type and every factory of the crate with this root.
    pub fn injectables_of(&self, root: ItemId) -> Vec<Injectable> {
        self.index.injectables_of(root, &|_| true).iter().filter_map(|found| self.injectable(found)).collect_vec()
    }

    /// `None` for a factory whose signature doesn't parse, which the index reports.
    fn injectable(&self, found: &di_index::Injectable<'_>) -> Option<Injectable> {
        let (index, item, origin) = (&self.index, found.item, self.index.origin(found.item));
        let written = |text: &syn::LitStr| Written::new(text.value(), &index.origin_in(item, text.span()));
        let factory: Option<Written> =
            index.is_factory(item).then(|| Written::new(index.path_of_factory(item), &origin));
        let (class, is_generic) = match &factory {
            Some(path) => self.id_of_factory(found, &path.text)?,
            None => (index.path_of(item), !index.generic_parameters(item).is_empty()),
        };
        Some(Injectable {
            class: Written::new(class, &origin),
            factory,
            is_generic,
            id: found.attribute.id.as_ref().map(written).map(Written::parsed),
            environments: found.attribute.when.iter().map(written).collect_vec(),
            may_be_absent: index.unknown_cfg(item).is_some(),
            is_only_in_tests: index.is_only_in_tests(item),
            has_a_role: has_a_role(found.attribute),
        })
    }

    /// The id that a factory's type gives, and whether that type is generic.
    fn id_of_factory(&self, factory: &di_index::Injectable<'_>, path: &str) -> Option<(String, bool)> {
        let instance = self.index.instance(&self.index.generic_factory(factory.item)?, &[])?;
        let function = instance.function?;
        let function = self.index.awaiting(&function).unwrap_or(function);
        let product = Interim { ty: function.product().clone(), wrapper: Wrapper::None }.receiver();
        // A dot keeps it from being read as a type.
        let untyped = format!("{}.result", path.replace("::", "."));
        let is_decorated = |target: &syn::LitStr| {
            let written = di_index::snippet(&target.value());
            product.as_object().is_some()
                || written.is_ok_and(|it| self.index.scope_of(factory.item).ty(&it) == product)
        };
        Some(match &product {
            // What it wraps has that id.
            _ if !product.is_open() && factory.attribute.decorates.as_ref().is_some_and(is_decorated) => {
                (untyped, false)
            }
            _ if instance.parameters.is_empty() || !product.is_open() => (self.id_of(&product).to_string(), false),
            Ty::Named { .. } => (self.id_of(&product.with_arguments(Vec::new())).to_string(), true),
            _ => (untyped, true),
        })
    }

    /// The id that is this type. The type is remembered, since an id has no lifetimes and no `+ Send`.
    pub fn id_of(&self, ty: &Ty) -> Id {
        let shown = self.index.show(ty);
        let id = Id::from(match ty.foreign_path() {
            Some(path) if !shown.contains("::") && !path.contains("::") => format!("std::primitive::{shown}"),
            Some(path) if !shown.contains("::") => shown.replacen(&self.index.short_name(ty), path, 1),
            _ => shown,
        });
        self.asked.borrow_mut().entry(id.clone()).or_insert_with(|| ty.clone());
        id
    }

    /// The type that an id names.
    pub fn type_of(&self, id: &Id) -> Option<Ty> {
        let asked = self.asked.borrow().get(id).cloned();
        asked.or_else(|| type_of_id(&self.index, id).filter(|_| id.argument().is_none()))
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
