//! Finds the functions that build a service, and what each of them leaves.

use std::rc::Rc;

use di_index::{Answer, Function, Receiver, Ty};
use di_source::{CollectVec, Diagnostic, Origin};

use super::Reflector;
use crate::model::codes;
use crate::model::definition::{Call, Callable};
use crate::model::fault::Fault;
use crate::model::text::{Id, Written};

pub struct Blueprint {
    pub class: Ty,
    pub constructor: Function,
    /// What the constructor gives.
    pub first: Interim,
    /// One for each call of the definition.
    pub calls: Vec<Result<FoundCall, Diagnostic>>,
}

pub struct FoundCall {
    pub method: Function,
    /// What it leaves, if it replaces the value. So a builder may end in `build`.
    pub replacement: Option<Interim>,
}

impl Blueprint {
    /// What is there after the last call.
    pub fn last(&self) -> &Interim {
        self.calls.iter().flatten().rev().find_map(|call| call.replacement.as_ref()).unwrap_or(&self.first)
    }
}

/// The service at one point of its construction.
#[derive(Clone)]
pub struct Interim {
    pub ty: Ty,
    pub wrapper: Wrapper,
}

impl Interim {
    pub fn of(output: &Ty, declared: Option<&Ty>) -> Self {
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

/// All that a blueprint depends on. A pass may change anything else in a definition, and the blueprint stays.
#[derive(PartialEq)]
struct Sketch {
    declared: Option<Ty>,
    /// Of the factory, or else of the class.
    origin: Origin,
    factory: Option<FactoryName>,
    signature: Option<Written>,
    calls: Vec<CallName>,
}

#[derive(PartialEq)]
enum FactoryName {
    Path(String),
    Associated { owner: Option<Written>, name: String },
}

#[derive(PartialEq)]
struct CallName {
    method: Written,
    signature: Option<Written>,
    returns_clone: bool,
}

impl CallName {
    fn of(call: &Call) -> Self {
        Self { method: call.method.clone(), signature: call.signature.clone(), returns_clone: call.returns_clone }
    }
}

/// A blueprint, and what it was drawn from.
pub struct Drawn {
    sketch: Sketch,
    blueprint: Rc<Blueprint>,
}

impl Reflector<'_> {
    pub fn blueprint(&self, id: &Id) -> Result<Rc<Blueprint>, Fault> {
        if let Some(known) = self.blueprints.borrow().get(id) {
            return known.clone();
        }
        let blueprint = self.guarded(id, || self.reuse_or_draw(id));
        // A service that waits for the type being inferred has one once that is known.
        if blueprint.is_err() && self.inferences.is_busy() {
            return blueprint;
        }
        self.blueprints.borrow_mut().entry(id.clone()).or_insert(blueprint).clone()
    }

    fn reuse_or_draw(&self, id: &Id) -> Result<Rc<Blueprint>, Fault> {
        let (declared, heritage, calls) = (self.declared_class(id)?, self.heritage(id), &self.definition(id)?.calls);
        let named = heritage.factory.map(Callable::name).or(heritage.class.as_ref());
        let origin = named.ok_or_else(|| self.unbuildable(id))?.origin.clone();
        let draw = || self.draw(id, declared.as_ref(), &origin).map(Rc::new);
        let factory = match heritage.factory {
            _ if self.is_of_settings(id) => return draw(),
            Some(_) if self.inference(id)?.is_some() => return draw(),
            None => None,
            Some(Callable::Path(path)) => Some(FactoryName::Path(path.text.clone())),
            Some(Callable::Associated { owner, name }) => {
                Some(FactoryName::Associated { owner: owner.clone(), name: name.text.clone() })
            }
            // This depends on another service too.
            Some(Callable::Method { .. }) => return draw(),
        };
        let sketch = Sketch {
            declared: declared.clone(),
            origin: origin.clone(),
            factory,
            signature: heritage.signature.cloned(),
            calls: calls.iter().map(CallName::of).collect_vec(),
        };
        if let Some(drawn) = self.program.blueprints.borrow().get(id).filter(|drawn| drawn.sketch == sketch) {
            return Ok(Rc::clone(&drawn.blueprint));
        }
        let blueprint = draw()?;
        self.program.blueprints.borrow_mut().insert(id.clone(), Drawn { sketch, blueprint: Rc::clone(&blueprint) });
        Ok(blueprint)
    }

    fn draw(&self, id: &Id, declared: Option<&Ty>, origin: &Origin) -> Result<Blueprint, Fault> {
        let (heritage, written_calls) = (self.heritage(id), &self.definition(id)?.calls);
        let inferred = self.inference(id)?.and_then(|inference| inference.factory.clone());
        let mut constructor = match (heritage.factory, declared) {
            (_, Some(class)) if self.is_of_settings(id) => self.settings_constructor(id, class),
            (Some(factory), _) => match inferred {
                Some(function) => self.usable(function, origin)?,
                None => self.callable(factory, declared, heritage.signature)?,
            },
            (None, Some(class)) => self.default_constructor(id, class, heritage.signature, origin)?,
            (None, None) => return Err(self.unbuildable(id)),
        };
        if let Some(class) = declared {
            constructor = constructor.giving(class);
        }
        let constructor = self.producing(constructor, written_calls.first(), declared);

        let first = Interim::of(constructor.lent().unwrap_or(&constructor.output), declared);
        let mut last = first.clone();
        let mut calls = Vec::new();
        for call in written_calls {
            let found = self.found_call(call, &last, declared, written_calls.get(calls.len() + 1));
            if let Ok(FoundCall { replacement: Some(next), .. }) = &found {
                last = next.clone();
            }
            calls.push(found);
        }

        // A class without its arguments still says which type it is.
        let head = heritage.class.as_ref().filter(|_| declared.is_none()).and_then(|class| self.written_class(class));
        let is_meant = |class: &Ty| head.as_ref().is_none_or(|head| head.bind(class, &mut Vec::new()));
        if let Some(class) = self.class_of(&last, declared).filter(is_meant) {
            return Ok(Blueprint { class, constructor, first, calls });
        }
        let (mut maker, mut made_at) = (&constructor, origin);
        for (found, call) in calls.iter().zip(written_calls) {
            // A faulty call is the likelier cause.
            let found = found.as_ref().map_err(Diagnostic::clone)?;
            if found.replacement.is_some() {
                (maker, made_at) = (&found.method, call.origin());
            }
        }
        Err(self.wrong_product(id, declared.or(head.as_ref()), maker, made_at).into())
    }

    fn found_call(
        &self,
        call: &Call,
        before: &Interim,
        declared: Option<&Ty>,
        following: Option<&Call>,
    ) -> Result<FoundCall, Diagnostic> {
        let method = self.method(&before.receiver(), call)?;
        // Some builders are only borrowed by their `build`.
        let is_product = |method: &Function| {
            let ty = Interim::of(&method.output, declared).ty;
            match declared {
                Some(class) => *class == ty,
                None => following.is_none() && method.name == "build" && matches!(ty, Ty::Named { .. }) && !ty.is_std(),
            }
        };
        let is_same = Interim::of(&method.output, declared).ty == before.ty;
        let (method, replaces) =
            if method.receiver == Some(Receiver::Value) || call.returns_clone || is_same || is_product(&method) {
                (self.producing(method, following, declared), true)
            } else {
                let method = self.discarding(&before.receiver(), method, call)?;
                let replaces = is_product(&method);
                (method, replaces)
            };
        Ok(FoundCall { replacement: replaces.then(|| Interim::of(&method.output, declared)), method })
    }

    /// The service's type, unless what is built can't be the service.
    fn class_of(&self, built: &Interim, declared: Option<&Ty>) -> Option<Ty> {
        let Some(class) = declared else {
            let is_service = built.ty != Ty::UNIT && !built.ty.is(Ty::OPTION);
            return is_service.then(|| built.receiver());
        };
        if self.index.fits(&built.ty, class) == Answer::No {
            return None;
        }
        let is_vague = built.ty.find(&|part| matches!(part, Ty::Impl(_) | Ty::Opaque(_))).is_some();
        Some(if class.as_object().is_some() && !is_vague { built.ty.clone() } else { class.clone() })
    }

    fn wrong_product(&self, id: &Id, class: Option<&Ty>, maker: &Function, origin: &Origin) -> Diagnostic {
        let output = self.index.show(&maker.output);
        let expected = class.map_or("a service".to_owned(), |class| format!("`{}`", self.index.show(class)));
        Diagnostic::error(codes::WRONG_TYPE, format!("{} returns `{output}`, not {expected}", self.describe(maker)))
            .at(origin, format!("its result becomes `{id}`"))
            .also(&maker.origin, format!("returns `{output}`"))
            .help("name a function that returns the service: as it is, in an `Arc` or a `Box`, or in a `Result`")
    }
}
