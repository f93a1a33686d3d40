//! Finds the functions of a type, in its impls and its traits.

use di_source::{CollectVec, PushAll};
use syn::ext::IdentExt;

use super::memo::FunctionKey;
use super::{Function, Index, Reach, Scope};
use crate::answer::Answer;
use crate::ids::ItemId;
use crate::tree::{ItemKind, Method, SourceFile};
use crate::ty::{Name, Ty};

/// A method that a type has, before its signature is read.
struct Candidate<'a> {
    method: &'a Method,
    file: &'a SourceFile,
    scope: Scope<'a>,
    reach: Reach,
}

impl Candidate<'_> {
    fn read(self, turbofish: &[Ty]) -> Function {
        let Self { method, file, scope, reach } = self;
        Function::read(&method.signature, scope, reach, turbofish.to_vec(), &|span| method.origin(file, span))
            .restricted(method.visibility, method.unknown_cfg.as_ref())
    }
}

impl Index {
    pub fn can_call(&self, function: &Function, from: ItemId) -> bool {
        self.is_visible(function.visibility, from)
    }

    /// The functions of `ty` with this name: its own, or else one for each trait that has it.
    pub fn functions(&self, ty: &Ty, name: &str, turbofish: &[Ty]) -> Vec<Function> {
        match ty {
            Ty::Named { name: Name::Item(id), arguments, .. } if arguments.is_empty() && turbofish.is_empty() => self
                .memo
                .functions
                .get_or(FunctionKey { ty: *id, name: name.to_owned() }, || self.read_functions(ty, name, &[])),
            _ => self.read_functions(ty, name, turbofish),
        }
    }

    fn read_functions(&self, ty: &Ty, name: &str, turbofish: &[Ty]) -> Vec<Function> {
        let mut named = self.candidates(ty, Some(name));
        if named.iter().any(|candidate| matches!(candidate.reach, Reach::Type(_))) {
            named.retain(|candidate| matches!(candidate.reach, Reach::Type(_)));
            named.truncate(1);
        }
        named.into_iter().map(|candidate| candidate.read(turbofish)).collect_vec()
    }

    /// Like `functions`, but a function of the type's own doesn't hide those of its traits.
    pub fn trait_functions(&self, ty: &Ty, name: &str) -> Vec<Function> {
        self.candidates(ty, Some(name)).into_iter().map(|candidate| candidate.read(&[])).collect_vec()
    }

    /// A type and a trait that it lacks, because of which `ty` doesn't have the function `name`.
    pub fn unmet_bound(&self, ty: &Ty, name: &str) -> Option<(Ty, Ty)> {
        for found in self.impls_for(ty, None) {
            if self.methods(found.block, Some(name)).is_empty() {
                continue;
            }
            let scope = self.impl_scope(found.block, &found.bindings);
            for (parameter, argument) in &found.bindings {
                let mut bounds = scope.bounds_of(&found.block.generics, parameter).into_iter();
                if let Some(unmet) = bounds.find(|bound| self.implements(argument, bound) == Answer::No) {
                    return Some((argument.clone(), unmet));
                }
            }
        }
        None
    }

    /// The names of the methods of `ty`, or of its functions without `self`.
    pub fn function_names(&self, ty: &Ty, with_self: bool) -> Vec<String> {
        let signatures = self.candidates(ty, None).into_iter().map(|candidate| &candidate.method.signature);
        signatures
            .filter(|it| it.receiver().is_some() == with_self)
            .map(|it| it.ident.unraw().to_string())
            .collect_vec()
    }

    /// The functions of `ty` that have this name, or all of them.
    fn candidates(&self, ty: &Ty, name: Option<&str>) -> Vec<Candidate<'_>> {
        let mut all = Vec::new();
        for inherited in self.traits_of_object(ty) {
            all.push_all(self.declared_in_trait(ty, &inherited, name));
        }
        for found in self.impls_for(ty, None).into_iter().filter(|found| self.applies(found) != Answer::No) {
            let block = found.block;
            let outer = self.impl_scope(block, &found.bindings).with_self(ty);
            let associated = block.types.iter().map(|it| (it.name.clone(), outer.ty(&it.ty))).collect_vec();
            let implemented = block.trait_path.as_ref().map(|path| outer.path(path));
            let written = self.methods(block, name);
            for &method in &written {
                let reach = match &implemented {
                    Some(implemented) => Reach::Trait(ty.clone(), implemented.clone()),
                    None => Reach::Type(ty.clone()),
                };
                all.push(Candidate {
                    method,
                    file: &block.file,
                    scope: outer.clone().with_associated(&associated),
                    reach,
                });
            }
            let Some(implemented) = implemented else { continue };
            for provided in self.declared_in_trait(ty, &implemented, name) {
                if written.iter().all(|method| method.signature.ident != provided.method.signature.ident) {
                    all.push(Candidate { scope: provided.scope.with_associated(&associated), ..provided });
                }
            }
        }
        all
    }

    /// The functions in the declaration of a trait that `ty` implements.
    fn declared_in_trait(&self, ty: &Ty, implemented: &Ty, name: Option<&str>) -> Vec<Candidate<'_>> {
        let Some(id) = implemented.item() else { return Vec::new() };
        let ItemKind::Trait(declaration) = &self.item(id).kind else { return Vec::new() };
        let candidate = |method| Candidate {
            method,
            file: &self.item(id).file,
            scope: self.scope_inside(id, implemented).with_self(ty),
            reach: Reach::Trait(ty.clone(), implemented.clone()),
        };
        declaration.methods.iter().filter(|method| method.is_named(name)).map(candidate).collect_vec()
    }
}
