//! Reads a Rust type from a definition's text.

use di_index::{Answer, Bound, Index, ItemId, Name, Ty};
use di_source::{CollectVec, Diagnostic, Origin};

use super::Reflector;
use crate::model::codes;
use crate::model::text::{Id, Written};

/// The type that an id names, without any `$name`. A trait counts as its trait object.
pub fn type_of_id(index: &Index, id: &Id) -> Option<Ty> {
    if_known(index, index.written_type(id.as_type()?).ok()?)
}

/// Like [`type_of_id`], without following a path into a library.
pub fn local_type_of_id(index: &Index, id: &Id) -> Option<Ty> {
    if_known(index, index.local_type(id.as_type()?).ok()?)
}

/// The type of a service, unless it has a name that certainly doesn't exist.
fn if_known(index: &Index, ty: Ty) -> Option<Ty> {
    let ty = as_service_type(index, ty);
    let is_unknown =
        |part: &Ty| matches!(part, Ty::Named { name: Name::Unseen(module, _), .. } if !index.may_hide_items(*module));
    ty.find(&is_unknown).is_none().then_some(ty)
}

pub fn no_class(id: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::NO_CLASS, format!("the service `{id}` has no class"))
        .at(origin, "its type is unknown")
        .help("add `class: crate::path::Type`")
}

pub fn as_service_type(index: &Index, ty: Ty) -> Ty {
    if ty.as_object().is_none() && ty.declaration().is_some_and(|item| index.is_trait(item)) {
        ty.object(false)
    } else {
        ty
    }
}

pub fn invalid_rust(written: &Written, what: &str, error: &syn::Error, example: &str) -> Diagnostic {
    Diagnostic::error(codes::INVALID_RUST, format!("`{}` is not {what}", written.text))
        .at(&written.origin, error.to_string())
        .help(format!("write it as in Rust: `{example}`"))
}

