//! What a build script or a pass can ask about a service's type.

use di_index::{Answer, AssociatedConstant, Index, Ty};
use di_source::{CollectVec, Diagnostic, Error, Origin};
use serde::de::DeserializeOwned;

use super::ContainerBuilder;
use super::services::required;
use crate::compiler::reflect::{Reflector, no_class};
use crate::model::codes;
use crate::model::definition::Spelling;
use crate::model::fault::Fault;
use crate::model::text::Written;

/// One `impl` of a trait, as [`implementations`](ContainerBuilder::implementations) found it.
#[derive(Clone, Debug)]
pub struct Implementation {
    type_arguments: Vec<String>,
    origin: Origin,
    constants: Vec<AssociatedConstant>,
}

impl Implementation {
    /// The trait's arguments: `crate::Started` for `impl Listener<Started>`. Each can serve as an id or a class.
    pub fn type_arguments(&self) -> &[String] {
        &self.type_arguments
    }

    /// Where it was written.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The value of one of its `const`s: text, a flag or a whole number. `None` if it leaves that to the trait.
    ///
    /// # Errors
    ///
    /// The value is more than literals, arithmetic and other constants, or doesn't fit `T`.
    pub fn constant<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, Error> {
        let Some(constant) = self.constants.iter().find(|it| it.name == name) else { return Ok(None) };
        let Some(value) = &constant.value else {
            return Err(Diagnostic::error(codes::UNSEEN, format!("the build script can't work out this `{name}`"))
                .at(&constant.origin, "the wiring depends on it")
                .help("write a literal, or a `const` of a module that is one")
                .into());
        };
        value.deserialize_into().map(Some).map_err(|fault| {
            Diagnostic::error(codes::MISFIT, format!("this `{name}` does not fit"))
                .at(&constant.origin, fault.message())
                .help(format!("give a value that fits `{}`", std::any::type_name::<T>()))
                .into()
        })
    }
}

/// A service whose type is known.
struct Typed<'a> {
    index: &'a Index,
    class: Ty,
    origin: Origin,
}

impl ContainerBuilder {
    /// The Rust type of the service that an id leads to, wherever that comes from: its class, its id, a parent or what
    /// a factory returns. Equal types are spelt alike, by the path of their declaration.
    ///
    /// # Errors
    ///
    /// There is no such service, or its type is missing or faulty.
    #[track_caller]
    pub fn service_type(&self, id: &str) -> Result<String, Error> {
        let service = self.typed(id)?;
        Ok(self.outward_text(service.index.show(&service.class)))
    }

    /// Whether the service's type implements a trait. Arguments that the trait leaves out may be any, so
    /// `crate::Listener` asks for any event, and `crate::Listener<crate::Started>` for one.
    ///
    /// # Errors
    ///
    /// As for [`service_type`](Self::service_type), or there is no such trait, or the source doesn't tell: a macro or a
    /// crate that isn't indexed may hold the impl.
    #[track_caller]
    pub fn implements(&self, id: &str, trait_path: &str) -> Result<bool, Error> {
        let (service, of_trait) = (self.typed(id)?, self.trait_at(trait_path)?);
        // This also finds the traits of a trait object, where arguments are left out.
        if service.index.implementations(&service.class, &of_trait).is_some_and(|all| !all.is_empty()) {
            return Ok(true);
        }
        match service.index.implements(&service.class, &of_trait) {
            Answer::Yes => Ok(true),
            Answer::No => Ok(false),
            Answer::Unknown => Err(service.undecided("whether", &of_trait)),
        }
    }

    /// Each impl of a trait for the service's type, in the order of the source.
    ///
    /// # Errors
    ///
    /// As for [`implements`](Self::implements), or an impl is for any argument, as in `impl<E> Listener<E> for Log`.
    #[track_caller]
    pub fn implementations(&self, id: &str, trait_path: &str) -> Result<Vec<Implementation>, Error> {
        let (service, of_trait) = (self.typed(id)?, self.trait_at(trait_path)?);
        let index = service.index;
        let Some(all) = index.implementations(&service.class, &of_trait) else {
            return Err(service.undecided("each way in which", &of_trait));
        };
        let mut implementations = Vec::new();
        for found in all {
            let of_trait = found.of_trait.without_associated();
            let type_arguments = of_trait.arguments().iter().map(|ty| self.outward_text(index.show(ty))).collect_vec();
            implementations.push(Implementation { type_arguments, origin: found.origin, constants: found.constants });
        }
        Ok(implementations)
    }

    #[track_caller]
    fn typed(&self, id: &str) -> Result<Typed<'_>, Error> {
        let program = self.program.as_ref().ok_or_else(|| self.diagnostics.sorted())?;
        let (index, id) = (&program.index, self.inward(id));
        let registry = self.registry_for(&id, index);
        let stored = required(&registry, &id)?;
        let fault = match Reflector::new(&registry, program).class(stored) {
            Ok(class) => return Ok(Typed { index, class, origin: registry.origin_of(stored) }),
            Err(Fault::Reported(_)) => return Err(self.diagnostics.sorted()),
            Err(Fault::Found(fault)) => fault,
            Err(Fault::Unbuildable(service)) => no_class(required(&registry, &service.text)?, &service.origin),
        };
        Err(fault.also(&Origin::caller(), format!("this asks for the type of `{id}`")).into())
    }

    #[track_caller]
    pub(super) fn trait_at(&self, path: &str) -> Result<Ty, Error> {
        let reflector = self.reflector().ok_or_else(|| self.diagnostics.sorted())?;
        let written = Written::by_caller(self.inward_text(path, Spelling::Type));
        let named = reflector.written_type(&written)?;
        match named.as_object() {
            Some(principal) => Ok(principal.clone()),
            // Nothing tells a foreign trait from a foreign type.
            None if named.foreign_path().is_some() => Ok(named),
            None => Err(Diagnostic::error(codes::UNKNOWN_TYPE, format!("`{path}` is not a trait"))
                .at(&written.origin, "asked for here")
                .help("to test for a type, compare it with `service_type`")
                .into()),
        }
    }
}

impl Typed<'_> {
    #[track_caller]
    fn undecided(&self, what: &str, of_trait: &Ty) -> Error {
        let (class, of_trait) = (self.index.show(&self.class), self.index.show(of_trait));
        Diagnostic::error(codes::UNSEEN, format!("the index can't see {what} `{class}` implements `{of_trait}`"))
            .at(&Origin::caller(), "asked here")
            .also(&self.origin, "of this service")
            .note("a macro, a `cfg`, a generic impl or a crate that isn't indexed may add to what it sees")
            .help("have the pass go by a tag for this service, or leave the service out")
            .into()
    }
}
