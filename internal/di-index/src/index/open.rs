//! A generic struct or function, as it reads with some of its parameters chosen and the others still open.

use di_source::{CollectVec, Origin, PushAll};
use proc_macro2::Span;
use syn::{GenericParam, TypeParamBound};

use super::methods::Candidate;
use super::{Answer, Bindings, Bound, Function, Index, Reach, Scope};
use crate::ids::{CrateId, ItemId};
use crate::tree::{Header, ItemKind, Member, parameter_names};
use crate::ty::{Name, Ty};

/// What builds a service, before its type arguments are known.
#[derive(Clone)]
pub enum Generic {
    /// From its fields, by a derive or as it is.
    Struct(ItemId),
    Free(ItemId),
    /// With the position of its impl.
    Method(CrateId, usize, String),
}

#[derive(Clone)]
pub struct TypeParameter {
    pub name: String,
    pub origin: Origin,
    pub is_const: bool,
    pub may_be_unsized: bool,
}

/// A [`Generic`] under some bindings. Each parameter without one is a [`Ty::Parameter`].
#[derive(Default)]
pub struct Instance {
    pub parameters: Vec<TypeParameter>,
    /// The struct, or the type whose function it is.
    pub owner: Option<Ty>,
    pub function: Option<Function>,
    pub bounds: Vec<Bound>,
    /// Those that the owner's declaration gives its open parameters.
    pub defaults: Bindings,
}

impl Index {
    /// The function of this name, if one impl has it for the type, whatever arguments that leaves out.
    pub fn generic_method(&self, owner: &Ty, name: &str) -> Option<Generic> {
        Some(Generic::Method(owner.declaration()?.krate, self.impl_with(owner, name)?, name.to_owned()))
    }

    pub fn generic_factory(&self, marker: ItemId) -> Option<Generic> {
        let item = self.item(marker);
        if let Some(position) = self.marker(marker)?.within {
            return Some(Generic::Method(marker.krate, position, item.name.clone()));
        }
        let is_marked =
            |id: &ItemId| matches!(&self.item(*id).kind, ItemKind::Function(it) if it.marker == Some(marker));
        self.written_content(item.parent)?.items.get(&item.name)?.iter().copied().find(is_marked).map(Generic::Free)
    }

    pub(super) fn method_in(
        &self,
        krate: CrateId,
        position: usize,
        name: &str,
    ) -> Option<(&Header, &Member<syn::Signature>)> {
        let block = &self.tree(krate).impls[position];
        let methods = self.present(&self.members(block.module, &block.body).methods, block.module, Some(name));
        self.parsed(block.module, &block.heading).zip(methods.first().copied())
    }

    pub fn instance(&self, generic: &Generic, bindings: &[(String, Ty)]) -> Option<Instance> {
        let mut instance = match generic {
            Generic::Struct(id) => self.instance_of_struct(*id, bindings)?,
            Generic::Free(id) => self.instance_of_function(*id, bindings)?,
            Generic::Method(krate, position, name) => self.instance_of_method(*krate, *position, name, bindings)?,
        };
        if let Some(owner) = instance.owner.clone() {
            self.add_declaration(&owner, &mut instance);
        }
        Some(instance)
    }

    fn instance_of_struct(&self, id: ItemId, bindings: &[(String, Ty)]) -> Option<Instance> {
        let generics = self.generics(id)?;
        let owner = self.scope_of(id).instantiate(id, arguments(generics, bindings));
        let function = self.derived_constructor(&owner).or_else(|| self.derived_new(&owner));
        Some(Instance {
            parameters: parameters(generics, &|span| self.origin_in(id, span)),
            function: function.or_else(|| self.constructor_of_fields(&owner)),
            owner: Some(owner),
            ..Instance::default()
        })
    }

    fn instance_of_function(&self, id: ItemId, bindings: &[(String, Ty)]) -> Option<Instance> {
        let ItemKind::Function(item) = &self.item(id).kind else { return None };
        let generics = &self.parsed(id, &item.signature)?.generics;
        let mut instance =
            Instance { function: self.free_function(id, arguments(generics, bindings)), ..Instance::default() };
        instance.add(generics, &self.scope_of(id), bindings, &|span| self.origin_in(id, span));
        Some(instance)
    }

    fn instance_of_method(
        &self,
        krate: CrateId,
        position: usize,
        name: &str,
        bindings: &[(String, Ty)],
    ) -> Option<Instance> {
        let (block, (header, method)) = (&self.tree(krate).impls[position], self.method_in(krate, position, name)?);
        let generics = &self.parsed(block.module, &method.syntax)?.generics;
        let scope = self.impl_scope(block.module, header, bindings);
        let owner = scope.ty(&header.self_ty);
        let scope = scope.with_self(&owner);
        let reach = match &header.trait_path {
            Some(path) => Reach::Trait(owner.clone(), scope.path(path)),
            None => Reach::Type(owner.clone()),
        };
        let candidate = Candidate { method, module: block.module, scope: scope.clone(), reach };
        let function = self.read(candidate, &arguments(generics, bindings));
        let mut instance = Instance { owner: Some(owner), function, ..Instance::default() };
        instance.add(&header.generics, &scope, bindings, &|span| block.heading.text.origin_of(span));
        instance.add(generics, &scope, bindings, &|span| method.syntax.text.origin_of(span));
        Some(instance)
    }

