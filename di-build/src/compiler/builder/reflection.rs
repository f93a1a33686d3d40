//! What a pass can ask about attributes, rules and parameters.

use std::cell::RefCell;
use std::rc::Rc;

use di_index::{Function, Param, Ty};
use di_source::{CollectVec, Diagnostic, KeyMap, Origin, PushAll};

use super::ContainerBuilder;
use crate::compiler::reflect::{Blueprint, Reflector, Site, Verdict};
use crate::model::codes;
use crate::model::definition::{Alias, ArgumentKey, Definition, Spelling, Value};
use crate::model::text::{Id, Written};

/// Reads the definitions against the Rust source, and remembers what it has found.
///
/// Of a service that is missing, or whose type is faulty, it knows nothing. The build reports that fault if the service
/// is used. What a bundle's pass has itself just written counts once that pass has ended.
pub struct Reflection<'a> {
    container: &'a ContainerBuilder,
    reflector: Reflector<'a>,
    /// The type or the trait of each rule so far, by its text.
    subjects: RefCell<KeyMap<String, Option<Ty>>>,
    implied: RefCell<Vec<(Id, Alias)>>,
}

/// A parameter of a service's constructor or of one of its calls, as [`Reflection::parameters`] gives it.
#[derive(Clone)]
pub struct Parameter {
    service: Id,
    blueprint: Rc<Blueprint>,
    /// The position of its call. `None` for the constructor.
    call: Option<usize>,
    position: usize,
    is_open: bool,
}

impl Parameter {
    /// Its name, without a `$`.
    pub fn name(&self) -> &str {
        &self.param().name
    }

    /// Where it is declared.
    pub fn origin(&self) -> &Origin {
        &self.param().origin
    }

    /// Whether it needs a value, and has none yet.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    fn param(&self) -> &Param {
        let call = self.call.and_then(|call| self.blueprint.calls[call].as_ref().ok());
        &call.map_or(&self.blueprint.constructor, |call| &call.method).params[self.position]
    }
}

impl ContainerBuilder {
    /// A view of the definitions as they are now. `None` where there is no crate to read, as in `cargo di dump`.
    pub fn reflection(&self) -> Option<Reflection<'_>> {
        let reflector = self.reflector()?;
        Some(Reflection { container: self, reflector, subjects: RefCell::default(), implied: RefCell::default() })
    }

    /// Gives a parameter a value, as autowiring does. An argument overrides it.
    #[track_caller]
    pub fn supply(&mut self, parameter: &Parameter, value: impl Into<Value>) -> &mut Self {
        let definition = self.registry.definitions.get_mut(&parameter.service);
        let arguments = definition.and_then(|definition| match parameter.call {
            Some(call) => Some(&mut definition.calls.get_mut(call)?.arguments),
            None => Some(&mut definition.arguments),
        });
        match arguments {
            Some(arguments) => arguments.supply(parameter.name(), value.into().placed(&Origin::caller())),
            None => self.diagnostics.add(gone(parameter)),
        }
        self
    }
}

#[track_caller]
fn gone(parameter: &Parameter) -> Diagnostic {
    let message = format!("`{}` no longer has the parameter `${}`", parameter.service, parameter.name());
    Diagnostic::error(codes::UNKNOWN_ARGUMENT, message)
        .at(&Origin::caller(), "supplied here")
        .help("ask for the parameters again after removing a service or a call")
}

impl<'a> Reflection<'a> {
    /// Whether the service's type derives `Injectable`, or a `#[factory]` builds it.
    pub fn is_injectable(&self, id: &str) -> bool {
        self.service(id).is_some_and(|(id, _)| self.reflector.injectable(id).is_some())
    }

    /// What `#[di(…)]` on the service's type or its factory says, for [`Definition::fill_from`].
    pub fn attributes(&self, id: &str) -> Option<Definition> {
        self.reflector.attributes(self.service(id)?.0)
    }

