//! Warns of what is valid, and very likely not meant.

use std::rc::Rc;

use di_index::{Answer, DEFAULT_CONTAINER, Ty};
use di_source::{CollectVec, Diagnostic, DiagnosticExt, Origin, PushAll};

use super::entries;
use super::plan::RUNTIMES;
use super::reflect::{self, Reflector};
use crate::model::codes;
use crate::model::definition::Rule;
use crate::model::registry::Registry;
use crate::model::text::Id;

/// For an environment that nothing names, beside a similar one that something does.
pub fn similar_environment(registry: &Registry) -> Option<Diagnostic> {
    let (own, named) = (&registry.environment.name, &registry.environment.named);
    if named.contains_key(own) {
        return None;
    }
    let is_similar = |name: &&String| {
        let (own, name) = (own.to_lowercase(), name.to_lowercase());
        let shorter = own.len().min(name.len());
        let is_short_form = shorter >= 3 && (own.starts_with(&name) || name.starts_with(&own));
        is_short_form || strsim::osa_distance(&own, &name) <= shorter.div_ceil(4)
    };
    let near = named.keys().find(is_similar)?;
    let warning = Diagnostic::warning(codes::NO_EFFECT, format!("the environment is `{own}`, which nothing names"))
        .at(&named[near], format!("this is for `{near}`, and is left out"))
        .help(format!("did you mean `DI_ENV={near}`?"));
    // Nobody has typed these two, so the slip is more likely in the file.
    Some(if ["dev", "prod"].contains(&own.as_str()) { warning.replacing(near, own) } else { warning })
}

/// A service that is outside the file of some rule with tags.
pub struct Outsider {
    id: Id,
    class: Ty,
    origin: Origin,
    rules: Vec<Rc<[Rule]>>,
}

/// To be asked before the unused services are removed.
pub fn outsiders(reflector: &Reflector<'_>) -> Vec<Outsider> {
    let registry = reflector.registry;
    let with_tags =
        registry.rules_of_files.iter().filter(|it| it.iter().any(|rule| !rule.setup.tags.is_empty())).collect_vec();
    let mut found = Vec::new();
    for (id, definition) in
        registry.definitions.iter().filter(|(_, it)| !it.is_abstract && it.bundle.is_none() && !it.is_inline())
    {
        let is_own =
            |rules: &[Rule]| definition.rules.first().is_some_and(|it| it.subject.origin == rules[0].subject.origin);
        let rules = with_tags.iter().filter(|rules| !is_own(rules)).map(|rules| Rc::clone(rules)).collect_vec();
        if !rules.is_empty() && definition.tags.is_empty() && !definition.is_public() {
            let outsider = |class| Outsider { id: id.clone(), class, origin: definition.origin.clone(), rules };
            found.push_all(reflector.class(id).ok().map(outsider));
        }
    }
    found
}

/// For each of those that has been removed since, and that a rule would have tagged.
pub fn missed_by_rules(outsiders: Vec<Outsider>, reflector: &Reflector<'_>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for Outsider { id, class, origin, rules } in outsiders.into_iter().filter(|it| !reflector.registry.has(&it.id)) {
        let is_for_it = |rule: &&Rule| {
            let subject = reflector.written_type(&rule.subject);
            !rule.setup.tags.is_empty() && subject.is_ok_and(|it| reflector.by_source(&class, &it) == Answer::Yes)
        };
        let Some(rule) = rules.iter().flat_map(|rules| rules.iter()).find(is_for_it) else { continue };
        let tag = rule.setup.tags[0].name();
        warnings.push(
            Diagnostic::warning(codes::NO_EFFECT, format!("`{id}` is unused, since it lacks the tag `{tag}`"))
                .at(&origin, "this is left out")
                .also(&rule.subject.origin, "this `_instanceof` would tag it, but holds only in its own file")
                .help("repeat the rule in the service's file, or give it with `autoconfigure` in the build script"),
        );
    }
    warnings
}

/// For each generic that attributes or a rule have plans for, and that has become no service.
pub fn idle_generics(reflector: &Reflector<'_>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for generic in reflector.registry.generics.iter().filter(|it| it.definition.bundle.is_none()) {
        let Some((head, attribute)) = reflector.head_of_generic(generic).zip(reflector.attribute_of_generic(generic))
        else {
            continue;
        };
        let is_tagged = reflector.may_be_tagged(generic);
        let is_root = attribute.public == Some(true) || attribute.is_eager() || !attribute.provides.is_empty();
        // An instance has the tags, but no accessor.
        if !(is_tagged || is_root) || reflector.has_service_like(&head, attribute.public != Some(true)) {
            continue;
        }
        let id = &generic.id;
        let warning = Diagnostic::warning(codes::NO_EFFECT, format!("the generic `{id}` is no service by itself"))
            .at(&generic.definition.origin, "so nothing builds, tags or starts it");
        warnings.push(match reflector.class_of_generic(generic).as_ref().map_err(|fault| fault.diagnostic()) {
            Err(Some(cause)) => warning
                .note(format!("the build {}", cause.message()))
                .help(format!("define it with its arguments: `'{id}<…>': ~`")),
            _ => warning.help(format!("to make it one, define it: `{id}: ~`")),
        });
    }
    warnings
}

