//! Reads a function from its `signature`, where the index can't see it.

use di_index::{Function, Name, Reach, Ty, identifiers};
use di_source::{Diagnostic, Origin};

use super::types::invalid_rust;
use super::{BY_FACTORY, Reflector};
use crate::model::codes;
use crate::model::text::Written;

impl Reflector<'_> {
    /// A function as its `signature` describes it. Without one, it is `fn() -> Self`.
    pub(super) fn described(
        &self,
        owner: Reach,
        name: &Written,
        turbofish: Vec<Ty>,
        signature: Option<&Written>,
        class: Option<&Ty>,
    ) -> Result<Function, Diagnostic> {
        let bare = name.text.trim_start_matches("r#");
        if identifiers::ident(bare).is_none() {
            let error = syn::Error::new(proc_macro2::Span::call_site(), "expected only a name");
            return Err(invalid_rust(name, "a function's name", &error, "with_timeout"));
        }
        let Some(written) = signature else {
            if let Reach::Type(Ty::Named { name: unseen @ Name::Unseen(module, _), .. }) = &owner
                && module.is_in_library()
            {
                return Err(self.unknown_name(unseen, &name.origin, false));
            }
            let class = class
                .ok_or_else(|| needs_signature(bare, &name.origin, "signature: 'fn(name: &str) -> some::Type'"))?;
            return Ok(Function {
                turbofish,
                is_assumed: true,
                ..Function::plain(bare, owner, class.clone(), name.origin.clone())
            });
        };
        // The name is optional there, but syn needs one.
        let text = match written.text.split_once("fn").filter(|(_, rest)| rest.trim_start().starts_with(['(', '<'])) {
            Some((before, rest)) => format!("{before}fn unnamed{rest}"),
            None => written.text.clone(),
        };
        let parsed: syn::Signature = di_index::snippet(&text).map_err(|error| {
            invalid_rust(written, "a signature", &error, "async fn(url: &str) -> Result<Self, Error>")
        })?;
        let scope = class.into_iter().fold(self.index.definition_scope(), di_index::Scope::with_self);
        let mut function = Function::read(&parsed, scope, owner, Vec::new(), &|_| written.origin.clone());
        function.params.iter_mut().for_each(|param| param.origin = param.origin.narrow(&format!("{}:", param.name)));
        for ty in function.params.iter().map(|param| &param.ty).chain([&function.output]) {
            self.check_names(ty, &written.origin, true)?;
        }
        (function.name, function.turbofish, function.is_described) = (bare.to_owned(), turbofish, true);
        self.usable(function, &written.origin)
    }
}

pub(super) fn needs_signature(function: &str, origin: &Origin, example: &str) -> Diagnostic {
    Diagnostic::error(codes::UNSEEN, format!("the index can't see the signature of `{function}`"))
        .at(origin, "this is in a crate that isn't indexed")
        .help(BY_FACTORY)
        .help(format!("or describe it, like `{example}`"))
}
