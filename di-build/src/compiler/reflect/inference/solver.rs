//! Binds the open parameters of one service: by what is written, by its arguments, and then by their bounds.

use di_attrs::FieldSource;
use di_index::{Answer, Bindings, Bound, Generic, Instance, Param, Ty, TypeParameter};
use di_source::{CollectVec, Diagnostic, OrderBy, PushAll};

use super::super::{Reflector, Site, Wanted};
use super::choice::{self, Need};
use super::subject::Subject;
use super::{Inference, Reason, TypeArgument, failures};
use crate::model::codes;
use crate::model::definition::{Definition, Kind, Value};
use crate::model::fault::Fault;
use crate::model::text::Id;

pub struct Solver<'r, 'a> {
    pub reflector: &'r Reflector<'a>,
    pub id: &'r Id,
    pub definition: &'a Definition,
    pub subject: &'r Subject,
    generic: &'r Generic,
    /// With every parameter open.
    pub open: Instance,
    /// With the arguments so far.
    pub now: Instance,
    arguments: Vec<TypeArgument>,
}

pub fn solve<'a>(
    reflector: &Reflector<'a>,
    id: &Id,
    definition: &'a Definition,
    subject: &Subject,
) -> Result<Inference, Fault> {
    let generic = match (&subject.generic, &subject.owner) {
        (Some(generic), _) => generic,
        (None, Some(lock)) if !subject.is_factory => return of_lock(reflector, id, definition, lock),
        (None, _) => return Ok(Inference::default()),
    };
    let instance = || reflector.index.instance(generic, &[]).ok_or_else(|| reflector.unbuildable(id));
    let (open, now, arguments) = (instance()?, instance()?, Vec::new());
    let mut solver = Solver { reflector, id, definition, subject, generic, open, now, arguments };
    solver.bind_written();
    while solver.step()? {}
    solver.finish()
}

/// The index has no declaration of the standard library's locks.
fn of_lock<'a>(reflector: &Reflector<'a>, id: &Id, definition: &'a Definition, lock: &Ty) -> Result<Inference, Fault> {
    let merged = reflector.with_parents(id, definition);
    let Some(held) = merged.arguments.values().find_map(Value::target) else {
        let shown = reflector.index.show(lock);
        return Err(Diagnostic::error(codes::TYPE_ARGUMENT, format!("cannot infer what `{id}` holds"))
            .at(&definition.origin, "no argument is a service")
            .help(format!("write it in the class: '{shown}<T>'"))
            .into());
    };
    let (service, ty) = reflector.concrete_behind(held).ok_or_else(|| reflector.unbuildable(held))?;
    let class = Some(lock.with_arguments(vec![ty.clone()]));
    let argument =
        TypeArgument { name: "T".to_owned(), ty, reason: Reason::Argument("t".to_owned()), service: Some(service) };
    Ok(Inference { class, arguments: vec![argument], ..Inference::default() })
}

/// Whether nothing but its type says what a parameter gets.
pub fn is_autowired(param: &Param) -> bool {
    let source = param.attribute.as_ref().and_then(|(attribute, _)| attribute.source.as_ref());
    matches!(source, None | Some(FieldSource::Service(_)))
}

impl Solver<'_, '_> {
    fn bind_written(&mut self) {
        let product = self.open.function.as_ref().map(|function| function.product().clone());
        let output = self.open.function.as_ref().map(|function| function.output.clone());
        let Subject { owner, class, .. } = self.subject;
        for (pattern, written) in [(self.open.owner.clone(), owner), (output, class), (product, class)] {
            if let Some((pattern, written)) = pattern.zip(written.as_ref()).filter(|(_, it)| it.as_object().is_none()) {
                self.bind(&pattern, written, &Reason::Written, None);
            }
        }
    }

