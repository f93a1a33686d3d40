//! What a parameter of each type or trait would get.

use di_config::__private::Object;
use di_config::Value as Json;
use di_index::Ty;
use indexmap::IndexSet;

use super::{Subject, list};
use crate::compiler::passes;
use crate::compiler::reflect::{self, Reflector};
use crate::model::definition::{Source, Written};

pub fn all(subject: &Subject<'_>) -> Json {
    let stage = subject.history.fullest();
    let Some(index) = stage.index.as_deref() else { return list(Vec::<Json>::new()) };
    let reflector = Reflector::new(stage, index);
    let offered = stage.definitions.iter().filter(|(_, it)| !it.is_abstract && it.source != Source::Inline);
    let mut types: IndexSet<Ty> = offered.filter_map(|(id, _)| reflector.exposed(id).ok()).collect();

    let mut rows = Vec::new();
    let row = |ty: String, id: Option<&str>, reason: &str, candidates: Vec<String>| {
        let service = id.and_then(|id| stage.follow(id)).map(|(id, _)| id);
        let row = Object::default().with("type", ty).with_some("service", service).with("reason", reason);
        row.with("candidates", candidates)
    };
    for id in stage.aliases.keys().filter(|id| !id.ends_with(".inner")) {
        match reflect::type_of_id(index, id) {
            Some((ty, Some(name))) => {
                rows.push(row(format!("{} ${name}", index.show(&ty)), Some(id), "named_alias", Vec::new()));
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
                "only_candidate"
            }
            Some(id) if stage.aliases.contains_key(id) => "type_alias",
            Some(_) => "type_id",
            None if candidates.is_empty() => continue,
            None if candidates.iter().any(|id| is_own(id)) => "ambiguous",
            None => "private_to_bundle",
        };
        rows.push(row(shown, chosen.as_deref(), reason, candidates));
    }
    list(rows)
}
