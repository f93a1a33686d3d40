//! What a parameter of each type or trait would get.

use di_description::{Chosen, Resolution};
use di_index::{Param, Ty};
use di_source::{CollectVec, KeySet, Origin};

use super::{Subject, service_behind};
use crate::compiler::reflect::{self, Choice, Reflector, Site};
use crate::model::definition::{Definition, Provenance};
use crate::model::text::{Id, Written};

pub fn all(subject: &Subject<'_>) -> Vec<Resolution> {
    let snapshot = subject.history.fullest();
    let Some(reflector) = subject.reflector(snapshot) else { return Vec::new() };
    let index = reflector.index;
    let offered = snapshot.definitions.iter().filter(|(_, it)| !it.is_abstract && it.provenance != Provenance::Inline);
    let mut types: KeySet<Ty> = offered.filter_map(|(id, _)| reflector.exposed(id).ok()).collect();

    let mut rows = Vec::new();
    for id in snapshot.aliases.keys().filter(|id| !id.is_inner()) {
        match reflect::type_of_id(index, id).map(|ty| (ty, id.argument())) {
            Some((ty, name @ Some(_))) => {
                rows.push(Resolution {
                    ty: Id::of_type(index.show(&ty), name).to_string(),
                    service: service_behind(snapshot, id),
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

    for ty in &types {
        let (chosen, candidates) = (chosen_for(&reflector, ty), reflector.fitting(ty));
        let is_own = |id: &str| snapshot.definitions.get(id).is_none_or(|it| it.bundle.is_none() || it.is_public());
        let is_bound = |id: &Id| {
            id.as_bound().is_some()
                && !subject.history.is_implied(id)
                && reflect::type_of_id(index, id).as_ref() == Some(ty)
        };
        let reason = match &chosen {
            Some(_) if matches!(ty, Ty::Impl(_)) && snapshot.aliases.keys().any(is_bound) => Chosen::TypeAlias,
            Some(id) if subject.history.is_implied(id) || reflect::type_of_id(index, id).as_ref() != Some(ty) => {
                Chosen::OnlyCandidate
            }
            Some(id) if snapshot.aliases.contains_key(id) => Chosen::TypeAlias,
            Some(_) => Chosen::TypeId,
            None if candidates.is_empty() => continue,
            None if candidates.iter().any(|id| is_own(id)) => Chosen::Ambiguous,
            None => Chosen::PrivateToBundle,
        };
        let service = chosen.and_then(|id| service_behind(snapshot, &id));
        let candidates = candidates.into_iter().map(Id::to_string).collect_vec();
        rows.push(Resolution { ty: index.show(ty), service, reason, candidates });
    }
    rows
}

/// The id that a parameter of this type would get in one of the application's services.
fn chosen_for(reflector: &Reflector<'_>, ty: &Ty) -> Option<Id> {
    let param = Param::unnamed(ty.clone().borrowed(), Origin::default());
    let site = Site { id: &"".into(), definition: &Definition::default(), param: &param, origin: &param.origin };
    match reflector.by_type(&site)? {
        Choice { alias: Some((_, alias)), .. } => Some(alias.target.text),
        Choice { value, .. } => value.target().cloned(),
    }
}