impl Reflector<'_> {
    /// An id in `#[di(…)]`. If it is a type, it may be spelt as the code around it would.
    pub fn id_in_attribute(&self, item: ItemId, text: &syn::LitStr) -> Written<Id> {
        let index = self.index;
        let mut id = Id::from(text.value().trim_start_matches('@').trim_start_matches('?'));
        let parsed = id.as_type().and_then(|ty| di_index::snippet(ty).ok());
        let local = parsed.and_then(|parsed| {
            let scope = index.scope_of(item);
            if_known(index, scope.clone().local().ty(&parsed)).or_else(|| if_known(index, scope.ty(&parsed)))
        });
        // In another crate, a path never means what it does in the application.
        if let Some(ty) = local.filter(|_| !index.is_in_application(item) || !self.registry.has(&id)) {
            id = Id::of_type(index.show(&ty), id.argument());
        } else if id.as_type().is_none() && !self.registry.has(&id) && !text.value().contains('?') {
            // A bare name may be that of a type in scope.
            let ty = di_index::snippet(id.as_str()).ok().map(|it| index.scope_of(item).local().ty(&it));
            id = ty.and_then(|ty| self.id_of_type(&ty, None).cloned()).unwrap_or(id);
        }
        Written::new(id, &index.origin_in(item, text.span()))
    }

    pub fn written_type(&self, written: &Written) -> Result<Ty, Diagnostic> {
        self.parse_type(written, false)
    }

    /// With `trust_macros`, a name that a macro may have declared is taken on trust.
    fn parse_type(&self, written: &Written, trust_macros: bool) -> Result<Ty, Diagnostic> {
        let parsed = self
            .index
            .written_type(&written.text)
            .map_err(|error| invalid_rust(written, "a Rust type", &error, "crate::path::Type"))?;
        let ty = as_service_type(self.index, parsed);
        self.check_names(&ty, &written.origin, trust_macros)?;
        match ty.as_object().and(ty.declaration()).filter(|&item| !self.index.is_trait(item)) {
            None => Ok(ty),
            Some(item) => {
                Err(Diagnostic::error(codes::UNKNOWN_TYPE, format!("`{}` is not a trait", self.index.path_of(item)))
                    .at(&written.origin, "`dyn` needs a trait")
                    .also(&self.index.origin(item), "this is a type")
                    .help("leave out `dyn`"))
            }
        }
    }

    /// A type that a service can have: complete, and there in every build.
    pub(super) fn service_type(&self, written: &Written, trust_macros: bool) -> Result<Ty, Diagnostic> {
        let key = (written.text.clone(), trust_macros);
        if let Some(known) = self.program.classes.borrow().get(&key) {
            return Ok(known.clone());
        }
        let ty = self.checked_service_type(written, trust_macros)?;
        self.program.classes.borrow_mut().insert(key, ty.clone());
        Ok(ty)
    }

    fn checked_service_type(&self, written: &Written, trust_macros: bool) -> Result<Ty, Diagnostic> {
        let ty = self.parse_type(written, trust_macros)?;
        let miscounted = |part: &Ty| {
            let given = part.arguments().iter().filter(|argument| !matches!(argument, Ty::Associated { .. })).count();
            matches!(part, Ty::Named { name: Name::Item(item), .. } if self.index.generic_parameters(*item).len() != given)
                && !part.is_in_library()
        };
        if let Some(item) = ty.find(&miscounted).and_then(Ty::item) {
            let (path, parameters) = (self.index.path_of(item), self.index.generic_parameters(item));
            let whole = if parameters.is_empty() { path.clone() } else { format!("{path}<{}>", parameters.join(", ")) };
            return Err(Diagnostic::error(
                codes::UNKNOWN_TYPE,
                format!("`{path}` has the wrong number of type arguments"),
            )
            .at(&written.origin, format!("it takes {}", parameters.len()))
            .also(&self.index.origin(item), "declared here")
            .help(format!("write it in full and in quotes, like '{whole}'")));
        }
        if let Some(item) = ty.item().filter(|_| !ty.arguments().is_empty()) {
            let given =
                self.index.generic_parameters(item).into_iter().zip(ty.arguments().iter().cloned()).collect_vec();
            let is_broken = |it: &Bound| self.index.implements(&it.subject, &it.required) == Answer::No;
            if let Some(bound) = self.index.declared_bounds(item, &given).into_iter().find(is_broken) {
                return Err(self.broken_bound(&self.index.show(&ty), &written.origin, &bound));
            }
        }
        match ty.item().and_then(|item| self.index.unknown_cfg(item)).filter(|_| !trust_macros) {
            Some(cfg) => Err(unknown_cfg(&format!("`{}`", self.index.show(&ty)), &written.origin, &cfg)),
            None => Ok(ty),
        }
    }

    /// `what` is a service or a type, which is named at `origin`.
    pub(super) fn broken_bound(&self, what: &str, origin: &Origin, bound: &Bound) -> Diagnostic {
        let (subject, required) = (self.index.show(&bound.subject), self.index.show(&bound.required));
        Diagnostic::error(codes::WRONG_TYPE, format!("`{what}` needs `{subject}` to implement `{required}`"))
            .at(origin, "needed here")
            .also(&bound.origin, "this bound doesn't hold")
            .help(format!("add `impl {required} for {subject}`, or use another type argument"))
    }

    pub fn check_names(&self, ty: &Ty, origin: &Origin, trust_macros: bool) -> Result<(), Diagnostic> {
        let is_trusted =
            |module: ItemId| trust_macros && (module.is_in_library() || self.index.may_generate_items(module));
        let is_unknown =
            |part: &Ty| matches!(part, Ty::Named { name: Name::Unseen(module, _), .. } if !is_trusted(*module));
        match ty.find(&is_unknown) {
            Some(Ty::Named { name, .. }) => Err(self.unknown_name(name, origin, false)),
            _ => Ok(()),
        }
    }

    /// The error for a type, or for a function or a constant, that the index didn't find.
    pub fn unknown_name(&self, name: &Name, origin: &Origin, is_value: bool) -> Diagnostic {
        let (code, what) =
            if is_value { (codes::UNKNOWN_MEMBER, "function or constant") } else { (codes::UNKNOWN_TYPE, "type") };
        let Name::Unseen(module, rest) = name else {
            return Diagnostic::error(code, format!("there is no such {what}")).at(origin, "");
        };
        let full = self.index.show_name(name);
        let is_relative = *module == self.index.root()
            && origin.text().is_some_and(|text| text.contains(rest) && !text.contains(&full));
        let path = if is_relative { rest } else { &full };
        if let Some(cfg) = self.index.disabling_cfg(*module, rest) {
            return Diagnostic::error(codes::UNSEEN, format!("`{path}` is not part of this build"))
                .at(&origin.narrow(path), "used here")
                .also(&cfg, "this turns it off")
                .help(match module.is_in_library() {
                    true => "turn its feature on in `Cargo.toml`",
                    false => "define the service only when the `cfg` holds; pass a test's double with `replace` or `with_<id>`",
                });
        }
        let fault = Diagnostic::error(code, format!("there is no {what} `{path}`"))
            .at(&origin.narrow(path), "not found in the source");
        if module.is_in_library() {
            let advice = "check the path; if a macro declares it, give the service a `signature`";
            let first = rest.split("::").next().unwrap_or_default();
            let wrong = format!("{}::{first}", self.index.path_of(*module));
            return fault.suggest(&wrong, self.index.exported_paths(*module), advice);
        }
        let advice = match rest.split_once("::").filter(|_| is_relative) {
            Some((first, _)) => format!("start the path with `crate::`, or add `{}` to `[dependencies]`", first),
            None => "check the path, and that its file is declared with `mod`".to_owned(),
        };
        let fault = fault.suggest(&full, self.index.known_paths(is_value), advice);
        if self.index.may_generate_items(*module) {
            fault.help("if a macro declares it, give the service a `signature`")
        } else {
            fault
        }
    }
}

/// For a name in the source that no `use` accounts for, or several globs might.
pub fn unknown_import(name: &str) -> Diagnostic {
    Diagnostic::error(codes::UNSEEN, format!("the index can't tell where `{name}` comes from"))
        .help(format!("import it by name in that module: `use some::path::{name};`"))
}

pub fn unknown_cfg(what: &str, origin: &Origin, cfg: &Origin) -> Diagnostic {
    Diagnostic::error(codes::UNSEEN, format!("{what} depends on a `cfg` that the build script can't evaluate"))
        .at(origin, "the wiring depends on it")
        .also(cfg, "another package may turn on more of a dependency's features")
        .help(
            "remove the `cfg`, turn the feature on in this package's `Cargo.toml`, or vouch for it with a `signature`",
        )
}
