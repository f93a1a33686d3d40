//! Finds the functions of a type, in its impls and its traits.

use di_source::{CollectVec, Origin, PushAll};

use super::impls::{MatchedImpl, Search};
use super::memo::FunctionKey;
use super::{Function, Index, Reach, Scope};
use crate::answer::Answer;
use crate::ids::ItemId;
use crate::std_names;
use crate::tree::{ItemKind, Member};
use crate::ty::{Name, Ty};

/// A method that a type has, before its signature is read.
pub(super) struct Candidate<'a> {
    pub method: &'a Member<syn::Signature>,
    /// The module or the trait around it.
    pub module: ItemId,
    pub scope: Scope<'a>,
    pub reach: Reach,
}

/// Which functions are looked for.
#[derive(Clone, Copy)]
struct Wish<'a> {
    name: Option<&'a str>,
    of_trait: Option<&'a Ty>,
    search: Search,
}

impl Index {
    pub fn can_call(&self, function: &Function, from: ItemId) -> bool {
        self.is_visible(function.visibility, from)
    }

    /// The functions of `ty` with this name: its own, or else one for each trait that has it. It looks only where
    /// little must be read: not all over a library, and not into a library's trait for a local type.
    pub fn functions(&self, ty: &Ty, name: &str, turbofish: &[Ty]) -> Vec<Function> {
        let read = || self.read_functions(ty, name, turbofish, Search::Near);
        match ty {
            Ty::Named { name: Name::Item(id), arguments, .. }
                if arguments.is_empty() && turbofish.is_empty() && !id.is_in_library() =>
            {
                self.memo.functions.get_or(FunctionKey { ty: *id, name: name.to_owned() }, read)
            }
            _ => read(),
        }
    }

    /// Like [`functions`](Self::functions), wherever they are.
    pub fn far_functions(&self, ty: &Ty, name: &str, turbofish: &[Ty]) -> Vec<Function> {
        self.read_functions(ty, name, turbofish, Search::Far)
    }

    fn read_functions(&self, ty: &Ty, name: &str, turbofish: &[Ty], search: Search) -> Vec<Function> {
        if let Some(function) = self.standard_constructor(ty, name) {
            return vec![function];
        }
        let wish = Wish { name: Some(name), of_trait: None, search };
        // Most functions are a type's own, and then its traits needn't be resolved.
        let mut named = self.candidates_in(ty, wish, self.inherent_impls(ty, search));
        if named.is_empty() || ty.as_object().is_some() {
            named = self.candidates(ty, wish);
        }
        // What is certainly there hides what only may be.
        if named.iter().any(|it| it.method.gate.holds_in(&self.world)) {
            named.retain(|it| it.method.gate.holds_in(&self.world));
        }
        if let Some(own) = named.iter().position(|it| matches!(it.reach, Reach::Type(_))) {
            named = vec![named.swap_remove(own)];
        }
        if name == "new" && named.is_empty() {
            return Vec::from_iter(self.derived_new(ty));
        }
        named.into_iter().filter_map(|candidate| self.read(candidate, turbofish)).collect_vec()
    }

    pub(super) fn read(
        &self,
        Candidate { method, module, scope, reach }: Candidate<'_>,
        turbofish: &[Ty],
    ) -> Option<Function> {
        let function = self.read_signature(module, &method.syntax, scope, reach, turbofish.to_vec())?;
        Some(
            self.marked(function, method.marker).restricted(method.visibility, self.unknown_gate(&method.gate, module)),
        )
    }

    fn standard_constructor(&self, ty: &Ty, name: &str) -> Option<Function> {
        let signature = syn::parse_str(&std_names::constructor(ty.foreign_path()?, name)?).ok()?;
        let argument = ty.arguments().first().cloned().unwrap_or_else(|| Ty::Opaque("_".to_owned()));
        let scope = self.scope(self.root()).with([("T".to_owned(), argument)]).with_self(ty);
        Some(Function::read(&signature, scope, Reach::Type(ty.clone()), Vec::new(), &|_| Origin::default()))
    }

    /// The function that `ty` has from this trait.
    pub fn trait_function(&self, ty: &Ty, of_trait: &Ty, name: &str) -> Option<Function> {
        let is_it = |it: &Candidate<'_>| matches!(&it.reach, Reach::Trait(_, found) if found == of_trait);
        let found = [Search::Near, Search::Far].into_iter().find_map(|search| {
            self.candidates(ty, Wish { name: Some(name), of_trait: Some(of_trait), search }).into_iter().find(is_it)
        });
        self.read(found?, &[])
    }

    /// A type and a trait that it lacks, because of which `ty` doesn't have the function `name`.
    pub fn unmet_bound(&self, ty: &Ty, name: &str) -> Option<(Ty, Ty)> {
        for found in self.impls_for(ty, None, Search::Near) {
            if self.written_methods(&found, Some(name)).is_empty() {
                continue;
            }
            let scope = self.scope_of_impl(&found);
            for (parameter, argument) in &found.bindings {
                let mut bounds = scope.bounds_of(&found.header.generics, parameter).into_iter();
                if let Some(unmet) = bounds.find(|bound| self.implements(argument, bound) == Answer::No) {
                    return Some((argument.clone(), unmet));
                }
            }
        }
        None
    }

