//! Reads definitions against the source index: which type a service has, and which functions build it.
//!
//! Autowiring and the plan both ask here, so they can't disagree.

mod arguments;
mod callable;
mod heritage;
mod snippet;
mod types;
mod wanted;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

pub use arguments::at_parameter;
use di_index::{Answer, Function, Index, Receiver, Ty};
use di_source::{Diagnostic, Origin};
use heritage::Heritage;
pub use snippet::Snippet;
pub use types::{id_in_attribute, invalid_rust, type_of_id, unknown_import};
pub use wanted::{Handle, Wanted, is_plain_value};

use crate::compiler::{check, graph};
use crate::model::definition::{Callable, Definition, Written};
use crate::model::parameters::Resolver;
use crate::{ContainerBuilder, codes};

/// Factories of factories don't nest deeper than this.
const MAX_FACTORY_DEPTH: usize = 200;

/// `None` for a fault that is reported elsewhere.
pub type Fault = Option<Diagnostic>;

pub struct Reflector<'a> {
    container: &'a ContainerBuilder,
    index: &'a Index,
    blueprints: RefCell<HashMap<String, Result<Rc<Blueprint>, Fault>>>,
    heritages: RefCell<HashMap<&'a str, Heritage<'a>>>,
    /// The services whose factories are being looked up.
    open: RefCell<Vec<String>>,
}

pub struct Blueprint {
    pub class: Ty,
    pub constructor: Function,
    /// What the constructor gives.
    pub first: Stage,
    /// For each call, its method, and what it leaves if it replaces the value. So a builder may end in `build`.
    pub calls: Vec<Result<(Function, Option<Stage>), Diagnostic>>,
}

impl Blueprint {
    /// What is there after the last call.
    pub fn last(&self) -> &Stage {
        self.calls.iter().rev().find_map(|call| call.as_ref().ok()?.1.as_ref()).unwrap_or(&self.first)
    }
}

/// The service at one point of its construction.
#[derive(Clone)]
pub struct Stage {
    pub ty: Ty,
    pub wrapper: Wrapper,
}

impl Stage {
    fn of(output: &Ty, declared: Option<&Ty>) -> Self {
        let (ty, wrapper) = match (output.inside(Ty::ARC), output.inside(Ty::BOX)) {
            _ if declared == Some(output) => (output, Wrapper::None),
            (Some(inner), _) => (inner, Wrapper::Arc),
            (_, Some(inner)) => (inner, Wrapper::Box),
            _ => (output, Wrapper::None),
        };
        Self { ty: ty.clone(), wrapper }
    }

    /// The type whose methods it has. `impl Trait` has those of the trait.
    pub fn receiver(&self) -> Ty {
        match &self.ty {
            Ty::Impl(bounds) if !bounds.is_empty() => bounds[0].clone().object(false),
            ty => ty.clone(),
        }
    }
}

/// What a service is held in.
#[derive(Clone, Copy, PartialEq)]
pub enum Wrapper {
    None,
    Arc,
    Box,
}

impl<'a> Reflector<'a> {
    pub fn new(container: &'a ContainerBuilder, index: &'a Index) -> Self {
        Self {
            container,
            index,
            blueprints: RefCell::default(),
            heritages: RefCell::default(),
            open: RefCell::default(),
        }
    }

    /// The type of the definition with this id. It is known even if the constructor is faulty.
    pub fn class(&self, id: &str) -> Result<Ty, Fault> {
        let definition = self.definition(id)?;
        if let Some(select) = &definition.select {
            let first_case = select.cases.iter().find_map(|(_, case)| case.as_reference());
            let of_case = || self.guarded(id, || self.exposed(first_case.ok_or(None)?).map_err(|_| None));
            return self.declared_class(id)?.map_or_else(of_case, Ok);
        }
        let has_factory = self.heritage(id).factory.is_some() && !definition.is_synthetic;
        match self.declared_class(id)? {
            Some(class) if class.as_object().is_none() || !has_factory => Ok(class),
            _ if has_factory => Ok(self.blueprint(id)?.class.clone()),
            _ => Err(definition.is_synthetic.then(|| check::no_class(id, &definition.origin))),
        }
    }

    /// The type that a reference to this id has: that of the first trait on the way, or else the service's own.
    pub fn exposed(&self, id: &str) -> Result<Ty, Fault> {
        if let Some(bound) = self.container.alias_chain(id).find_map(|id| self.bound_trait(id).transpose()) {
            return bound.map_err(Some);
        }
        let (id, _) = self.container.follow(id).ok_or(None)?;
        self.declared_class(id)?.filter(|class| class.as_object().is_some()).map_or_else(|| self.class(id), Ok)
    }

