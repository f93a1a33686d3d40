//! Removes what no public or eager service leads to. Faults in such services are not errors.

use di_source::{CollectVec, DiagnosticExt, KeySet, PushAll};

use crate::model::graph::Search;
use crate::model::{codes, reserved};
use crate::{ContainerBuilder, Diagnostic, Error, Reflection};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let abstract_ids: KeySet<String> =
        container.definitions().filter(|(_, it)| it.is_abstract()).map(|(id, _)| id.to_owned()).collect();
    unpublish_abstract_aliases(container, &abstract_ids)?;
    let unused = unused_ids(container);
    if let Some(reflection) = container.reflection() {
        // An abstract definition's id is often only a name, and another entry's type may be in another binary.
        let has_entry = |id: &str| container.definition(id).is_ok_and(|it| it.entries().len() > 0);
        let concrete = unused.iter().filter(|id| !abstract_ids.contains(*id) && !has_entry(id));
        for warning in concrete.filter_map(|id| misspelt_type(&reflection, id)).collect_vec() {
            container.report(warning);
        }
    }
    container.retain(|id| !unused.contains(id));
    Ok(())
}

/// `_defaults` can make an alias public that only serves as a `parent`.
fn unpublish_abstract_aliases(container: &mut ContainerBuilder, abstract_ids: &KeySet<String>) -> Result<(), Error> {
    let mut found = Vec::new();
    for (id, alias) in container.aliases().filter(|(_, alias)| alias.is_public()) {
        if container.find_id(alias.target()).is_some_and(|target| abstract_ids.contains(target)) {
            let warning = Diagnostic::warning(codes::ABSTRACT, format!("the public alias `{id}` gets no accessor"))
                .at(alias.target_origin(), "this is abstract, so it is never built")
                .help("point it at a child of that service, or make it private");
            found.push((id.to_owned(), warning));
        }
    }
    for (id, warning) in found {
        container.report(warning).alias_mut(&id)?.set_public(false);
    }
    Ok(())
}

fn unused_ids(container: &ContainerBuilder) -> KeySet<String> {
    let definitions = container.definitions().map(|(id, _)| id);
    let ids: KeySet<&str> = definitions.chain(container.aliases().map(|(id, _)| id)).collect();
    let position = |id: &str| ids.get_index_of(id).or_else(|| ids.get_index_of(container.find_id(id)?));
    let (mut roots, mut edges) = (Vec::new(), Vec::new());
    for (_, definition) in container.definitions() {
        let mut targets = Vec::new();
        if !definition.is_abstract() {
            definition.walk_values(|value| targets.push_all(value.as_reference().and_then(position)));
            let is_given = definition.is_synthetic() || definition.is_settings();
            if definition.is_public() || definition.is_eager() || is_given || definition.has_tag(reserved::SLICE) {
                roots.push(edges.len());
            }
        }
        edges.push(targets);
    }
    for (_, alias) in container.aliases() {
        if alias.is_public() {
            roots.push(edges.len());
        }
        edges.push(Vec::from_iter(position(alias.target())));
    }

    let mut is_used = vec![false; ids.len()];
    for at in Search::new(ids.len()).reach(roots, &mut |at: usize| edges[at].clone()) {
        is_used[at] = true;
    }
    (0..ids.len()).filter(|&at| !is_used[at]).map(|at| ids[at].to_owned()).collect()
}

/// A misspelt type is the likely reason why nothing uses a service, and what was said of it would be lost in silence.
fn misspelt_type(reflection: &Reflection<'_>, id: &str) -> Option<Diagnostic> {
    let (class, origin) = reflection.written_type(id)?;
    let fault = reflection.check_type(&class, &origin).err().filter(|fault| fault.code() == codes::UNKNOWN_TYPE)?;
    let warning = Diagnostic::warning(codes::UNKNOWN_TYPE, fault.message())
        .at(&origin, "unknown type")
        .note(format!("nothing uses `{id}`, so it is left out"));
    let warning = fault.remedies().iter().cloned().fold(warning, Diagnostic::remedy);
    Some(fault.helps().iter().fold(warning, Diagnostic::help))
}