    /// Binds some more. `false` once none that matters is open.
    fn step(&mut self) -> Result<bool, Fault> {
        let open = self.open.parameters.iter().filter(|it| !self.is_bound(&it.name)).cloned().collect_vec();
        if open.is_empty() {
            return Ok(false);
        }
        if !self.subject.keeps_defaults && (self.by_arguments()? || self.by_decoration() || self.by_bounds_of_others())
        {
            return Ok(true);
        }
        let (taken, others): (Vec<_>, Vec<_>) = open.iter().partition(|it| !self.takers(it).is_empty());
        let mut failures = Vec::new();
        for parameter in taken.iter().filter(|it| self.is_needed(it) || self.has_service_bounds(it)).collect_vec() {
            match self.by_service(parameter)? {
                Ok(()) => return Ok(true),
                Err(failure) => failures.push((parameter, failure)),
            }
        }
        if others.iter().any(|it| self.by_default(it)) {
            return Ok(true);
        }
        for parameter in others.iter().filter(|it| self.is_needed(it)).collect_vec() {
            match self.by_service(parameter)? {
                Ok(()) => return Ok(true),
                Err(failure) => failures.push((parameter, failure)),
            }
        }
        if self.by_nested_service() || taken.iter().any(|it| self.by_default(it)) {
            return Ok(true);
        }
        match failures.into_iter().find(|(parameter, _)| self.is_needed(parameter)) {
            Some((_, failure)) => Err(failure.into()),
            None => Ok(false),
        }
    }