    /// Adds the bounds and the defaults of the type's own declaration.
    fn add_declaration(&self, owner: &Ty, instance: &mut Instance) {
        let Some((id, generics)) = owner.declaration().and_then(|id| Some((id, self.generics(id)?))) else { return };
        let given = parameter_names(generics).into_iter().zip(owner.arguments().iter().cloned()).collect_vec();
        for bound in self.declared_bounds(id, &given) {
            if !instance.bounds.iter().any(|known| known.subject == bound.subject && known.required == bound.required) {
                instance.bounds.push(bound);
            }
        }
        let scope = self.scope_inside(id, owner);
        let declared = generics.params.iter().filter(|parameter| !matches!(parameter, GenericParam::Lifetime(_)));
        for (parameter, argument) in declared.zip(owner.arguments()) {
            if let Ty::Parameter(name) = argument {
                instance.defaults.push_all(scope.default_of(parameter).map(|default| (name.clone(), default)));
            }
        }
    }

    /// What the impls of a struct ask of one of its type parameters. Rust often leaves bounds off the declaration.
    pub fn bounds_in_impls(&self, id: ItemId, parameter: &str) -> Vec<Ty> {
        let (bare, mut found) = (Self::bare_type(id), Vec::new());
        let position = self.generic_parameters(id).iter().position(|name| name == parameter);
        let Some(position) = position.filter(|_| !id.is_in_library()) else { return found };
        for at in self.in_local(id.krate, &bare) {
            let block = &self.tree(id.krate).impls[at];
            let header = self.parsed(block.module, &block.heading);
            let Some(header) = header.filter(|_| block.gate.presence(&self.world) != Answer::No) else { continue };
            let (scope, mut instance) = (self.impl_scope(block.module, header, &[]), Instance::default());
            let owner = scope.ty(&header.self_ty);
            let Some(argument) = owner.arguments().get(position).filter(|it| it.is_open() && owner.has_shape_of(&bare))
            else {
                continue;
            };
            instance.add(&header.generics, &scope, &[], &|_| Origin::default());
            for Bound { subject, required, .. } in instance.bounds {
                if subject == *argument && !required.is_std() && !found.contains(&required) {
                    found.push(required);
                }
            }
        }
        found
    }

    /// The associated type of this name that `ty` has, from this trait or from any.
    pub fn projection(&self, ty: &Ty, of_trait: Option<&Ty>, name: &str) -> Option<Ty> {
        self.scope(self.root()).projection_anywhere(ty, of_trait, name)
    }

    /// The type of an item, with none of its arguments.
    pub fn bare_type(item: ItemId) -> Ty {
        Ty::named(Name::Item(item), Vec::new())
    }
}

impl Instance {
    fn add(
        &mut self,
        generics: &syn::Generics,
        outer: &Scope<'_>,
        bindings: &[(String, Ty)],
        origin_of: &dyn Fn(Span) -> Origin,
    ) {
        let scope = outer.clone().with_open(generics).with(bindings.iter().cloned());
        self.parameters.append(&mut parameters(generics, origin_of));
        self.bounds.append(&mut scope.all_bounds(generics, origin_of));
    }
}

fn arguments(generics: &syn::Generics, bindings: &[(String, Ty)]) -> Vec<Ty> {
    let argument = |name: String| match bindings.iter().find(|(known, _)| *known == name) {
        Some((_, ty)) => ty.clone(),
        None => Ty::Parameter(name),
    };
    parameter_names(generics).into_iter().map(argument).collect_vec()
}

fn parameters(generics: &syn::Generics, origin_of: &dyn Fn(Span) -> Origin) -> Vec<TypeParameter> {
    let is_maybe = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(it) if it.maybe.is_some());
    let mut all = Vec::new();
    for parameter in &generics.params {
        let (name, may_be_unsized) = match parameter {
            GenericParam::Type(it) => (&it.ident, it.bounds.iter().any(is_maybe)),
            GenericParam::Const(it) => (&it.ident, false),
            GenericParam::Lifetime(_) => continue,
        };
        let says_so_later = generics.where_clause.iter().flat_map(|clause| &clause.predicates).any(|predicate| {
            let syn::WherePredicate::Type(it) = predicate else { return false };
            matches!(&it.bounded_ty, syn::Type::Path(ty) if ty.path.is_ident(name)) && it.bounds.iter().any(is_maybe)
        });
        all.push(TypeParameter {
            name: name.to_string(),
            origin: origin_of(name.span()),
            is_const: matches!(parameter, GenericParam::Const(_)),
            may_be_unsized: may_be_unsized || says_so_later,
        });
    }
    all
}
