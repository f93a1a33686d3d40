//! Chooses the constructor of a class that names none.

use di_index::{Answer, Function, Reach, Ty};
use di_source::{Diagnostic, Origin};

use super::{BY_FACTORY, Reflector};
use crate::model::codes;
use crate::model::text::{Id, Written};

impl Reflector<'_> {
    pub(super) fn has_new(&self, class: &Ty) -> bool {
        let mut found = self.index.functions(class, "new", &[]);
        if class.is_in_library() {
            if found.is_empty() {
                found = self.index.far_functions(class, "new", &[]);
            }
            found.retain(|new| self.index.can_call(new, self.index.root()));
        }
        found.iter().any(|new| new.receiver.is_none())
    }

    /// The derive's, else `new`, else `Default`, else the struct itself, from its fields.
    pub(super) fn default_constructor(
        &self,
        id: &Id,
        class: &Ty,
        signature: Option<&Written>,
        origin: &Origin,
    ) -> Result<Function, Diagnostic> {
        let (index, new) = (self.index, Written::<String>::new("new", origin));
        if let Some(derived) =
            index.derived_constructor(class).filter(|_| signature.is_none() && !self.prefers_new(id, class))
        {
            return self.usable(derived, origin);
        }
        if class.as_object().is_none() && (class.declaration().is_none() || signature.is_some() || self.has_new(class))
        {
            return self.associated(class, &new, &[], signature, Some(class));
        }
        if let Some(fault) = self.unmet_bound(class, &new) {
            return Err(fault);
        }
        if let Some(call) = index.macro_with_new(class) {
            let message = format!("the index can't see whether a macro gives `{}` a `new`", index.show(class));
            return Err(Diagnostic::error(codes::UNSEEN, message)
                .at(origin, "this needs a constructor")
                .also(&call, "this may declare one")
                .help(BY_FACTORY)
                .help("if it does, describe it: `signature: 'fn() -> Self'`; if not, write `constructor: default`"));
        }
        let default = Ty::foreign("std::default::Default", Vec::new());
        let declared = class.declaration().map(|item| index.origin(item)).unwrap_or_default();
        let is_far = || class.is_in_library() && index.trait_function(class, &default, "default").is_some();
        let may_have_new = class.as_object().is_none() && class.is_in_library() && index.may_have_unseen_new(class);
        if !may_have_new && (index.implements(class, &default) == Answer::Yes || is_far()) {
            return Ok(Function::plain("default", Reach::Trait(class.clone(), default), class.clone(), declared));
        }
        if !may_have_new && index.is_unit_struct(class) {
            return Ok(Function::plain(&index.short_name(class), Reach::Unit(class.clone()), class.clone(), declared));
        }
        if may_have_new {
            return self.described(Reach::Type(class.clone()), &new, Vec::new(), None, Some(class));
        }
        let site = index.include_site(di_index::DEFAULT_CONTAINER).unwrap_or(index.root());
        let of_fields = index.constructor_of_fields(class);
        if let Some(function) = of_fields.clone().filter(|function| index.can_call(function, site)) {
            return Ok(function);
        }
        let fault = Diagnostic::error(codes::UNKNOWN_MEMBER, format!("`{}` has no constructor", index.show(class)))
            .at(origin, "this can't be built");
        if class.as_object().is_some() {
            return Err(fault.also(&declared, "this is a trait").help(
                "bind it to a service with an alias, `dyn Trait: '@service'`, or give a `class` or a `factory`",
            ));
        }
        let other = index.function_names(class, false).into_iter().next().unwrap_or_else(|| "name".to_owned());
        if class.is_in_library() {
            return Err(fault
                .also(&declared, "it has no public `new` and no `Default`")
                .help(format!("name another function with `constructor: {other}`, or give a `factory`")));
        }
        let fault = fault
            .also(&declared, "it has no `new`, no `Default` and no `#[derive(Injectable)]`")
            .help(format!("add one of those, or name another function with `constructor: {other}`"));
        Err(if of_fields.is_some() {
            fault.help("or make all its fields `pub(crate)`, so that it is built from them")
        } else {
            fault
        })
    }
}
