//! Chooses the service whose type a parameter takes: by an `impl` alias, by a `dyn` alias, or as the only one that fits.

use di_index::{Answer, Ty, TypeParameter};
use di_source::{CollectVec, Diagnostic};

use super::failures::{self, Rejected};
use super::solver::Solver;
use super::{Reason, TypeArgument};
use crate::model::fault::Fault;
use crate::model::text::Id;

/// What one type parameter asks of a service.
pub struct Need {
    pub parameter: TypeParameter,
    pub bounds: Vec<Ty>,
    /// The names of the parameters that will get the service.
    pub takers: Vec<String>,
    /// Whether one has the bare type, so that an `Arc` of the service may stand for that.
    pub is_by_value: bool,
}

/// A type that breaks no bound.
pub struct Fit {
    pub ty: Ty,
    /// Whether it is seen to meet all the bounds that tell services apart.
    is_certain: bool,
}

impl Need {
    /// The bounds that tell services apart. Nearly all have `Send`, and many have `Clone`.
    pub fn telling(&self) -> Vec<Ty> {
        let is_marker = |it: &Ty| {
            it.foreign_path().is_some_and(|path| path.starts_with("std::marker::") || path == "std::any::Any")
        };
        let has_own = self.bounds.iter().any(|bound| !bound.is_std());
        let tells = |bound: &&Ty| if has_own { !bound.is_std() } else { !is_marker(bound) };
        self.bounds.iter().filter(tells).map(without_open).collect_vec()
    }
}

/// A trait without the arguments that are yet to be inferred.
pub fn without_open(bound: &Ty) -> Ty {
    if !bound.is_open() {
        return bound.clone();
    }
    let is_named = |argument: &&Ty| matches!(argument, Ty::Associated { .. });
    let positional = bound.arguments().iter().filter(|it| !is_named(it)).take_while(|it| !it.is_open());
    let named = bound.arguments().iter().filter(is_named).filter(|it| !it.is_open());
    bound.with_arguments(positional.chain(named).cloned().collect_vec())
}

/// The inner error may be made up for by another step. An alias that doesn't fit is one that can't be.
pub fn choose(solver: &Solver<'_, '_>, need: &Need) -> Result<Result<TypeArgument, Diagnostic>, Fault> {
    let reflector = solver.reflector;
    let argument =
        |fit: Fit, reason, service| TypeArgument { name: need.parameter.name.clone(), ty: fit.ty, reason, service };
    let kinds: &[bool] = if solver.subject.keeps_defaults { &[false] } else { &[false, true] };
    for &is_object in kinds {
        let mut chosen: Vec<(Id, Id, Fit)> = Vec::new();
        for alias in reflector.aliases_for(&need.bounds, &need.takers, is_object) {
            let Some((service, class)) = reflector.behind_alias(&alias, solver.id)? else { continue };
            match fit(solver, need, &class) {
                Ok(_) if chosen.iter().any(|(_, known, _)| *known == service) => {}
                Ok(fit) => chosen.push((alias, service, fit)),
                // Such an alias is there for the users of the trait object.
                Err(_) if is_object => {}
                Err(reason) => {
                    return Err(
                        failures::unfit_alias(solver, need, &alias, &Rejected { service, class, reason }).into()
                    );
                }
            }
        }
        if let [(first, ..), (second, ..), ..] = chosen.as_slice() {
            return Err(failures::aliases_disagree(solver, need, first, second).into());
        }
        if let Some((alias, service, fit)) = chosen.pop() {
            return Ok(Ok(argument(fit, Reason::Alias(alias), Some(service))));
        }
    }
    let telling = if solver.subject.keeps_defaults { Vec::new() } else { need.telling() };
    let (mut fitting, mut rejected) = (Vec::new(), Vec::new());
    for is_last_resort in [false, true] {
        if !fitting.is_empty() {
            break;
        }
        for (service, class) in reflector.meeting_any(&telling, solver.definition.bundle, is_last_resort) {
            match fit(solver, need, &class) {
                Ok(fit) => fitting.push((service, fit)),
                Err(reason) => rejected.push(Rejected { service, class, reason }),
            }
        }
    }
    if fitting.is_empty() {
        // Those that miss only by an associated type are worth naming.
        let traits = telling.iter().map(Ty::without_associated).collect_vec();
        for (service, class) in reflector.meeting_any(&traits, solver.definition.bundle, false) {
            if let Err(reason) = fit(solver, need, &class)
                && rejected.iter().all(|it| it.service != service)
            {
                rejected.push(Rejected { service, class, reason });
            }
        }
    }
    if fitting.iter().any(|(_, fit)| fit.is_certain) {
        fitting.retain(|(_, fit)| fit.is_certain);
    }
    Ok(match <[_; 1]>::try_from(fitting) {
        Ok([(service, fit)]) => Ok(argument(fit, Reason::OnlyCandidate, Some(service))),
        Err(all) => Err(failures::no_choice(solver, need, &all.into_iter().map(|(id, _)| id).collect_vec(), &rejected)),
    })
}

/// For a type argument that came from elsewhere, the service of that type which an `impl` alias names.
pub fn confirm(solver: &Solver<'_, '_>, need: &Need, ty: &Ty) -> Option<Id> {
    let aliases = solver.reflector.aliases_for(&need.bounds, &need.takers, false);
    let mut services = aliases.iter().filter_map(|alias| solver.reflector.concrete_behind(alias));
    services.find(|(_, class)| class == ty).map(|(service, _)| service)
}

/// What stands for the parameter if it gets a service of this class, or else why that doesn't fit.
pub fn fit(solver: &Solver<'_, '_>, need: &Need, class: &Ty) -> Result<Fit, String> {
    let index = solver.reflector.index;
    let itself = match class.as_object() {
        Some(_) if !need.parameter.may_be_unsized => Err(format!("`{}` has no size", index.show(class))),
        _ => meets(solver, need, class),
    };
    let is_clone = || index.implements(class, &Ty::foreign("std::clone::Clone", Vec::new())) == Answer::Yes;
    if !need.is_by_value || need.telling().is_empty() || (itself.is_ok() && is_clone()) {
        return itself;
    }
    let shared = meets(solver, need, &Ty::foreign(Ty::ARC, vec![class.clone()]));
    shared.ok().filter(|fit| fit.is_certain).map_or(itself, Ok)
}

fn meets(solver: &Solver<'_, '_>, need: &Need, ty: &Ty) -> Result<Fit, String> {
    let index = solver.reflector.index;
    for bound in solver.with(&[(need.parameter.name.clone(), ty.clone())]).bounds {
        // One that was closed before is no fault of this type.
        let is_new = !solver.now.bounds.iter().any(|it| it.subject == bound.subject && it.required == bound.required);
        let required = without_open(&bound.required);
        if is_new && !bound.subject.is_open() && index.implements(&bound.subject, &required) == Answer::No {
            return Err(format!("`{}` doesn't implement `{}`", index.show(&bound.subject), index.show(&required)));
        }
    }
    let is_certain = need.telling().iter().all(|bound| index.implements(ty, bound) == Answer::Yes);
    Ok(Fit { ty: ty.clone(), is_certain })
}