    /// For each trait that the service's type `provides`, its id and the alias that would bind it to the service.
    pub fn provided(&self, id: &str) -> Vec<(String, Alias)> {
        let provided = self.service(id).map(|(id, _)| self.reflector.provided(id)).unwrap_or_default();
        provided.into_iter().map(|(id, alias)| (self.container.outward_text(id), alias)).collect_vec()
    }

    /// Whether the service's type exists only under `cfg(test)`.
    pub fn is_only_in_tests(&self, id: &str) -> bool {
        self.service(id).is_some_and(|(id, _)| self.reflector.is_only_in_tests(id))
    }

    /// Whether the service's id is its type.
    pub fn is_named_by_type(&self, id: &str) -> bool {
        let Some((id, _)) = self.service(id) else { return false };
        let is_made_by_type = self.reflector.registry.definitions[id].is_typed_by_factory && id.is_class();
        is_made_by_type
            || self.reflector.class_or_head(id).is_some_and(|it| self.reflector.id_of_type(&it, None) == Some(id))
    }

    /// The type that a definition or an alias itself names, as its class or its id, and the place of that.
    pub fn written_type(&self, id: &str) -> Option<(String, Origin)> {
        let registry = self.reflector.registry;
        let id = registry.find_id(&self.container.inward(id)).filter(|id| !id.is_inner())?;
        let written = match registry.definitions.get(id) {
            Some(definition) if definition.is_broken() => return None,
            Some(definition) => definition.class_or_id(id)?,
            None => Written::new(id.as_object().or(id.as_bound())?, &registry.origin_of(id)),
        };
        Some((self.container.outward_text(written.text), written.origin))
    }

    /// Checks that a text names a type or a trait.
    ///
    /// # Errors
    ///
    /// It doesn't. The error points at `origin`.
    pub fn check_type(&self, text: &str, origin: &Origin) -> Result<(), Diagnostic> {
        self.ty(text, origin).map(drop)
    }

    /// Whether a rule for this type or trait is meant for the service. `None` if the source doesn't tell, and the
    /// service has neither an alias of the trait nor `autoconfigure: false` to settle it.
    pub fn is_instance(&self, id: &str, type_or_trait: &str) -> Option<bool> {
        let mut subjects = self.subjects.borrow_mut();
        if !subjects.contains_key(type_or_trait) {
            subjects.insert(type_or_trait.to_owned(), self.ty(type_or_trait, &Origin::default()).ok());
        }
        let (Some((id, _)), Some(subject)) = (self.service(id), &subjects[type_or_trait]) else { return Some(false) };
        match self.reflector.is_instance(id, subject) {
            Verdict::Is => Some(true),
            Verdict::IsNot | Verdict::TakenNotToBe(_) => Some(false),
            Verdict::Undecided => None,
        }
    }

    /// The parameters of the service's constructor, and then those of its calls. `None` if the constructor is unknown.
    pub fn parameters(&self, id: &str) -> Option<Vec<Parameter>> {
        let (id, definition) = self.service(id)?;
        let blueprint = self.reflector.blueprint(id).ok()?;
        let mut parameters = Vec::new();
        let mut add = |call: Option<usize>, function: &Function, arguments| {
            let (values, _) = self.reflector.assign(function, arguments);
            for (position, (param, value)) in function.params.iter().zip(values).enumerate() {
                // More services may have come since a trait's were collected.
                let lacks_value = value.is_none_or(|it| it.collected_trait().is_some());
                let is_open =
                    lacks_value && param.setter.is_none() && !param.ty.is(Ty::PHANTOM) && definition.is_constructed();
                let (service, blueprint) = (id.clone(), Rc::clone(&blueprint));
                parameters.push(Parameter { service, blueprint, call, position, is_open });
            }
        };
        add(None, &blueprint.constructor, &definition.arguments);
        for (position, (call, found)) in definition.calls.iter().zip(&blueprint.calls).enumerate() {
            if let Ok(found) = found {
                add(Some(position), &found.method, &call.arguments);
            }
        }
        Some(parameters)
    }

