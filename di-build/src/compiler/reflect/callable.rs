//! Finds the function that a constructor, a factory or a call names.

use di_index::{Answer, Function, Member, Name, Obstacle, Reach, Ty};
use di_source::{Diagnostic, Origin};

use super::Reflector;
use super::signature::needs_signature;
use super::types::{invalid_rust, no_class, unknown_cfg};
use crate::model::codes;
use crate::model::definition::{Call, Callable};
use crate::model::fault::Fault;
use crate::model::text::{Id, Written};

impl Reflector<'_> {
    /// A factory or a configurator. `class` is the type of the service that it is for, if that is known.
    pub fn callable(
        &self,
        callable: &Callable,
        class: Option<&Ty>,
        signature: Option<&Written>,
    ) -> Result<Function, Fault> {
        match callable {
            Callable::Path(path) => {
                let on_service = path.text.split_once(':').filter(|_| !path.text.contains("::"));
                match on_service.and_then(|(id, method)| method_of_service(&Written::new(id, &path.origin), method)) {
                    Some(fault) => Err(fault.into()),
                    None => Ok(self.function_at(path, class, signature)?),
                }
            }
            Callable::Associated { owner, name } => {
                let owner = match (owner, class) {
                    (Some(owner), _) => self.owner_type(owner, name, signature.is_some())?,
                    (None, Some(class)) => class.clone(),
                    (None, None) => {
                        return Err(no_class(self.open.borrow().last().map_or("", Id::as_str), &name.origin).into());
                    }
                };
                Ok(self.associated(&owner, name, &[], signature, class)?)
            }
            Callable::Method { service, name } => {
                let Some(id) = service.target().filter(|_| name.text != "__invoke") else {
                    let fault =
                        Diagnostic::error(codes::PHP_FORM, "a service or an expression can't be called by itself")
                            .at(&service.origin, "");
                    return Err(fault.help("name a service and its method: `['@service', method]`").into());
                };
                let owner = self.exposed(id)?;
                let is_split = self.registry.follow(id).is_some_and(|(_, it)| it.is_split);
                if is_split
                    && let Ok(position) = name.text.parse::<usize>()
                    && let Some(&part) = owner.parts().get(position)
                {
                    return Ok(Function::plain(&name.text, Reach::Part, part.clone(), name.origin.clone()));
                }
                Ok(self.find(&owner, name, &[], signature, class, true)?)
            }
        }
    }

    /// The type in `[Type, function]`, where the `@` of a service is easily forgotten.
    fn owner_type(&self, owner: &Written, function: &Written, trust_macros: bool) -> Result<Ty, Diagnostic> {
        self.service_type(owner, trust_macros).map_err(|fault| {
            if self.registry.has_or_had(&owner.text.as_str().into()) {
                return method_of_service(owner, &function.text).unwrap_or(fault);
            }
            fault
        })
    }

    pub fn method(&self, class: &Ty, call: &Call) -> Result<Function, Diagnostic> {
        let signature = call.signature.as_ref();
        match call.method.text.rsplit_once("::") {
            Some((of_trait, name)) => self.of_trait(class, of_trait, name, &call.method, signature, Some(class)),
            None => self.find(class, &call.method, &[], signature, Some(class), true),
        }
    }

    /// A function that is named with its trait, because it is ambiguous or the trait is foreign.
    fn of_trait(
        &self,
        owner: &Ty,
        of_trait: &str,
        name: &str,
        whole: &Written,
        signature: Option<&Written>,
        class: Option<&Ty>,
    ) -> Result<Function, Diagnostic> {
        let implemented = self.written_type(&Written::new(of_trait, &whole.origin))?;
        let implemented = implemented.as_object().unwrap_or(&implemented);
        match signature.is_none().then(|| self.index.trait_function(owner, implemented, name)).flatten() {
            Some(function) => self.usable(function, &whole.origin),
            None if signature.is_some() => {
                let target = Reach::Trait(owner.clone(), implemented.clone());
                self.described(target, &Written::new(name, &whole.origin), Vec::new(), signature, class)
            }
            None if implemented.item().is_none() => {
                Err(needs_signature(&whole.text, &whole.origin, "signature: 'fn(&self)'"))
            }
            None => {
                let message = format!("`{}` has no `{name}` from the trait `{of_trait}`", self.index.show(owner));
                Err(Diagnostic::error(codes::UNKNOWN_MEMBER, message)
                    .at(&whole.origin, "")
                    .help("implement the trait, or fix the name"))
            }
        }
    }

    pub(super) fn unmet_bound(&self, owner: &Ty, name: &Written) -> Option<Diagnostic> {
        let (argument, bound) = self.index.unmet_bound(owner, &name.text)?;
        let [owner, argument, bound] = [owner, &argument, &bound].map(|ty| self.index.show(ty));
        let message = format!("`{owner}` has `{}` only if `{argument}` implements `{bound}`", name.text);
        let fault = Diagnostic::error(codes::WRONG_TYPE, message).at(&name.origin, "needed here");
        Some(fault.help(format!("add `impl {bound} for {argument}`, or use another type argument")))
    }

    pub(super) fn associated(
        &self,
        owner: &Ty,
        name: &Written,
        turbofish: &[Ty],
        signature: Option<&Written>,
        class: Option<&Ty>,
    ) -> Result<Function, Diagnostic> {
        self.find(owner, name, turbofish, signature, class, false)
    }

    fn function_at(
        &self,
        written: &Written,
        class: Option<&Ty>,
        signature: Option<&Written>,
    ) -> Result<Function, Diagnostic> {
        let qualified = written.text.strip_prefix('<').and_then(|rest| rest.rsplit_once(">::"));
        if let Some(((owner, of_trait), name)) =
            qualified.and_then(|(both, name)| Some((both.rsplit_once(" as ")?, name)))
        {
            let owner = self.service_type(&Written::new(owner, &written.origin), signature.is_some())?;
            return self.of_trait(&owner, of_trait, name, written, signature, class.or(Some(&owner)));
        }
        let path: syn::Path = di_index::snippet(&written.text)
            .map_err(|error| invalid_rust(written, "a function's path", &error, "crate::path::function"))?;
        let last = path.segments.last();
        let turbofish = last.map(|last| self.index.definition_scope().arguments(&last.arguments).0).unwrap_or_default();
        self.check_names(&Ty::Tuple(turbofish.clone()), &written.origin, true)?;
        let name: Written = Written::new(last.map(|last| last.ident.to_string()).unwrap_or_default(), &written.origin);
        let local = self.index.member(&path, false);
        let member = match &local {
            Member::Unseen(Name::Foreign(_)) if signature.is_some() => local,
            Member::Unseen(foreign @ Name::Foreign(_)) => match self.index.member(&path, true) {
                // The path that was written is known to be public.
                Member::Function(function) => {
                    Member::Function(Box::new(Function { owner: Reach::Free(foreign.clone()), ..*function }))
                }
                Member::Constant(..) => local,
                followed => followed,
            },
            Member::Unseen(_) => self.index.member(&path, true),
            _ => local,
        };
        let target = match member {
            Member::Function(function) if signature.is_none() => return self.usable(*function, &written.origin),
            Member::Function(function) => function.owner,
            Member::Of(owner, _) => {
                self.check_names(&owner, &written.origin, signature.is_some())?;
                // `crate::Cache::new` may leave the type's arguments to the class.
                let owner =
                    class.filter(|class| class.has_shape_of(&owner) && owner.arguments().is_empty()).unwrap_or(&owner);
                let declaration = if signature.is_some() { owner.item() } else { owner.declaration() };
                let parameters = declaration.map(|item| self.index.generic_parameters(item)).unwrap_or_default();
                if owner.arguments().len() < parameters.len() {
                    let (shown, parameters) = (self.index.show(owner), parameters.join(", "));
                    return Err(Diagnostic::error(codes::UNKNOWN_TYPE, format!("`{shown}` needs its type arguments"))
                        .at(&written.origin, "they can't be inferred for this function")
                        .help(format!(
                            "write '{shown}::<{parameters}>::{}', or give the service a `class`",
                            name.text
                        )));
                }
                return self.associated(owner, &name, &turbofish, signature, class);
            }
            Member::Unseen(unseen @ Name::Unseen(module, _))
                if signature.is_none() || !self.index.may_generate_items(module) =>
            {
                return Err(self.unknown_name(&unseen, &written.origin, true));
            }
            Member::Unseen(name) | Member::Constant(name, _) => Reach::Free(name),
        };
        self.described(target, &name, turbofish, signature, class)
    }

    fn find(
        &self,
        owner: &Ty,
        name: &Written,
        turbofish: &[Ty],
        signature: Option<&Written>,
        class: Option<&Ty>,
        has_self: bool,
    ) -> Result<Function, Diagnostic> {
        let (index, shown) = (self.index, self.index.show(owner));
        let bare = name.text.trim_start_matches("r#");
        // A `signature` wins, so there is no need to read a library for it.
        let mut seen =
            index.functions(&if signature.is_some() { owner.as_written() } else { owner.clone() }, bare, turbofish);
        if seen.is_empty() && signature.is_none() && bare != "default" {
            seen = index.far_functions(owner, bare, turbofish);
        }
        let is_foreign = seen.is_empty() && self.may_have_unseen(owner, bare, has_self);
        let function = if signature.is_some() || (is_foreign && !has_self) {
            let unseen = if has_self { Reach::Receiver } else { Reach::Type(owner.clone()) };
            let target = seen.pop().filter(|_| seen.is_empty()).map_or(unseen, |function| function.owner);
            self.described(target, name, turbofish.to_vec(), signature, class.or(Some(owner)))?
        } else if is_foreign {
            let example = format!("{{ method: {bare}, signature: 'fn(&self)' }}");
            return Err(needs_signature(&format!("{shown}::{bare}"), &name.origin, &example));
        } else if seen.len() > 1 {
            let fault = Diagnostic::error(
                codes::UNUSABLE_FUNCTION,
                format!("`{shown}` has {} functions named `{bare}`", seen.len()),
            )
            .at(&name.origin, "");
            return Err(seen.iter().fold(fault, |fault, it| fault.also(&it.origin, "one of them")).help(format!(
                "name it with its trait: `crate::Trait::{bare}`, or in a factory '<{shown} as crate::Trait>::{bare}'"
            )));
        } else if let Some(function) = seen.pop() {
            self.usable(function, &name.origin)?
        } else if bare == "default"
            && !has_self
            && index.implements(owner, &Ty::foreign("std::default::Default", Vec::new())) != Answer::No
        {
            Function::plain(bare, Reach::Type(owner.clone()), owner.clone(), name.origin.clone())
        } else if let Some(fault) = self.unmet_bound(owner, name) {
            return Err(fault);
        } else {
            let what = if has_self { "method" } else { "function" };
            let first = if owner.is_in_library() {
                "check the name, and the crate's features".to_owned()
            } else {
                format!("add the {what}")
            };
            return Err(Diagnostic::error(codes::UNKNOWN_MEMBER, format!("`{shown}` has no {what} `{bare}`"))
                .at(&name.origin.narrow(bare), format!("unknown {what}"))
                .also(&owner.declaration().map(|item| index.origin(item)).unwrap_or_default(), "declared here")
                .suggest(
                    bare,
                    index.function_names(owner, has_self),
                    format!(
                        "{first}; if it comes from a macro, through `Deref` or from a foreign trait (`that::Trait::{bare}`), give a `signature`"
                    ),
                ));
        };
        if function.receiver.is_some() == has_self {
            return Ok(function);
        }
        let (problem, advice) = match has_self {
            true => (
                "does not take `self`",
                "name a method; a function without `self` can be a `constructor` or a `factory`",
            ),
            false => (
                "takes `self`",
                "name a function without `self`, or call it on a service: `factory: ['@service', method]`",
            ),
        };
        Err(Diagnostic::error(codes::UNUSABLE_FUNCTION, format!("`{shown}::{bare}` {problem}"))
            .at(&name.origin, "named here")
            .also(&function.origin, "declared here")
            .help(advice))
    }

    /// Whether a function that wasn't found may be there all the same.
    fn may_have_unseen(&self, owner: &Ty, name: &str, has_self: bool) -> bool {
        if !owner.is_in_library() {
            return owner.item().is_none();
        }
        let is_misspelt = || di_source::nearest(name, self.index.function_names(owner, false)).is_some();
        !has_self && self.index.may_have_unseen_functions(owner) && !is_misspelt()
    }

    pub(super) fn usable(&self, function: Function, origin: &Origin) -> Result<Function, Diagnostic> {
        match &function.obstacle {
            None => Ok(function),
            Some(Obstacle::UnknownCfg(cfg)) => Err(unknown_cfg(&self.describe(&function), origin, cfg)),
            Some(Obstacle::Unsafe) => {
                Err(Diagnostic::error(codes::UNUSABLE_FUNCTION, format!("{} is `unsafe`", self.describe(&function)))
                    .at(origin, "generated code has no `unsafe`")
                    .also(&function.origin, "declared here")
                    .help("wrap it in a safe function, and name that"))
            }
        }
    }

    /// A function's name for a message, in backticks.
    pub fn describe(&self, function: &Function) -> String {
        match &function.owner {
            Reach::Type(ty) if function.name == di_attrs::CONSTRUCTOR => format!("`{}`", self.index.show(ty)),
            Reach::Unit(ty) | Reach::Fields(ty) => format!("`{}`", self.index.show(ty)),
            Reach::Type(ty) | Reach::Trait(ty, _) => format!("`{}::{}`", self.index.show(ty), function.name),
            Reach::Free(name) => format!("`{}`", self.index.show_name(name)),
            Reach::Receiver | Reach::Part => format!("`{}`", function.name),
        }
    }
}

/// For a service's id where a type or a function belongs. An id that is a path may be a misspelt type.
fn method_of_service(id: &Written, method: &str) -> Option<Diagnostic> {
    (!id.text.contains("::")).then(|| {
        Diagnostic::error(codes::UNKNOWN_TYPE, format!("`{}` is not a type", id.text))
            .at(&id.origin, "")
            .help(format!("for a method of a service, write `['@{}', {method}]`", id.text))
    })
}
