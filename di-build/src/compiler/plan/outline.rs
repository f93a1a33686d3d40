//! Lists the names that a program may use, for the stand-in of a container that has errors.

use di_index::identifiers;
use di_source::KeySet;
use proc_macro2::Ident;

use super::accessors::OF_CONTAINER;
use super::scopes::is_scope_name;
use crate::compiler::names::accessor_name;
use crate::model::registry::Registry;

pub struct Outline {
    pub scopes: KeySet<String>,
    pub accessors: KeySet<Ident>,
}

pub fn outline(registry: &Registry) -> Outline {
    let scopes = registry.definitions.values().filter_map(|definition| Some(definition.scope.as_ref()?.text.clone()));
    let scopes: KeySet<String> = scopes.filter(|scope| is_scope_name(scope)).collect();
    let services = registry
        .definitions
        .iter()
        .filter(|(_, it)| it.is_public() || it.is_synthetic || it.is_broken())
        // Such an accessor has parameters, so it is left to what stands in for the unknown ones.
        .filter(|(_, it)| !it.is_assisted())
        .map(|(id, _)| id);
    let ids = services.chain(registry.aliases.iter().filter(|(_, alias)| alias.is_public).map(|(id, _)| id));

    let mut accessors = KeySet::new();
    for id in ids {
        let name = accessor_name(id);
        let opens_scope = name.strip_suffix("_scope").is_some_and(|scope| scopes.contains(scope));
        let is_reserved = OF_CONTAINER.contains(&name.as_str()) || name.ends_with("_if_built") || opens_scope;
        if !is_reserved {
            accessors.extend(identifiers::ident(&name));
        }
    }
    Outline { scopes, accessors }
}
