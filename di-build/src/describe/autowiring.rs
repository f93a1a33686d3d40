//! What a parameter of each type or trait would get.

use di_description::{Chosen, Resolution};
use di_index::Ty;
use indexmap::IndexSet;

use super::{Subject, service_behind};
use crate::compiler::passes;
use crate::compiler::reflect::{self, Reflector};
use crate::model::definition::{Source, Written};

pub fn all(subject: &Subject<'_>) -> Vec<Resolution> {
    let stage = subject.history.fullest();
    let Some(index) = stage.index.as_deref() else { return Vec::new() };
    let reflector = Reflector::new(stage, index);
    let offered = stage.definitions.iter().filter(|(_, it)| !it.is_abstract && it.source != Source::Inline);
    let mut types: IndexSet<Ty> = offered.filter_map(|(id, _)| reflector.exposed(id).ok()).collect();

    let mut rows = Vec::new();
    for id in stage.aliases.keys().filter(|id| !id.ends_with(".inner")) {
        match reflect::type_of_id(index, id) {
            Some((ty, Some(name))) => {
                rows.push(Resolution {
                    ty: format!("{} ${name}", index.show(&ty)),
                    service: service_behind(stage, id),
                    reason: Chosen::NamedAlias,
                    candidates: Vec::new(),
                });
            }
            Some((ty, None)) => _ = types.insert(ty),
            None => {}
        }
    }
    let declared = index.known_paths(false).into_iter();
    let declared = declared.filter_map(|path| reflector.written_type(&Written::by_caller(path)).ok());
    types.extend(declared.filter(|ty| ty.as_object().is_some()));

    let types: Vec<Ty> = types.into_iter().collect();
    for (ty, (chosen, candidates)) in types.iter().zip(passes::resolutions(stage, index, &types)) {
        let is_own = |id: &str| stage.definitions.get(id).is_none_or(|it| it.bundle.is_none() || it.is_public());
        let shown = index.show(ty);
        let reason = match chosen.as_deref() {
            Some(id) if subject.history.is_implied(id) || stage.type_key(id).as_ref() != Some(&shown) => {
                Chosen::OnlyCandidate
            }
            Some(id) if stage.aliases.contains_key(id) => Chosen::TypeAlias,
            Some(_) => Chosen::TypeId,
            None if candidates.is_empty() => continue,
            None if candidates.iter().any(|id| is_own(id)) => Chosen::Ambiguous,
            None => Chosen::PrivateToBundle,
        };
        let service = chosen.and_then(|id| service_behind(stage, &id));
        rows.push(Resolution { ty: shown, service, reason, candidates });
    }
    rows
}
