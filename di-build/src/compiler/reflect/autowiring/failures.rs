//! Says why a parameter can't be autowired, and what to do.

use di_index::{Name, Ty};
use di_source::{CollectVec, Diagnostic, DiagnosticExt, Origin, Remedy};

use super::Site;
use crate::compiler::reflect::{self, Reflector, Wanted};
use crate::model::codes;
use crate::model::text::{Id, Written};

impl Reflector<'_> {
    pub(super) fn only_private(&self, site: &Site<'_>, wanted: &Wanted, services: &[&Id]) -> Diagnostic {
        let key = self.index.show(&wanted.ty);
        failure(site, codes::NO_CANDIDATE, &format!("only a bundle's private services fit `{key}`"))
            .note(format!("those are {}", list(services)))
            .help(format!("choose one with an alias: `{key}: '@{}'`", services[0]))
    }

    pub(super) fn no_candidate(&self, site: &Site<'_>, wanted: &Wanted) -> Diagnostic {
        let Reflector { index, registry, .. } = self;
        let (name, key) = (&site.param.name, index.show(&wanted.ty));
        let is_unimported = |part: &Ty| matches!(part, Ty::Named { name: Name::Unseen(module, _), .. } if !index.may_hide_items(*module));
        if let Some(unimported) = wanted.ty.find(&is_unimported).map(|ty| index.short_name(ty)) {
            return match unimported.as_str() {
                "Container" => failure(site, codes::PHP_FORM, "the container can't be injected")
                    .help("take the services themselves, or a `Lazy` or a `Locator` of them"),
                _ => reflect::at_parameter(
                    reflect::unknown_import(&unimported),
                    site.definition,
                    site.origin,
                    site.param,
                ),
            };
        }
        let mut fault = failure(site, codes::NO_CANDIDATE, &format!("no service fits `{key}`"));
        if let Some((origin, label, advice)) = self.near_factory(&wanted.ty) {
            return fault.also(&origin, label).help(advice);
        }
        if let Some(package) = wanted.ty.declaration().and_then(|item| index.missing_bundle(item)) {
            return fault
                .help(format!("add the bundle of `{package}` in `build.rs`; `cargo di add {package}` does that"));
        }
        let possible = self.undecided(&wanted.ty);
        if !possible.is_empty() {
            fault = fault.note(format!("the index can't see whether one of these does: {}", list(&possible)));
        }
        if !self.untyped().is_empty() {
            fault = fault.note(format!("this may follow from the unknown type of {}", list(self.untyped())));
        }
        let of_trait = match &wanted.ty {
            Ty::Impl(bounds) => bounds.iter().find(|bound| !bound.is_std()),
            ty => ty.as_object(),
        };
        for cause in of_trait.map(|it| self.uninferable_generics(it)).unwrap_or_default() {
            fault = fault.note(format!("a generic one may, but the build {}", cause.message()));
        }
        let mut implementors = of_trait.map(|it| index.implementors(it)).unwrap_or_default();
        for generic in implementors.iter_mut().filter(|ty| ty.is_open()) {
            *generic = generic.with_arguments(Vec::new());
        }
        let when = std::iter::once(&wanted.ty).chain(&implementors).find_map(|ty| {
            let found = index.injectable(ty.item()?)?;
            Some(index.origin_in(found.item, found.attribute.when.first()?.span()))
        });
        let implementors: Vec<String> = implementors.iter().map(|ty| index.show(ty)).collect_vec();
        fault = match (wanted.ty.item(), possible.first()) {
            (_, None) if when.is_some() => fault
                .also(&when.unwrap_or_default(), format!("this leaves it out of `{}`", registry.environment.name))
                .help("add a `when` for this environment, or a service that stands in for it there"),
            (_, Some(id)) => fault.help(format!("if so, say so with an alias: `{key}: '@{id}'`")),
            (_, None) if of_trait.is_some() => match implementors.as_slice() {
                [] => fault.help("define a service whose type implements the trait"),
                types => fault
                    .note(format!("these types implement it, but are no services: `{}`", types.join("`, `")))
                    .help(format!("define one, `{}: ~`, or derive `Injectable` for it within a `resource:`", types[0])),
            },
            (Some(item), None) if index.injectable(item).is_some() => {
                fault.help(format!("register it with a `resource:` that covers its file, or by name: `{key}: ~`"))
            }
            _ => fault.help(format!("write a `#[di_core::factory]` that returns one, define one under `services:`, or pass a value: `arguments: {{ ${name}: … }}`")),
        };
        if index.is_field(site.param) && wanted.is_owned && wanted.ty.as_object().is_none() {
            fault = fault.help("if it is the service's own state, mark the field with `#[di(default)]`");
        }
        if wanted.is_optional {
            fault.help(format!("if it is meant to be `None`, say so: `arguments: {{ ${name}: ~ }}`"))
        } else {
            fault
        }
    }

    /// A factory that was very likely meant to give this type: its place, what is wrong with it, and the way out.
    fn near_factory(&self, wanted: &Ty) -> Option<(Origin, String, &'static str)> {
        for (id, definition) in self.registry.definitions.iter().filter(|(_, it)| it.factory.is_some() && !it.is_split)
        {
            if let Ok(Ty::Tuple(parts)) = self.class(id)
                && parts.iter().any(|part| Wanted::of(part).is_some_and(|it| it.ty == *wanted))
            {
                let advice = "give that `split`, which makes each element a service";
                return Some((definition.origin.clone(), "this returns one in a tuple".to_owned(), advice));
            }
        }
        let (id, all) = (self.program.id_of(wanted), self.program.injectables_of(self.index.root()));
        let is_registered = |path: &Written| self.registry.factories.iter().any(|(_, it)| it.origin == path.origin);
        let unregistered = all
            .into_iter()
            .find(|it| it.class.text == id.as_str() && it.factory.as_ref().is_some_and(|it| !is_registered(it)))?;
        Some(match unregistered.environments.first() {
            Some(when) => (
                when.origin.clone(),
                format!("this leaves its factory out of `{}`", self.registry.environment.name),
                "add a `when` for this environment, or a service that stands in for it there",
            ),
            None => (
                unregistered.class.origin,
                "this factory returns one".to_owned(),
                "register it with a `resource:` that covers its file",
            ),
        })
    }

    pub(super) fn several_candidates(&self, site: &Site<'_>, wanted: &Wanted, candidates: &[&Id]) -> Diagnostic {
        let key = self.index.show(&wanted.ty);
        let fault = failure(site, codes::SEVERAL_CANDIDATES, &format!("{} services fit `{key}`", candidates.len()));
        let labelled = candidates.iter().take(MOST_LISTED).fold(fault, |fault, id| {
            fault
                .also(&self.registry.origin_of(id), format!("candidate `{id}`"))
                .remedy(Remedy::Alias { id: key.clone(), target: id.to_string() })
        });
        labelled
            .note(format!("the candidates are {}", list(candidates)))
            .help(format!("choose one for everybody: `{key}: '@{}'`", candidates[0]))
            .help(format!("or for this service only: `arguments: {{ ${}: '@{}' }}`", site.param.name, candidates[0]))
    }
}

const MOST_LISTED: usize = 10;

pub(super) fn failure(site: &Site<'_>, code: &'static str, reason: &str) -> Diagnostic {
    let id = site.definition.written_id(site.id);
    let fault = Diagnostic::error(code, format!("cannot autowire `${}` of `{id}`: {reason}", site.param.name));
    reflect::at_parameter(fault, site.definition, site.origin, site.param)
}

fn list(ids: &[&Id]) -> String {
    let listed: Vec<&str> = ids.iter().take(MOST_LISTED).map(|id| id.as_str()).collect_vec();
    match ids.len() - listed.len() {
        0 => format!("`{}`", listed.join("`, `")),
        more => format!("`{}` and {more} more", listed.join("`, `")),
    }
}