    /// The names of the methods of `ty`, or of its functions without `self`.
    pub fn function_names(&self, ty: &Ty, with_self: bool) -> Vec<String> {
        let mut names = Vec::new();
        for Candidate { method, module, .. } in
            self.candidates(ty, Wish { name: None, of_trait: None, search: Search::Near })
        {
            let is_hidden = module.is_in_library() && !self.is_visible(method.visibility, self.root());
            if !is_hidden && self.parsed(module, &method.syntax).is_some_and(|it| it.receiver().is_some() == with_self)
            {
                names.push(method.name.clone());
            }
        }
        names
    }

    fn candidates(&self, ty: &Ty, wish: Wish<'_>) -> Vec<Candidate<'_>> {
        let mut all = Vec::new();
        for inherited in self.traits_of_object(ty) {
            all.push_all(self.declared_in_trait(ty, &inherited, wish.name));
        }
        all.append(&mut self.candidates_in(ty, wish, self.impls_for(ty, wish.of_trait, wish.search)));
        all
    }

    fn candidates_in<'a>(&'a self, ty: &Ty, wish: Wish<'_>, impls: Vec<MatchedImpl<'a>>) -> Vec<Candidate<'a>> {
        let mut all = Vec::new();
        for found in impls {
            let written = self.written_methods(&found, wish.name);
            let mut implemented = found.implemented.clone();
            let is_far = wish.search == Search::Far && implemented.as_ref().is_some_and(Ty::is_unseen);
            let may_provide = is_far || implemented.as_ref().is_some_and(|it| self.trait_has(it, wish.name));
            if (written.is_empty() && !may_provide) || self.applies(&found) == Answer::No {
                continue;
            }
            let (module, outer) = (found.block.module, self.scope_of_impl(&found).with_self(ty));
            if let Some(path) = &found.header.trait_path {
                implemented = Some(outer.path(path));
            }
            let associated = self.associated_types(&found, &outer);
            for &method in &written {
                let reach = match &implemented {
                    Some(implemented) => Reach::Trait(ty.clone(), implemented.clone()),
                    None => Reach::Type(ty.clone()),
                };
                all.push(Candidate { method, module, scope: outer.clone().with_associated(&associated), reach });
            }
            let Some(implemented) = implemented else { continue };
            for provided in self.declared_in_trait(ty, &implemented, wish.name) {
                if written.iter().all(|method| method.name != provided.method.name) {
                    all.push(Candidate { scope: provided.scope.with_associated(&associated), ..provided });
                }
            }
        }
        all
    }

    fn written_methods<'a>(&'a self, found: &MatchedImpl<'a>, name: Option<&str>) -> Vec<&'a Member<syn::Signature>> {
        let module = found.block.module;
        self.present(&self.members(module, &found.block.body).methods, module, name)
    }

    /// Those of these members that have this name, or all of them, as far as this world may have them.
    pub(super) fn present<'a, T>(
        &self,
        members: &'a [Member<T>],
        module: ItemId,
        name: Option<&str>,
    ) -> Vec<&'a Member<T>> {
        let is_wanted = |member: &&Member<T>| match name {
            Some(name) => member.name == name && self.presence(&member.gate, module) != Answer::No,
            None => member.gate.presence(&self.world) != Answer::No,
        };
        members.iter().filter(is_wanted).collect_vec()
    }

    /// Each `type Name = Type` of an impl, read in this scope.
    pub(super) fn associated_types(&self, found: &MatchedImpl<'_>, scope: &Scope<'_>) -> Vec<(String, Ty)> {
        let module = found.block.module;
        let mut types = Vec::new();
        for member in self
            .members(module, &found.block.body)
            .types
            .iter()
            .filter(|it| self.presence(&it.gate, module) == Answer::Yes)
        {
            types.push_all(self.parsed(module, &member.syntax).map(|ty| (member.name.clone(), scope.ty(ty))));
        }
        types
    }

    /// The type after one `type Name =` of an impl.
    pub(super) fn associated_type<'a>(&'a self, found: &MatchedImpl<'a>, name: &str) -> Option<&'a syn::Type> {
        let module = found.block.module;
        let named = self.present(&self.members(module, &found.block.body).types, module, Some(name));
        let member = named.iter().find(|member| member.gate.holds_in(&self.world)).or(named.first())?;
        self.parsed(module, &member.syntax)
    }

    /// The functions in the declaration of a trait that have this name, or all of them.
    pub(super) fn methods_of_trait(&self, id: ItemId, name: Option<&str>) -> Vec<&Member<syn::Signature>> {
        let ItemKind::Trait(declaration) = &self.item(id).kind else { return Vec::new() };
        self.present(&self.members(id, &declaration.body).methods, id, name)
    }

    fn trait_has(&self, implemented: &Ty, name: Option<&str>) -> bool {
        implemented.declaration().is_some_and(|id| !self.methods_of_trait(id, name).is_empty())
    }

    /// The functions in the declaration of a trait that `ty` implements.
    fn declared_in_trait(&self, ty: &Ty, implemented: &Ty, name: Option<&str>) -> Vec<Candidate<'_>> {
        let Some(id) = implemented.declaration() else { return Vec::new() };
        let candidate = |method| Candidate {
            method,
            module: id,
            scope: self.scope_inside(id, implemented).with_self(ty),
            reach: Reach::Trait(ty.clone(), implemented.clone()),
        };
        self.methods_of_trait(id, name).into_iter().map(candidate).collect_vec()
    }
}
