//! Decides which substitutes a realm remembers, and which it can't do without.

use di_source::KeyMap;

use crate::compiler::plan::parts::{Plan, ROOT, RealmId, Required, Role};

pub fn decide(plan: &mut Plan) {
    for realm in plan.realms.iter_mut() {
        let of_setters = realm.setters.iter_mut().map(|setter| &mut setter.substitute);
        for substitute in of_setters.chain(&mut realm.replaceable) {
            let node = &plan.nodes[substitute.node];
            let changes_needs = node.realm == ROOT && plan.wiring_table.is_some();
            substitute.is_noted = changes_needs || node.has_hooks();
        }
    }
}

/// The synthetic services of a realm that are public or have a user, each with the first of its setters.
pub fn required(plan: &Plan, realm: RealmId) -> Vec<Required> {
    let realm = &plan.realms[realm];
    let mut setters = KeyMap::new();
    for setter in &realm.setters {
        let node = &plan.nodes[setter.substitute.node];
        if node.is_synthetic() && node.role != Role::Unused {
            setters.entry(setter.substitute.node).or_insert(&setter.name);
        }
    }
    let mut required = Vec::new();
    for &node in &realm.layout.nodes {
        if let Some(&setter) = setters.get(&node) {
            required.push(Required { node, setter: setter.clone() });
        }
    }
    required
}
