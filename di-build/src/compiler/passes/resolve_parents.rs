//! Merges each `parent` into its children.

use di_source::{CollectVec, KeyMap};

use crate::model::graph;
use crate::{ContainerBuilder, Error, Origin};

struct Child {
    /// The id of its parent's definition.
    parent: String,
    /// Where it names that.
    origin: Origin,
}

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let mut children = KeyMap::new();
    for (id, definition) in container.definitions() {
        if let Some((parent, origin)) = definition.parent().zip(definition.parent_origin()) {
            let parent = container.resolve_id(parent).to_owned();
            children.insert(id.to_owned(), Child { parent, origin: origin.clone() });
        }
    }
    let edges: Vec<Vec<usize>> =
        children.values().map(|child| Vec::from_iter(children.get_index_of(&child.parent))).collect_vec();
    let ids: Vec<&str> = children.keys().map(String::as_str).collect_vec();

    // A parent gets its own parent's settings before it passes them on.
    for component in graph::components(&edges) {
        if let Some(cycle) = graph::cycle_within(&component, &edges) {
            let steps = cycle.into_iter().map(|at| (ids[at], &children[at].origin)).collect_vec();
            let error = graph::cycle_error("parents", &steps).help("remove one `parent`");
            for &at in &component {
                container.reject(ids[at], error.clone());
            }
        }
        for at in component {
            container.merge_parent(ids[at])?;
        }
    }
    Ok(())
}