/// For each `#[di(run)]` that is no service, where no `resource:` could have found it or left it out.
pub fn unregistered_workers(reflector: &Reflector<'_>) -> Vec<Diagnostic> {
    let (registry, index) = (reflector.registry, reflector.index);
    if !registry.resources.is_empty() || !RUNTIMES.iter().any(|runtime| index.package_depends_on(runtime)) {
        return Vec::new();
    }
    // The worker may belong to a container of another service file.
    let entries = entries::names(registry);
    if index.included_containers(false).iter().any(|name| name != DEFAULT_CONTAINER && !entries.contains(name)) {
        return Vec::new();
    }
    let mut workers = index.injectables_of(index.root(), &|_| true);
    workers.retain(|it| it.attribute.run.is_some() && it.attribute.when.is_empty() && !index.is_only_in_tests(it.item));
    if !workers.is_empty() {
        let defined = registry.definitions.keys().filter_map(|id| Some(reflector.injectable(id)?.item)).collect_vec();
        workers.retain(|it| !defined.contains(&it.item));
    }
    let warning = |item| {
        Diagnostic::warning(codes::NO_EFFECT, format!("the worker `{}` is no service", index.path_of(item)))
            .at(&index.origin(item), "so nothing runs it")
            .help("have the service file find it: `app: { resource: ../src }`")
    };
    workers.iter().map(|it| warning(it.item)).collect_vec()
}

/// A service that is given one part of a split tuple.
pub struct Taker {
    id: Id,
    origin: Origin,
    part: Id,
    tuple: Id,
    has_entry: bool,
}

/// To be asked before the unused services are removed.
pub fn takers_of_parts(registry: &Registry) -> Vec<Taker> {
    let mut takers = Vec::new();
    if !registry.definitions.values().any(|it| it.is_split) {
        return takers;
    }
    for (id, definition) in registry.definitions.iter().filter(|(_, it)| !it.is_abstract) {
        definition.walk_values(|value| {
            if let Some((part, _)) = value.target().and_then(|it| registry.follow(it))
                && let Some(tuple) = registry.tuple_of(part)
            {
                takers.push(Taker {
                    id: id.clone(),
                    origin: definition.origin.clone(),
                    part: part.clone(),
                    tuple: tuple.clone(),
                    has_entry: !definition.entries.is_empty(),
                });
            }
        });
    }
    takers
}

/// A worker that nothing builds leaves a channel that fills up.
pub fn untaken_parts(takers: Vec<Taker>, registry: &Registry) -> Vec<Diagnostic> {
    let warning = |Taker { id, origin, part, has_entry, .. }| {
        let (label, advice) = match has_entry {
            true => {
                ("this belongs to another entry", "give the users of both parts one entry, since they share a process")
            }
            false => ("this is private and unused", "make it `eager`, or `public`"),
        };
        Diagnostic::warning(codes::NO_EFFECT, format!("nothing builds `{id}`, so `{part}` is never taken"))
            .at(&origin, label)
            .note("another part of the same tuple is in use")
            .help(advice)
    };
    takers.into_iter().filter(|it| registry.has(&it.tuple) && !registry.has(&it.part)).map(warning).collect_vec()
}

/// Inference would go on without an `impl` alias whose trait or parameter is misspelt, and choose another service.
pub fn idle_aliases(reflector: &Reflector<'_>) -> Vec<Diagnostic> {
    let (index, mut warnings) = (reflector.index, Vec::new());
    for (id, alias) in reflector.registry.aliases.iter().filter(|(id, _)| id.as_bound().is_some()) {
        // One that certainly doesn't exist is reported when the alias is removed.
        let Some(Ty::Impl(bounds)) = reflect::type_of_id(index, id) else { continue };
        let is_taken = |name: &str| {
            let mut blueprints = reflector.registry.definitions.keys().filter_map(|id| reflector.blueprint(id).ok());
            blueprints.any(|it| {
                let calls = it.calls.iter().flatten().map(|call| &call.method);
                calls.chain([&it.constructor]).flat_map(|function| &function.params).any(|param| param.name == name)
            })
        };
        let warning =
            |problem| Diagnostic::warning(codes::NO_EFFECT, problem).at(&alias.origin, "this chooses nothing");
        if bounds.iter().any(|it| it.declaration().is_none() && !it.is_std()) {
            let shown = id.as_bound().unwrap_or_default().trim_start_matches("impl ");
            let advice = "check the path, and that its file is declared with `mod`";
            warnings.push(warning(format!("the index sees no trait `{shown}`")).suggest(
                shown,
                index.known_paths(false),
                advice,
            ));
        } else if let Some(name) = id.argument().filter(|name| !is_taken(name)) {
            warnings.push(warning(format!("no service has a parameter `${name}`")).help("check its spelling"));
        }
    }
    warnings
}
