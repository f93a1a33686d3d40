//! What all the code for one realm has in common: the names of its types, and the way to other realms.

use di_index::identifiers;
use proc_macro2::Ident;

use super::format::PLACE_MARKER;
use super::places::Holes;
use super::tokens::commented;
use crate::compiler::code::{Code, code};
use crate::compiler::names::pascal_case;
use crate::compiler::plan::parts::{CycleId, Node, Numbered, Plan, ROOT, Realm, RealmId};

/// The names of one realm's types.
pub struct Names {
    pub front: Ident,
    pub init: Ident,
    pub services: Ident,
}

impl Names {
    pub fn of(scope: &str) -> Self {
        let front = if scope.is_empty() { "Container".to_owned() } else { pascal_case(scope) + "Scope" };
        Self {
            front: identifiers::internal(&front),
            init: identifiers::internal(&format!("{front}Init")),
            services: identifiers::internal(&format!("{front}Services")),
        }
    }
}

/// Prints one realm.
pub struct Printer<'a> {
    pub plan: &'a Plan,
    holes: &'a Holes,
    pub id: RealmId,
    pub realm: &'a Realm,
    pub names: Names,
}

impl<'a> Printer<'a> {
    pub fn new(plan: &'a Plan, holes: &'a Holes, id: RealmId) -> Self {
        let realm = &plan.realms[id];
        Self { plan, holes, id, realm, names: Names::of(&realm.scope) }
    }

    pub fn for_realm(&self, id: RealmId) -> Self {
        Self::new(self.plan, self.holes, id)
    }

    /// The services of `realm`, given `own` for the services of this realm.
    pub fn services_of(&self, realm: RealmId, own: &Code) -> Code {
        if realm == self.id { own.clone() } else { code!(#own.parent) }
    }

    /// The container's `di::Setup`.
    pub fn setup(&self, own: &Code) -> Code {
        let root = self.services_of(ROOT, own);
        code!(#root.setup)
    }

    /// A cycle's `di::Cycle`.
    pub fn cycle(&self, cycle: CycleId, own: &Code) -> Code {
        let services = self.services_of(self.plan.cycles[cycle].realm, own);
        let field = cycle_field(cycle);
        code!(#services.#field)
    }

    /// The doc line that says where a node was defined. `format` repeats the place on each line of the function.
    pub fn defined_at(&self, node: &Node) -> Code {
        let text = format!(" `{}`{PLACE_MARKER}{}`.", commented(&node.id), self.holes.line(&node.origin));
        code!(#[doc = #text])
    }
}

pub fn cycle_field(cycle: CycleId) -> Ident {
    identifiers::internal(&format!("cycle_{}", cycle.index()))
}