    /// The trait object that an id such as `dyn Trait` or `dyn Trait $name` names.
    pub fn bound_trait(&self, id: &str) -> Result<Option<Ty>, Diagnostic> {
        let is_renamed =
            self.container.definitions.get(id).is_some_and(|it| it.former_id.is_some()) || id.ends_with(".inner");
        if id.starts_with("dyn ") && !is_renamed {
            return self
                .written_type(&Written::new(id.split(" $").next().unwrap_or(id), &self.container.origin_of(id)))
                .map(Some);
        }
        Ok(type_of_id(self.index, id).map(|(ty, _)| ty).filter(|ty| ty.as_object().is_some()))
    }

    pub fn blueprint(&self, id: &str) -> Result<Rc<Blueprint>, Fault> {
        if let Some(known) = self.blueprints.borrow().get(id) {
            return known.clone();
        }
        let blueprint = self.guarded(id, || self.draw(id)).map(Rc::new);
        self.blueprints.borrow_mut().entry(id.to_owned()).or_insert(blueprint).clone()
    }

    fn guarded<T>(&self, id: &str, work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
        let start = self.open.borrow().iter().position(|open| open == id);
        if let Some(start) = start.or((self.open.borrow().len() > MAX_FACTORY_DEPTH).then_some(0)) {
            let open = self.open.borrow();
            let steps: Vec<_> =
                open[start..].iter().map(|id| (id.as_str(), &self.container.definitions[id].origin)).collect();
            return Err(Some(
                graph::cycle_error("services", &steps).help("give one of them a `class`, or another factory"),
            ));
        }
        self.open.borrow_mut().push(id.to_owned());
        let result = work();
        self.open.borrow_mut().pop();
        result
    }

    fn draw(&self, id: &str) -> Result<Blueprint, Fault> {
        let declared = self.declared_class(id)?;
        let Heritage { class, factory, signature } = self.heritage(id);
        let origin = factory.map(Callable::name).cloned().or(class).ok_or(None)?.origin;
        let constructor = match factory {
            Some(factory) => self.callable(factory, declared.as_ref(), signature)?,
            None => self.default_constructor(declared.as_ref().ok_or(None)?, signature, &origin)?,
        };

        let constructor = declared.iter().fold(constructor, Function::giving);
        let first = Stage::of(constructor.lent().unwrap_or(&constructor.output), declared.as_ref());
        let (mut last, mut maker, mut calls) = (first.clone(), (constructor.clone(), &origin), Vec::new());
        let written_calls = &self.definition(id)?.calls;
        for call in written_calls {
            let is_last = calls.len() + 1 == written_calls.len();
            calls.push(self.method(&last.receiver(), call).map(|method| {
                let next = Stage::of(&method.output, declared.as_ref());
                // Some builders are only borrowed by their `build`.
                let is_product = declared.as_ref().map_or(
                    is_last && method.name == "build" && matches!(next.ty, Ty::Named { .. }) && !next.ty.is_std(),
                    |class| *class == next.ty,
                );
                let replaces =
                    method.receiver == Some(Receiver::Value) || call.returns_clone || next.ty == last.ty || is_product;
                if replaces {
                    (last, maker) = (next.clone(), (method.clone(), call.origin()));
                }
                (method, replaces.then_some(next))
            }));
        }

        let is_vague = last.ty.find(&|part| matches!(part, Ty::Impl(_) | Ty::Opaque(_))).is_some();
        let class = match declared {
            None if last.ty != Ty::UNIT && !last.ty.is(Ty::OPTION) => last.receiver(),
            Some(class) if self.index.fits(&last.ty, &class) != Answer::No => {
                if class.as_object().is_some() && !is_vague { last.ty } else { class }
            }
            // A faulty call is the likelier cause.
            class => {
                return Err(calls
                    .into_iter()
                    .find_map(Result::err)
                    .or_else(|| Some(self.wrong_product(id, class, &maker.0, maker.1))));
            }
        };
        Ok(Blueprint { class, constructor, first, calls })
    }

    fn wrong_product(&self, id: &str, class: Option<Ty>, maker: &Function, origin: &Origin) -> Diagnostic {
        let output = self.index.show(&maker.output);
        let expected = class.map_or("a service".to_owned(), |class| format!("`{}`", self.index.show(&class)));
        Diagnostic::error(codes::WRONG_TYPE, format!("{} returns `{output}`, not {expected}", self.describe(maker)))
            .at(origin, format!("its result becomes `{id}`"))
            .also(&maker.origin, format!("returns `{output}`"))
            .help("name a function that returns the service: as it is, in an `Arc` or a `Box`, or in a `Result`")
    }

    fn definition(&self, id: &str) -> Result<&'a Definition, Fault> {
        self.container.definitions.get(id).filter(|definition| !definition.is_broken).ok_or(None)
    }

    fn declared_class(&self, id: &str) -> Result<Option<Ty>, Fault> {
        let definition = self.definition(id)?;
        let Some(mut class) = self.heritage(id).class else { return Ok(None) };
        if class.text.contains('%') {
            class.text = Resolver::new(&self.container.parameters).text(&class).ok_or(None)?;
        }
        let is_described = definition.signature.is_some() || definition.factory.is_some() || definition.is_synthetic;
        Ok(Some(self.service_type(&class, is_described)?))
    }
}
