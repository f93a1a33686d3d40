//! Defines the parts of split tuples and the instances of generics, and gives them their attributes and rules.

use super::apply_instanceof;
use crate::{ContainerBuilder, Error};

/// Before the rules have been applied to anything.
pub fn run_early(container: &mut ContainerBuilder) -> Result<(), Error> {
    define(container).map(drop)
}

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    define_with_rules(container).map(drop)
}

/// Returns whether there are new services.
pub(super) fn define_with_rules(container: &mut ContainerBuilder) -> Result<bool, Error> {
    let new = define(container)?;
    if !new.is_empty() {
        apply_instanceof::apply_to(container, &|id| new.iter().any(|it| it == id))?;
    }
    Ok(!new.is_empty())
}

fn define(container: &mut ContainerBuilder) -> Result<Vec<String>, Error> {
    let mut all = Vec::new();
    // Attributes may say `split`, which implies more.
    while let new @ [_, ..] = container.define_implied().as_slice() {
        let Some(reflection) = container.reflection() else { break };
        let annotated: Vec<_> = new.iter().filter_map(|id| Some((id, reflection.attributes(id)?))).collect();
        for (id, mut attributes) in annotated {
            container.definition_mut(id)?.fill_from(attributes.remove_decorates());
        }
        all.extend_from_slice(new);
    }
    Ok(all)
}
