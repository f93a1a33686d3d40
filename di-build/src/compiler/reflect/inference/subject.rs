//! Finds out whether a definition leaves type arguments out, and which declaration has them.

use di_index::{Generic, Index, Param, Ty};
use di_source::Origin;

use super::super::Reflector;
use super::super::heritage::Heritage;
use super::super::makers::Callee;
use super::super::wanted::Wanted;
use crate::model::definition::{Definition, Provenance};
use crate::model::text::{Id, Written};

pub struct Subject {
    /// `None` if only the class lacks arguments, which the factory's result then gives, or a standard lock's content.
    pub generic: Option<Generic>,
    /// What is written of the service's type.
    pub class: Option<Ty>,
    /// What is written of the type whose function builds it.
    pub owner: Option<Ty>,
    pub is_factory: bool,
    /// Rust gives each of the type's parameters its default, and only an `impl` alias overrules that.
    pub keeps_defaults: bool,
    pub origin: Origin,
}

impl Reflector<'_> {
    pub(in crate::compiler::reflect) fn is_generic(
        &self,
        id: &Id,
        definition: &Definition,
        heritage: &Heritage<'_>,
    ) -> bool {
        self.subject(id, definition, heritage).is_some()
    }

    /// `None` if nothing is left out.
    pub(super) fn subject(&self, id: &Id, definition: &Definition, heritage: &Heritage<'_>) -> Option<Subject> {
        if definition.is_synthetic || definition.select.is_some() || heritage.signature.is_some() {
            return None;
        }
        let is_instance = definition.provenance == Provenance::Instance;
        let mut class = heritage.class.as_ref().and_then(|class| self.written_class(class));
        if is_instance || (definition.is_typed_by_factory && !definition.provenance.is_found()) {
            class = self.program.type_of(definition.written_id(id)).or(class);
        }
        let is_open = class.as_ref().is_some_and(|class| self.lacks_arguments(class));
        let named = heritage.factory.map(|it| it.name()).or(heritage.class.as_ref())?;
        let origin = named.origin.clone();
        let mut subject =
            Subject { generic: None, class, owner: None, is_factory: false, keeps_defaults: false, origin };
        if heritage.factory.is_some() {
            return self.subject_of_factory(subject, heritage, is_open);
        }
        let mut class = subject.class.take()?;
        if (class.is("std::sync::Mutex") || class.is("std::sync::RwLock")) && class.arguments().is_empty() {
            return Some(Subject { owner: Some(class), ..subject });
        }
        if !is_open && !is_instance {
            subject.keeps_defaults = self.has_only_defaults(&class, named);
            class = Index::bare_type(class.declaration().filter(|_| subject.keeps_defaults)?);
        }
        let item = class.declaration()?;
        let new = || self.index.generic_method(&class, "new").filter(|_| self.index.injectable(item).is_none());
        Some(Subject { generic: Some(new().unwrap_or(Generic::Struct(item))), owner: Some(class), ..subject })
    }

    fn subject_of_factory(&self, subject: Subject, heritage: &Heritage<'_>, is_open: bool) -> Option<Subject> {
        let index = self.index;
        let callee = self.callee(heritage);
        let is_marked = callee.as_ref().is_some_and(|it| it.marker(index).is_some());
        let is_typed = subject.class.is_some() && !is_open && !is_marked;
        let (generic, owner) = match if is_typed { callee } else { callee.and_then(|it| it.followed(index)) } {
            Some(Callee::Free { item, has_turbofish: false, .. }) if !is_typed => (Some(Generic::Free(item)), None),
            Some(Callee::Associated { owner, name, has_turbofish: false }) => {
                let is_class = |class: &&Ty| !is_marked && class.has_shape_of(&owner) && owner.arguments().is_empty();
                let owner = subject.class.as_ref().filter(is_class).unwrap_or(&owner).clone();
                if is_typed && !self.lacks_arguments(&owner) {
                    return None;
                }
                match index.generic_method(&owner, &name) {
                    // The function is then looked for as usual, once the class is known.
                    None if is_open && subject.class.as_ref() == Some(&owner) => {
                        let generic = owner.declaration().map(Generic::Struct);
                        return Some(Subject { generic, class: None, owner: Some(owner), ..subject });
                    }
                    generic => (generic, Some(owner)),
                }
            }
            _ => (None, None),
        };
        let generic = generic.filter(|generic| self.has_open_result(generic, owner.as_ref(), is_marked));
        (generic.is_some() || is_open).then_some(Subject { generic, owner, is_factory: true, ..subject })
    }

    /// Whether a parameter that `owner` doesn't settle has a say in what a function gives, in which function it is, or
    /// in which instance of a generic it takes.
    fn has_open_result(&self, generic: &Generic, owner: Option<&Ty>, is_marked: bool) -> bool {
        let Some(open) = self.index.instance(generic, &[]).filter(|it| !it.parameters.is_empty()) else { return false };
        let mut bindings = Vec::new();
        if let Some((pattern, owner)) = open.owner.as_ref().zip(owner) {
            pattern.bind(owner, &mut bindings);
        }
        let instance = self.index.instance(generic, &bindings).filter(|it| it.parameters.len() > bindings.len());
        let Some((owner, Some(function))) = instance.map(|it| (it.owner, it.function)) else { return false };
        // A function that returns its own parameter gives a trait object of that one's bound.
        let is_bare = matches!(function.product(), Ty::Parameter(_)) && !is_marked;
        let is_instance =
            |param: &Param| Wanted::of(&param.ty).is_some_and(|it| it.ty.is_open() && it.ty.item().is_some());
        let asks_for_instance = function.params.iter().any(is_instance);
        let is_open =
            owner.is_some_and(|it| it.is_open()) || (!is_bare && (function.output.is_open() || asks_for_instance));
        function.receiver.is_none() && is_open
    }

    fn has_only_defaults(&self, class: &Ty, written: &Written) -> bool {
        let Some(item) = class.item().filter(|_| !class.arguments().is_empty() && !written.text.contains('<')) else {
            return false;
        };
        self.registry.aliases.keys().any(|id| id.as_bound().is_some())
            && self.index.written_type(&self.index.path_of(item)).is_ok_and(|by_path| by_path == *class)
    }

    /// Whether the constructor of a generic takes a service whose type is one of its parameters, as `Arc<R>` does. Such
    /// a one is meant to be inferred, and not only to be asked for with arguments.
    pub fn takes_generic_service(&self, id: &Id, definition: &Definition) -> bool {
        let generic = self.subject(id, definition, &Heritage::of(id, definition)).and_then(|it| it.generic);
        let Some(open) = generic.and_then(|generic| self.index.instance(&generic, &[])) else { return false };
        let is_bounded = |ty: &Ty| {
            let Ty::Parameter(name) = ty else { return false };
            let in_impls = |item| !self.index.bounds_in_impls(item, name).is_empty();
            open.bounds.iter().any(|bound| bound.subject == *ty && !bound.required.is_std())
                || open.owner.as_ref().and_then(Ty::item).is_some_and(in_impls)
        };
        let mut params = open.function.iter().flat_map(|it| &it.params).filter(|it| super::solver::is_autowired(it));
        params.any(|param| Wanted::of(&param.ty).is_some_and(|it| is_bounded(&it.ty)))
    }
}