    /// Each argument that is a service gives its type.
    fn by_arguments(&mut self) -> Result<bool, Fault> {
        for (param, value) in self.given() {
            if param.ty.is_open() && self.by_value(&param.ty, &value, &param.name)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn by_value(&mut self, ty: &Ty, value: &Value, name: &str) -> Result<bool, Fault> {
        let reason = Reason::Argument(name.to_owned());
        match (&value.kind, Wanted::of(ty)) {
            (Kind::Reference(id, _), Some(wanted)) if wanted.ty.is_open() => match self.reflector.registry.has(id) {
                true => {
                    let class = self.reflector.exposed(self.reflector.once_decorated(id, Some(self.id)))?;
                    Ok(self.bind_service(&wanted.ty, id, &class, &reason))
                }
                // It may be yet to be made from a generic. If not, the check says that it is missing.
                false => match self.reflector.on_demand(id) {
                    Some((made, class)) => Ok(self.bind_service(&wanted.ty, &made, &class, &reason)),
                    None => Ok(false),
                },
            },
            (Kind::List(items), _) => {
                if let Ty::Array { length, .. } = ty
                    && self.bind(length, &Ty::Literal(items.len().to_string()), &reason, None)
                {
                    return Ok(true);
                }
                match ty.parts().first().zip(items.first()) {
                    Some((&item, first)) => self.by_value(&item.clone(), first, name),
                    None => Ok(false),
                }
            }
            (Kind::Text(_), _) if matches!(ty, Ty::Parameter(name) if self.parameter(name).is_some_and(|it| self.is_needed(it))) => {
                Ok(self.bind(ty, &Ty::foreign(Ty::STRING, Vec::new()), &reason, None))
            }
            _ => Ok(false),
        }
    }

    /// A decorator takes the type of what it wraps.
    fn by_decoration(&mut self) -> bool {
        let (reflector, definition) = (self.reflector, self.definition);
        let placed = definition.placement.inner.as_ref().and_then(Value::target);
        let Some(inner) = placed.or(definition.decoration.as_ref().map(|it| &it.target.text)) else { return false };
        let Some((service, class)) = reflector.concrete_behind(reflector.once_decorated(inner, Some(self.id))) else {
            return false;
        };
        let free = self.free_params().into_iter().filter_map(|param| Wanted::of(&param.ty)).collect_vec();
        let is_taken = self.arguments.iter().any(|it| it.service.as_ref() == Some(&service));
        if is_taken || free.iter().any(|it| !it.ty.is_open() && reflector.index.fits(&class, &it.ty) == Answer::Yes) {
            return false;
        }
        let open = free.iter().filter(|wanted| wanted.ty.is_open()).collect_vec();
        let suits = |wanted: &&&Wanted| match self.need_of(&wanted.ty) {
            Some(need) => open.len() == 1 || choice::fit(self, &need, &class).is_ok(),
            None => wanted.ty.bind(&class, &mut Vec::new()),
        };
        let Some(pattern) = open.iter().find(suits).map(|wanted| wanted.ty.clone()) else { return false };
        self.bind_service(&pattern, &service, &class, &Reason::Decorated)
    }

    /// `R: Repository<Row = T>` gives `T`, once `R` is known.
    fn by_bounds_of_others(&mut self) -> bool {
        let index = self.reflector.index;
        for Bound { subject, required, .. } in self.now.bounds.clone() {
            if subject.is_open() || !required.is_open() {
                continue;
            }
            let (known, reason) = (choice::without_open(&required), Reason::Bound(subject.clone()));
            if let Some([only]) = index.implementations(&subject, &known).as_deref()
                && self.bind(&required.without_associated(), &only.of_trait, &reason, None)
            {
                return true;
            }
            let of_trait = Some(required.without_associated()).filter(|it| !it.is_open());
            for argument in required.arguments() {
                if let Ty::Associated { name, ty } = argument
                    && let Some(actual) = index
                        .projection(&subject, of_trait.as_ref(), name)
                        .or_else(|| index.projection(&subject, None, name))
                    && self.bind(ty, &actual, &reason, None)
                {
                    return true;
                }
            }
        }
        false
    }

    /// The outer error is one that no other step can make up for.
    fn by_service(&mut self, parameter: &TypeParameter) -> Result<Result<(), Diagnostic>, Fault> {
        let found = choice::choose(self, &self.need(parameter))?;
        Ok(found.map(|argument| self.add(vec![argument])))
    }

    /// `Arc<Inner<R>>` gives `R`, if only one service is an `Inner`.
    fn by_nested_service(&mut self) -> bool {
        for param in self.free_params() {
            let Some(wanted) = Wanted::of(&param.ty).filter(|it| it.ty.is_open() && it.ty.declaration().is_some())
            else {
                continue;
            };
            if let [(_, class)] = self.reflector.services_like(&wanted.ty).as_slice()
                && self.bind(&wanted.ty, class, &Reason::Nested(param.name.clone()), None)
            {
                return true;
            }
        }
        false
    }

    fn by_default(&mut self, parameter: &TypeParameter) -> bool {
        let default = self.now.defaults.iter().find(|(name, ty)| *name == parameter.name && !ty.is_open()).cloned();
        default.is_some_and(|(name, ty)| self.bind(&Ty::Parameter(name), &ty, &Reason::Default, None))
    }

    fn finish(mut self) -> Result<Inference, Fault> {
        let index = self.reflector.index;
        for bound in self.now.bounds.iter().filter(|it| !it.subject.is_open()) {
            if index.implements(&bound.subject, &choice::without_open(&bound.required)) == Answer::No {
                return Err(failures::unmet(&self, bound, &self.arguments).into());
            }
        }
        let mut served = Vec::new();
        for parameter in &self.open.parameters {
            let Some(argument) = self.arguments.iter().find(|it| it.name == parameter.name) else { continue };
            let service =
                argument.service.clone().or_else(|| choice::confirm(&self, &self.need(parameter), &argument.ty));
            served.push_all(self.takers(parameter).into_iter().filter_map(|it| Some((it.name, service.clone()?))));
        }
        let mut bindings = self.bindings();
        let rest = self.open.parameters.iter().filter(|it| !self.is_bound(&it.name));
        bindings.push_all(rest.map(|it| (it.name.clone(), Ty::left_to_rustc())));
        let position = |argument: &TypeArgument| self.open.parameters.iter().position(|it| it.name == argument.name);
        self.arguments.order_by(position);
        let last = index.instance(self.generic, &bindings).unwrap_or_default();
        let (class, factory) = match self.subject.is_factory {
            true => {
                let is_whole = |it: &Ty| !self.definition.is_typed_by_factory && !self.reflector.lacks_arguments(it);
                (self.subject.class.clone().filter(is_whole), last.function)
            }
            false => (last.owner, None),
        };
        Ok(Inference { class, factory, arguments: self.arguments, served })
    }

    /// Matches a pattern against a service's type. Behind a trait object that doesn't suit, it takes the concrete one.
    fn bind_service(&mut self, pattern: &Ty, id: &Id, class: &Ty, reason: &Reason) -> bool {
        let Some(need) = self.need_of(pattern) else { return self.bind(pattern, class, reason, None) };
        let ty = choice::fit(self, &need, class).map_or_else(|_| class.clone(), |fit| fit.ty);
        self.bind(pattern, &ty, reason, Some(id))
    }

    /// Returns whether it has bound any.
    fn bind(&mut self, pattern: &Ty, actual: &Ty, reason: &Reason, service: Option<&Id>) -> bool {
        let mut found = self.bindings();
        let known = found.len();
        pattern.bind(actual, &mut found);
        let argument = |(name, ty)| TypeArgument { name, ty, reason: reason.clone(), service: service.cloned() };
        let new = found.into_iter().skip(known).filter(|(_, ty)| !ty.is_open()).map(argument).collect_vec();
        let is_new = !new.is_empty();
        if is_new {
            self.add(new);
        }
        is_new
    }

    fn add(&mut self, mut arguments: Vec<TypeArgument>) {
        self.arguments.append(&mut arguments);
        self.now = self.with(&[]);
    }

    /// The declaration with these bindings, besides those so far.
    pub fn with(&self, further: &[(String, Ty)]) -> Instance {
        self.reflector.index.instance(self.generic, &[&self.bindings(), further].concat()).unwrap_or_default()
    }

    fn bindings(&self) -> Bindings {
        self.arguments.iter().map(|it| (it.name.clone(), it.ty.clone())).collect_vec()
    }

    fn is_bound(&self, name: &str) -> bool {
        self.arguments.iter().any(|it| it.name == name)
    }

    fn parameter(&self, name: &str) -> Option<&TypeParameter> {
        self.open.parameters.iter().find(|it| it.name == name)
    }

    /// Whether the service's type may depend on it. rustc can infer the others.
    fn is_needed(&self, parameter: &TypeParameter) -> bool {
        let output = self.now.function.as_ref().map(|function| &function.output);
        let may_depend = |ty: &Ty| ty.mentions(&parameter.name) || ty.find(&|it| matches!(it, Ty::Opaque(_))).is_some();
        self.now.owner.iter().chain(output).any(may_depend)
    }

    fn has_service_bounds(&self, parameter: &TypeParameter) -> bool {
        self.need(parameter).bounds.iter().any(|bound| !bound.is_std())
    }

    fn need_of(&self, pattern: &Ty) -> Option<Need> {
        let Ty::Parameter(name) = pattern else { return None };
        Some(self.need(self.parameter(name)?))
    }

    fn need(&self, parameter: &TypeParameter) -> Need {
        let own = Ty::Parameter(parameter.name.clone());
        let instance = if self.is_bound(&parameter.name) { &self.open } else { &self.now };
        let bounds = instance.bounds.iter().filter(|bound| bound.subject == own).map(|bound| bound.required.clone());
        let (mut bounds, takers) = (bounds.collect_vec(), self.takers(parameter));
        // These only guide the choice: an impl may be meant for some arguments alone.
        if let Some(item) = self.open.owner.as_ref().and_then(Ty::item)
            && !takers.is_empty()
            && bounds.iter().all(Ty::is_std)
        {
            bounds.append(&mut self.reflector.index.bounds_in_impls(item, &parameter.name));
        }
        let mut params = self.open.function.iter().flat_map(|function| &function.params);
        Need {
            parameter: parameter.clone(),
            bounds,
            takers: takers.into_iter().map(|param| param.name).collect_vec(),
            is_by_value: params.any(|param| param.ty.inside(Ty::OPTION).unwrap_or(&param.ty) == &own),
        }
    }

    /// The parameters without an argument that take a service whose type is this type parameter.
    fn takers(&self, parameter: &TypeParameter) -> Vec<Param> {
        let (own, free) = (Ty::Parameter(parameter.name.clone()), self.free_params());
        let params = self.open.function.iter().flat_map(|function| &function.params);
        let takes = |param: &&Param| Wanted::of(&param.ty).is_some_and(|wanted| wanted.ty == own);
        params.filter(takes).filter(|param| free.iter().any(|it| it.name == param.name)).cloned().collect_vec()
    }

    fn free_params(&self) -> Vec<Param> {
        let given = self.given();
        let params = self.now.function.iter().flat_map(|function| &function.params);
        params
            .filter(|it| is_autowired(it) && given.iter().all(|(other, _)| other.name != it.name))
            .cloned()
            .collect_vec()
    }

    /// The parameters that an argument, an attribute or a `bind` gives a value.
    fn given(&self) -> Vec<(Param, Value)> {
        let (reflector, Some(function)) = (self.reflector, &self.now.function) else { return Vec::new() };
        let merged = reflector.with_parents(self.id, self.definition);
        let (values, _) = reflector.assign(function, &merged.arguments);
        let mut given = Vec::new();
        for (param, value) in function.params.iter().zip(values) {
            let site = Site { id: self.id, definition: &merged, param, origin: &merged.origin };
            let bound = || Some(merged.bindings[*reflector.matching_bindings(&site).first()?].1.clone());
            let value = value.cloned().or_else(|| reflector.attribute_value(param)).or_else(bound);
            // What a decorator wraps has another id once it is in place.
            let is_inner = |it: &Value| merged.decoration.is_some() && it.target().is_some_and(Id::is_inner);
            given.push_all(value.filter(|it| !is_inner(it)).map(|value| (param.clone(), value)));
        }
        given
    }
}