    /// The parameter's type, spelt as by [`service_type`](ContainerBuilder::service_type).
    pub fn parameter_type(&self, parameter: &Parameter) -> String {
        self.container.outward_text(self.reflector.index.show(&parameter.param().ty))
    }

    /// The arguments of a type, if it is an instance of `generic`: `u8` for `crate::Ring<u8>` and `crate::Ring`.
    pub fn type_arguments(&self, ty: &str, generic: &str) -> Option<Vec<String>> {
        let (ty, generic) = (self.ty(ty, &Origin::default()).ok()?, self.ty(generic, &Origin::default()).ok()?);
        let shown = |argument| self.container.outward_text(self.reflector.index.show(argument));
        (ty.declaration()? == generic.declaration()?).then(|| ty.arguments().iter().map(shown).collect_vec())
    }

    /// The keys of a parent's arguments that the service has replaced under another key.
    pub fn replaced_arguments(&self, id: &str) -> Vec<ArgumentKey> {
        let Some((id, definition)) = self.service(id).filter(|(_, it)| it.is_constructed()) else { return Vec::new() };
        let Ok(blueprint) = self.reflector.blueprint(id) else { return Vec::new() };
        let keys = self.reflector.replaced_arguments(&blueprint.constructor, &definition.arguments);
        keys.into_iter().map(ArgumentKey).collect_vec()
    }

    /// The value that `#[di(…)]` on the parameter's field gives.
    pub fn by_attribute(&self, parameter: &Parameter) -> Option<Value> {
        self.reflector.attribute_value(parameter.param())
    }

    /// The positions of the [`bindings`](Definition::bindings) that match the parameter, the most specific first.
    pub fn by_binding(&self, parameter: &Parameter) -> Vec<usize> {
        self.site(parameter).map(|site| self.reflector.matching_bindings(&site)).unwrap_or_default()
    }

    /// In a decorator, the service that it wraps, if that suits the parameter.
    pub fn by_decoration(&self, parameter: &Parameter) -> Option<Value> {
        self.reflector.inner_value(&self.site(parameter)?)
    }

    /// The one service that fits the parameter's type, or a [faulty](crate::ValueKind::Faulty) value that says why
    /// there is none. A collection of a trait gets all that implement it. `None` for a plain value. It may refer to one of the
    /// [`implied_aliases`](Self::implied_aliases).
    pub fn by_type(&self, parameter: &Parameter) -> Option<Value> {
        let choice = self.reflector.by_type(&self.site(parameter)?)?;
        self.implied.borrow_mut().push_all(choice.alias);
        Some(choice.value)
    }

    /// An id and an alias for each trait whose only implementation [`by_type`](Self::by_type) has chosen. Set each one
    /// whose id is free. A program can then `replace` the trait.
    pub fn implied_aliases(self) -> Vec<(String, Alias)> {
        let outward = |(id, alias): (Id, Alias)| (self.container.outward_text(id.to_string()), alias);
        self.implied.take().into_iter().map(outward).collect_vec()
    }

    fn service(&self, id: &str) -> Option<(&'a Id, &'a Definition)> {
        let (registry, id) = (self.reflector.registry, self.container.inward(id));
        registry.definitions.get_key_value(&id).or_else(|| registry.follow(&id))
    }

    fn ty(&self, text: &str, origin: &Origin) -> Result<Ty, Diagnostic> {
        self.reflector.written_type(&Written::new(self.container.inward_text(text, Spelling::Type), origin))
    }

    fn site<'p>(&'p self, parameter: &'p Parameter) -> Option<Site<'p>> {
        let definition = self.reflector.registry.definitions.get(&parameter.service)?;
        let origin = match parameter.call {
            Some(call) => definition.calls.get(call)?.origin(),
            None => &definition.origin,
        };
        Some(Site { id: &parameter.service, definition, param: parameter.param(), origin })
    }
}

impl std::fmt::Debug for Reflection<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reflection").finish_non_exhaustive()
    }
}

impl std::fmt::Debug for Parameter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Parameter").field("service", &self.service).field("name", &self.name()).finish_non_exhaustive()
    }
}
