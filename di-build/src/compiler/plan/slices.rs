//! Gathers the members of each slice, and finds out which slices use the settings.

use di_source::{CollectVec, Diagnostic, KeyMap};

use super::Planner;
use super::parts::{NodeId, Plan, Slice};
use crate::model::definition::Tagged;
use crate::model::graph::Search;
use crate::model::{codes, reserved};

impl Planner<'_> {
    pub(super) fn slices(&mut self) -> Vec<Slice> {
        let mut slices: KeyMap<String, Vec<NodeId>> = KeyMap::new();
        for tagged in self.registry.tagged(reserved::SLICE) {
            let node = self.node(&tagged.id, false);
            let name = self.slice_of(&tagged).map_err(Into::into);
            if let (Ok(node), Ok(name)) = (self.keep(node), self.keep(name)) {
                let members = slices.entry(name).or_default();
                if !members.contains(&node) {
                    members.push(node);
                }
            }
        }
        slices.into_iter().map(|(name, members)| Slice { name, members, has_settings: false }).collect_vec()
    }

    fn slice_of(&self, tagged: &Tagged) -> Result<String, Diagnostic> {
        let (id, definition) = (tagged.id(), &self.registry.definitions[&tagged.id]);
        let Some(name) = tagged.tag().get("slice").and_then(|name| name.literal()) else {
            let message = format!("the `{}` tag of `{id}` names no slice", reserved::SLICE);
            return Err(Diagnostic::error(codes::TAG_ATTRIBUTE, message)
                .at(tagged.origin(), "this tag needs `slice`")
                .help("add `slice: name` to the tag"));
        };
        if definition.is_assisted() {
            let message = format!("`{id}` takes arguments from its caller, so the slice `{name}` can't build it");
            return Err(Diagnostic::error(codes::LIFECYCLE, message)
                .at(tagged.origin(), "put in the slice here")
                .help("tag a service that takes an `Assisted` of it"));
        }
        Ok(name)
    }
}

/// A slice has no scope open.
pub fn scoped_members(plan: &Plan) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    for slice in &plan.slices {
        for node in slice.members.iter().map(|&member| &plan.nodes[member]) {
            let scope = &plan.realms[node.realm].scope;
            if !scope.is_empty() {
                let message =
                    format!("`{}` lives in the scope `{scope}`, so the slice `{}` can't build it", node.id, slice.name);
                let fault = Diagnostic::error(codes::CAPTIVE, message).at(&node.origin, "this is scoped");
                faults.push(
                    fault.help("take it out of the scope, and give it a `Scoped<…>` of what it needs from there"),
                );
            }
        }
    }
    faults
}

pub fn find_settings(plan: &mut Plan, search: &mut Search) {
    let Plan { slices, nodes, inputs, settings, .. } = plan;
    for slice in slices.iter_mut().filter(|_| !settings.is_empty()) {
        let reached = search.reach(slice.members.clone(), &mut |node| nodes[node].targets(&|_| true));
        slice.has_settings = reached.into_iter().any(|node| {
            settings.iter().any(|loaded| loaded.node == node)
                || nodes[node].inputs.iter().any(|&input| inputs[input].value.may_read_settings())
        });
    }
}
