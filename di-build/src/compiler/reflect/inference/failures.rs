//! Says why a type argument can't be inferred, and what to do.

use di_index::{Bound, Ty};
use di_source::{CollectVec, Diagnostic, DiagnosticExt, Remedy};

use super::TypeArgument;
use super::choice::Need;
use super::solver::Solver;
use crate::model::codes;
use crate::model::text::Id;

const MOST_LISTED: usize = 10;

/// A service that was looked at, and doesn't fit.
pub struct Rejected {
    pub service: Id,
    pub class: Ty,
    pub reason: String,
}

pub fn no_choice(solver: &Solver<'_, '_>, need: &Need, fitting: &[Id], rejected: &[Rejected]) -> Diagnostic {
    let (reflector, telling) = (solver.reflector, need.telling());
    let Some(first) = telling.first() else {
        let problem =
            if need.parameter.is_const { "it is a constant with no default" } else { "it has no bound that tells" };
        let fault = failure(solver, need, problem).help(write_it(solver));
        return if need.takers.is_empty() { fault } else { fault.help("or bound it by the trait that it is used for") };
    };
    let uninferable = if fitting.is_empty() { reflector.uninferable_generics(first) } else { Vec::new() };
    // The cause is then further down.
    if let ([cause], []) = (uninferable.as_slice(), rejected) {
        let (name, id) = (&need.parameter.name, solver.definition.written_id(solver.id));
        return cause.clone().note(format!("that leaves nothing for `{name}` of `{id}`"));
    }
    let problem = match fitting.len() {
        0 => "no service meets its bounds".to_owned(),
        count => format!("{count} services meet its bounds"),
    };
    let mut fault = failure(solver, need, &problem);
    for id in fitting.iter().take(MOST_LISTED) {
        fault = fault.also(&reflector.registry.origin_of(id), format!("candidate `{id}`"));
    }
    if !fitting.is_empty() {
        let listed = fitting.iter().take(MOST_LISTED).map(Id::as_str).collect_vec().join("`, `");
        fault = fault.note(format!("the candidates are `{listed}`"));
    }
    for Rejected { service, reason, .. } in rejected.iter().take(MOST_LISTED) {
        fault = fault.note(format!("`{service}` doesn't fit: {reason}"));
    }
    for cause in uninferable.iter().take(MOST_LISTED) {
        fault = fault.note(format!("a generic one may, but the build {}", cause.message()));
    }
    let bound = reflector.index.show(first);
    for id in fitting.iter().take(MOST_LISTED) {
        fault = fault.remedy(Remedy::Alias { id: format!("impl {bound}"), target: id.to_string() });
    }
    if let Some(id) = fitting.first() {
        fault = fault.help(format!(
            "choose one for everybody: `impl {bound}: '@{id}'`, or `#[di(provides = impl {bound})]` on its type"
        ));
        return match need.takers.first() {
            Some(name) => fault.help(format!("or for this service only: `arguments: {{ ${name}: '@{id}' }}`")),
            None => fault.help(format!("or {}", write_it(solver))),
        };
    }
    if let Some(Rejected { service, .. }) = rejected.iter().find(|it| it.class.as_object().is_some()) {
        return fault
            .also(&reflector.registry.origin_of(service), "a factory's `impl Trait` or `dyn Trait` hides the type")
            .help(format!("have it return the concrete type, or take an `Arc<dyn {bound}>`"));
    }
    let mut types = reflector.index.implementors(first);
    types.retain(|ty| rejected.iter().all(|it| !it.class.has_shape_of(ty)));
    if types.is_empty() {
        return fault.help(format!("define a service that meets them, or {}", write_it(solver)));
    }
    let shown = types.iter().map(|ty| reflector.index.show(ty)).collect_vec();
    let defined =
        if types[0].is_open() { reflector.index.show(&types[0].with_arguments(Vec::new())) } else { shown[0].clone() };
    fault
        .note(format!(
            "these types implement `{bound}`, but are no services that could serve: `{}`",
            shown.join("`, `")
        ))
        .help(format!("define one, `{defined}: ~`, or derive `Injectable` for it within a `resource:`"))
}

pub fn unfit_alias(solver: &Solver<'_, '_>, need: &Need, alias: &Id, rejected: &Rejected) -> Diagnostic {
    let Rejected { service, reason, .. } = rejected;
    failure(solver, need, &format!("`{alias}` is `{service}`, which doesn't fit"))
        .also(&solver.reflector.registry.origin_of(alias), reason.clone())
        .help("point the alias at a service that meets all the bounds, or give this one an argument")
}

pub fn aliases_disagree(solver: &Solver<'_, '_>, need: &Need, first: &Id, second: &Id) -> Diagnostic {
    let registry = solver.reflector.registry;
    failure(solver, need, &format!("`{first}` and `{second}` are different services"))
        .also(&registry.origin_of(first), "one candidate")
        .also(&registry.origin_of(second), "another")
        .help("point both at one service, or give this one an argument")
}

/// For a bound that the chosen arguments break.
pub fn unmet(solver: &Solver<'_, '_>, bound: &Bound, arguments: &[TypeArgument]) -> Diagnostic {
    let index = solver.reflector.index;
    let mut fault =
        solver.reflector.broken_bound(solver.definition.written_id(solver.id), &solver.subject.origin, bound);
    for TypeArgument { name, ty, reason, .. } in arguments {
        if bound.subject.find(&|part| part == ty).is_some() {
            fault = fault.note(format!("`{name}` is `{}`: {}", index.show(ty), reason.in_words(index)));
        }
    }
    fault
}

fn failure(solver: &Solver<'_, '_>, need: &Need, problem: &str) -> Diagnostic {
    let (index, name, id) = (solver.reflector.index, &need.parameter.name, solver.definition.written_id(solver.id));
    let bounds = need.bounds.iter().map(|bound| index.show(bound)).collect_vec().join(" + ");
    let fault = Diagnostic::error(codes::TYPE_ARGUMENT, format!("cannot infer `{name}` of `{id}`: {problem}"))
        .at(&solver.subject.origin, format!("this leaves `{name}` open"))
        .also(&need.parameter.origin, "declared here");
    if bounds.is_empty() { fault } else { fault.note(format!("its bounds are `{name}: {bounds}`")) }
}

fn write_it(solver: &Solver<'_, '_>) -> String {
    let product =
        solver.open.function.as_ref().map(|function| function.product()).filter(|_| solver.subject.is_factory);
    let shown = product.or(solver.open.owner.as_ref()).map(|ty| solver.reflector.index.show(ty)).unwrap_or_default();
    format!("write it in a definition, with `_` for what is to be inferred: `class: '{shown}'`")
}
