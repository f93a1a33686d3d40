//! Chooses the public service that each type stands for, for `di-axum`'s `Inject<T>`.

use di_index::Ty;
use di_source::{CollectVec, KeyMap, KeySet};

use super::Planner;
use super::parts::NodeId;
use crate::model::text::Id;

impl Planner<'_> {
    /// `None` unless the application depends on `di-axum`, since each generated item costs compile time.
    pub(super) fn by_type(&self, public: &[(&Id, NodeId)]) -> Option<Vec<NodeId>> {
        if !self.index.application_depends_on("di_axum") {
            return None;
        }
        let mut candidates: KeyMap<&Ty, Vec<(&Id, NodeId)>> = KeyMap::new();
        for &(id, node) in public {
            candidates.entry(&self.details[node].ty).or_default().push((id, node));
        }
        Some(candidates.values().filter_map(|candidates| self.choose(candidates)).collect_vec())
    }

    /// As in autowiring: the one whose id is the type, else the only one.
    fn choose(&self, candidates: &[(&Id, NodeId)]) -> Option<NodeId> {
        let is_own_type =
            |id: &Id| self.reflector.exposed(id).is_ok_and(|ty| self.reflector.id_of_type(&ty, None) == Some(id));
        let nodes: KeySet<NodeId> = candidates.iter().map(|(_, node)| *node).collect();
        match nodes.len() {
            1 => Some(nodes[0]),
            _ => candidates.iter().find(|(id, _)| is_own_type(id)).map(|(_, node)| *node),
        }
    }
}
