//! What a build script or a pass can ask about a service's type.

use di_index::{Answer, Ty};
use di_source::{Diagnostic, Error, Origin};

use super::ContainerBuilder;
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
}

/// A service's type, and a trait that it may implement.
struct Question<'a> {
    reflector: Reflector<'a>,
    class: Ty,
    of_trait: Ty,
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
        let (reflector, class) = self.class_of(id)?;
        Ok(self.outward_type(reflector.index.show(&class)))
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
        let question = self.question(id, trait_path)?;
        match question.reflector.index.implements(&question.class, &question.of_trait) {
            Answer::Yes => Ok(true),
            Answer::No => Ok(false),
            Answer::Unknown => Err(self.undecided(id, &question, "whether")),
        }
    }

    /// Each impl of a trait for the service's type, in the order of the source.
    ///
    /// # Errors
    ///
    /// As for [`implements`](Self::implements), or an impl is for any argument, as in `impl<E> Listener<E> for Log`.
    #[track_caller]
    pub fn implementations(&self, id: &str, trait_path: &str) -> Result<Vec<Implementation>, Error> {
        let question = self.question(id, trait_path)?;
        let index = question.reflector.index;
        let Some(all) = index.implementations(&question.class, &question.of_trait) else {
            return Err(self.undecided(id, &question, "each way in which"));
        };
        let mut implementations = Vec::new();
        for found in all {
            let of_trait = found.of_trait.without_associated();
            let type_arguments = of_trait.arguments().iter().map(|ty| self.outward_type(index.show(ty))).collect();
            implementations.push(Implementation { type_arguments, origin: found.origin });
        }
        Ok(implementations)
    }

    #[track_caller]
    fn class_of(&self, id: &str) -> Result<(Reflector<'_>, Ty), Error> {
        let stored = self.required(id)?;
        let reflector = self.reflector().ok_or_else(|| self.diagnostics.sorted())?;
        let fault = match reflector.class(&stored) {
            Ok(class) => return Ok((reflector, class)),
            Err(Fault::Found(fault)) => return Err(fault.into()),
            Err(Fault::Reported(_)) => return Err(self.diagnostics.sorted()),
            Err(Fault::Unbuildable(service)) => match self.required(&service.text) {
                Ok(_) => no_class(&service.text, &service.origin),
                Err(missing) => missing,
            },
        };
        Err(fault.also(&Origin::caller(), format!("this asks for the type of `{id}`")).into())
    }

    #[track_caller]
    fn question(&self, id: &str, trait_path: &str) -> Result<Question<'_>, Error> {
        let (reflector, class) = self.class_of(id)?;
        let written = Written::by_caller(self.inward_text(trait_path, Spelling::Type));
        let named = reflector.written_type(&written)?;
        let of_trait = match named.as_object() {
            Some(principal) => principal.clone(),
            // Nothing tells a foreign trait from a foreign type.
            None if named.foreign_path().is_some() => named,
            None => {
                let fault = Diagnostic::error(codes::UNKNOWN_TYPE, format!("`{trait_path}` is not a trait"))
                    .at(&written.origin, "asked for here")
                    .help("to test for a type, compare it with `service_type`");
                return Err(fault.into());
            }
        };
        Ok(Question { reflector, class, of_trait })
    }

    #[track_caller]
    fn undecided(&self, id: &str, question: &Question<'_>, what: &str) -> Error {
        let [class, of_trait] = [&question.class, &question.of_trait].map(|ty| question.reflector.index.show(ty));
        let defined = self.definition(id).map(|definition| definition.origin.clone()).unwrap_or_default();
        Diagnostic::error(codes::UNSEEN, format!("the index can't see {what} `{class}` implements `{of_trait}`"))
            .at(&Origin::caller(), "asked here")
            .also(&defined, format!("`{id}` is defined here"))
            .note("a macro, a `cfg`, a generic impl or a crate that isn't indexed may add to what it sees")
            .help("have the pass go by a tag for this service, or leave the service out")
            .into()
    }
}
