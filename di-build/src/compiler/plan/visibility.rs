//! Spells types for generated code, and says what to do about one that it can't name.

use di_index::{Hidden, Name, Ty};
use di_source::{Diagnostic, Origin};

use super::Planner;
use crate::compiler::code::Code;
use crate::compiler::reflect;
use crate::model::codes;

impl Planner<'_> {
    pub(super) fn spell(&self, ty: &Ty, origin: &Origin) -> Result<Code, Diagnostic> {
        self.paths.ty(ty).map(Code::verbatim).map_err(|hidden| self.hidden(&hidden, origin))
    }

    pub(super) fn spell_in_call(&self, ty: &Ty, origin: &Origin) -> Result<Code, Diagnostic> {
        self.paths.ty_in_call(ty).map(Code::verbatim).map_err(|hidden| self.hidden(&hidden, origin))
    }

    pub(super) fn hidden(&self, hidden: &Hidden, origin: &Origin) -> Diagnostic {
        let name = match hidden {
            Hidden::Name(Name::Unseen(_, name)) => return reflect::unknown_import(name).at(origin, "needed here"),
            Hidden::Name(name) => name,
            Hidden::Unnameable(ty) => {
                return Diagnostic::error(
                    codes::NOT_VISIBLE,
                    format!("generated code can't name the type `{}`", self.index.show(ty)),
                )
                .at(origin, "needed here")
                .help(reflect::BY_FACTORY)
                .help(
                    "or describe the generic function with concrete types in a `signature`, or give a missing `class`",
                );
            }
        };
        let shown = self.index.show_name(name);
        let fault =
            Diagnostic::error(codes::NOT_VISIBLE, format!("`{shown}` is not visible where the container is included"))
                .at(origin, "needed here");
        let krate = self.index.crate_of(name);
        let is_behind_bundle = self.index.crate_behind_bundle(&krate).is_some();
        if is_behind_bundle && self.index.is_bundle_named(&krate) {
            return fault
                .help(format!("add the bundle `{krate}` to `[dependencies]`, as well as to `[build-dependencies]`"))
                .help(format!("or, if another bundle brings it, re-export it there with `pub use {krate};`"));
        }
        if is_behind_bundle {
            return fault
                .note("generated code can name only the application's own dependencies, and what they re-export")
                .help(format!(
                    "re-export it from the bundle that wires it, with `pub use {krate};` or `pub use {shown};`"
                ))
                .help(format!("or add `{krate}` to the application's `[dependencies]`"));
        }
        match *name {
            Name::Item(item) if self.index.is_in_application(item) => fault
                .also(&self.index.origin(self.paths.blocker(item)), "this is private")
                .help("make that `pub(crate)`, or re-export the type with `pub(crate) use`"),
            _ => fault
                .help("make it public, and add its crate to `[dependencies]` or re-export it from one that is there"),
        }
    }
}
