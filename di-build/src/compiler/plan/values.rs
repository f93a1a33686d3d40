//! Converts an argument to a parameter's type: options, collections, constants and expressions.

use di_index::{Answer, Member, Name, Param, Ty, identifiers};
use di_source::Diagnostic;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::parts::{Conversion, Edge, Expr, Sequence};
use super::{Planned, Planner, literals};
use crate::compiler::paths_in_text::path_starts;
use crate::compiler::reflect::{self, Handle, Snippet, Wanted};
use crate::model::codes;
use crate::model::definition::{Collection, Kind, Value};
use crate::model::fault::Fault;
use crate::model::text::{Piece, Processor, Template, Written};

const SETS_AND_QUEUES: &[&str] = &["VecDeque", "LinkedList", "HashSet", "BTreeSet", "BinaryHeap", "IndexSet"];
const MAPS: &[&str] = &["HashMap", "BTreeMap", "IndexMap"];

impl Planner<'_> {
    pub(super) fn convert(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        match &value.kind {
            Kind::Invalid(fault) => return Err(fault.clone()),
            Kind::Abstract(_) | Kind::Tagged(_) => return Err(self.unfinished(value)),
            Kind::Deferred(fault) => return Err(fault.clone().into()),
            Kind::Expression { code, holes: Some(holes) }
                if holes.len() == 1 && Snippet::parse(code, &value.origin)?.is_one_hole() =>
            {
                return self.convert(&holes[0], ty, param);
            }
            Kind::Expression { code, holes } => {
                return self.expression(code, holes.as_deref().unwrap_or_default(), value, param);
            }
            _ => {}
        }
        if let Some(concrete) = concrete_for(ty, value) {
            return self.convert(value, &concrete, param);
        }
        match (&value.kind, ty.inside(Ty::OPTION)) {
            (Kind::Reference(id, _), _) => self.pass_service(id, value, ty, param, None),
            (Kind::Constant(path), _) => self.constant(&Written::new(path, &value.origin), value, ty, param),
            (Kind::Null, Some(inner @ Ty::Impl(_))) => {
                let concrete =
                    self.spell(&concrete_for(inner, value).unwrap_or_else(|| inner.clone()), &value.origin)?;
                Ok(Expr::Code(quote!(None::<#concrete>)))
            }
            (Kind::Null, Some(_)) => Ok(Expr::Code(quote!(None))),
            (Kind::Closure(inner), option) if Handle::of(option.unwrap_or(ty)).is_some() => {
                self.convert(inner, ty, param)
            }
            (Kind::Closure(_), _) => {
                Err(self.misfit(value, ty, param).help("take a `Lazy<…>` or a `Provider<…>`").into())
            }
            (Kind::Text(text), _) if text.literal().is_none() => self.at_run_time(value, ty, param),
            (_, Some(inner)) => Ok(self.convert(value, inner, param)?.then(Conversion::Some)),
            (Kind::List(_) | Kind::Map(_) | Kind::Collection(_), _) => self.collection(value, ty, param),
            _ => self.scalar(value, ty, param),
        }
    }

    /// For a pointer to a sized type, makes the value and then the pointer. Anything else goes through serde.
    pub(super) fn indirectly(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        let (pointee, conversion) = match (ty, ty.inside(Ty::ARC), ty.inside(Ty::BOX)) {
            (Ty::Ref { inner, is_mutable, .. }, ..) if !ty.is_static_borrow() => {
                (&**inner, if *is_mutable { Conversion::BorrowMut } else { Conversion::Borrow })
            }
            (_, Some(inner), _) => (inner, Conversion::NewArc),
            (_, _, Some(inner)) => (inner, Conversion::NewBox),
            _ => {
                return self
                    .input(value, ty, param)
                    .and_then(|input| Ok(Expr::Input { input, ty: Box::new(self.spell(ty, &value.origin)?) }));
            }
        };
        let Some(owned) = owned_form(pointee) else { return Ok(self.convert(value, pointee, param)?.then(conversion)) };
        let made = self.convert(value, &owned, param)?;
        Ok(match ty {
            Ty::Ref { .. } => made.then(Conversion::Deref).then(conversion),
            _ => made.then(Conversion::From(Box::new(self.spell(ty, &value.origin)?))),
        })
    }

    /// Text with a variable in it.
    fn at_run_time(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        match ty.inside(Ty::OPTION) {
            Some(inner @ Ty::Ref { .. }) => Ok(self.indirectly(value, inner, param)?.then(Conversion::Some)),
            _ => self.indirectly(value, ty, param),
        }
    }

    fn collection(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        let short_name = ty.foreign_path().map(|_| self.index.short_name(ty)).unwrap_or_default();
        let is_locator = matches!(&value.kind, Kind::Collection(collection) if collection.is_locator);
        match (Handle::of(ty), ty.arguments()) {
            (Some((Handle::Locator, is_async, wanted)), _) => return self.locator(value, is_async, wanted, ty, param),
            _ if is_locator => {
                return Err(self
                    .misfit(value, ty, param)
                    .help("take a `Locator<…>`, or pass a `!tagged_iterator`")
                    .into());
            }
            (_, [key, item, ..]) if MAPS.contains(&short_name.as_str()) => {
                let entries = entries(value)
                    .ok_or_else(|| self.misfit(value, ty, param).help("write a map: `{ key: value }`"))?;
                let pairs = self.each(entries, |planner, (name, value)| {
                    let name = Value::new(Kind::Text(name.text), &name.origin).placed(&value.origin);
                    let pair = planner.each([(&name, key), (&value, item)], |planner, (value, ty)| {
                        planner.convert(value, ty, param)
                    })?;
                    Ok(Expr::Sequence(Sequence::Tuple, pair))
                });
                return Ok(Expr::Sequence(Sequence::Collect, pairs?));
            }
            _ => {}
        }

        let items = items(value);
        let count = items.as_ref().map_or(0, Vec::len);
        let (sequence, types) = match (ty, ty.arguments().first()) {
            (_, Some(item)) if ty.is(Ty::VEC) => (Sequence::Vec, vec![item; count]),
            (_, Some(item)) if SETS_AND_QUEUES.contains(&short_name.as_str()) => (Sequence::Collect, vec![item; count]),
            (Ty::Array { item, length }, _) if !matches!(&**length, Ty::Literal(length) if *length != count.to_string()) => {
                (Sequence::Array, vec![&**item; count])
            }
            (Ty::Tuple(types), _) if types.len() == count => (Sequence::Tuple, types.iter().collect()),
            (Ty::Array { .. } | Ty::Tuple(_), _) => {
                return Err(self.misfit(value, ty, param).help("give exactly as many items as the type has").into());
            }
            _ if literals::is_checked(ty) => return self.scalar(value, ty, param),
            _ => return self.indirectly(value, ty, param),
        };
        let items = items.ok_or_else(|| self.misfit(value, ty, param).help("write a list: `[a, b]`"))?;
        Ok(Expr::Sequence(
            sequence,
            self.each(items.into_iter().zip(types), |planner, (item, ty)| planner.convert(item, ty, param))?,
        ))
    }

    fn locator(&mut self, value: &Value, is_async: bool, wanted: &Ty, ty: &Ty, param: &Param) -> Planned<Expr> {
        let entries = match &value.kind {
            Kind::List(items) => Collection::of_list(items.clone(), true).entries,
            _ => entries(value).unwrap_or_default(),
        };
        let handles = self.each(entries, |planner, (key, item)| {
            let item = if let Kind::Closure(inner) = &item.kind { inner } else { &item };
            match (key.text.literal(), &item.kind) {
                (Some(key), Kind::Reference(id, _)) => {
                    Ok((key.to_owned(), planner.handle(id, item, Handle::Locator, is_async, wanted, param)?))
                }
                (_, Kind::Invalid(fault)) => Err(fault.clone()),
                _ => Err(planner
                    .misfit(item, ty, param)
                    .help("a locator has fixed keys, and a service for each: `{ key: '@id' }`")
                    .into()),
            }
        });
        Ok(Expr::Locator { is_async, entries: handles? })
    }

    fn constant(&mut self, written: &Written, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        let path = di_index::snippet(&written.text)
            .map_err(|error| reflect::invalid_rust(written, "a constant's path", &error, "crate::path::NAME"))?;
        let spelt = |name: &Name| {
            self.paths
                .name(name)
                .map(ToTokens::into_token_stream)
                .map_err(|hidden| self.hidden(&hidden, &written.origin))
        };
        let (code, actual) = match self.index.member(&path) {
            Member::Constant(name, ty) => (spelt(&name)?, Some(ty)),
            Member::Function(function) => match &function.owner {
                di_index::Reach::Free(name) => (spelt(name)?, None),
                _ => return Err(self.misfit(value, ty, param).help("name a constant or a free function").into()),
            },
            Member::Unseen(name @ Name::Unseen(module, _)) if !self.index.may_hide_items(module) => {
                return Err(self.reflector.unknown_name(&name, &written.origin, true).into());
            }
            Member::Unseen(name) => (spelt(&name)?, None),
            // Such a variant is a function, so it suits other types than its own.
            Member::Of(owner, name) if self.index.is_variant_with_fields(&owner, &name) => {
                if ty.inside(Ty::OPTION).unwrap_or(ty).item() == owner.item() {
                    let advice = format!("`{name}` has fields, so write the whole value as an expression, after `@=`");
                    return Err(self.misfit(value, ty, param).help(advice).into());
                }
                (self.associated_constant(&owner, &name, written)?.0, None)
            }
            Member::Of(owner, name) => self.associated_constant(&owner, &name, written)?,
        };
        let Some(actual) = actual else {
            // A foreign constant is taken to be what an `Option` holds, unless it is plainly the `Option`'s own.
            let is_inner = ty.is(Ty::OPTION) && !written.text.ends_with("None");
            return Ok(if is_inner { Expr::Code(code).then(Conversion::Some) } else { Expr::Code(code) });
        };
        let as_type = |ty: &Ty| match &actual {
            Ty::Ref { inner, .. } if owned_form(inner).as_ref() == Some(ty) => {
                Some(Expr::Code(code.clone()).then(Conversion::From(Box::new(self.spell(ty, &written.origin).ok()?))))
            }
            _ if matches!(ty, Ty::Ref { inner, is_mutable: false, .. } if **inner == actual) => {
                Some(Expr::Code(code.clone()).then(Conversion::Borrow))
            }
            _ => (self.index.fits(&actual, ty) != Answer::No).then(|| Expr::Code(code.clone())),
        };
        as_type(ty).or_else(|| Some(as_type(ty.inside(Ty::OPTION)?)?.then(Conversion::Some))).ok_or_else(|| {
            let advice =
                format!("it is a `{}`; name another constant, or convert it with `@=`", self.index.show(&actual));
            self.misfit(value, ty, param).help(advice).into()
        })
    }

    fn associated_constant(
        &self,
        owner: &Ty,
        name: &str,
        written: &Written,
    ) -> Result<(TokenStream, Option<Ty>), Diagnostic> {
        self.reflector.check_names(owner, &written.origin, true)?;
        let known = self.index.constants(owner);
        let found = known.iter().find(|(known, _)| known == name).map(|(_, ty)| ty.clone());
        let is_function = || !self.index.functions(owner, name, &[]).is_empty();
        let member = identifiers::ident(name)
            .filter(|_| found.is_some() || owner.item().is_none() || is_function())
            .ok_or_else(|| {
                Diagnostic::error(
                    codes::UNKNOWN_MEMBER,
                    format!("`{}` has no variant or constant `{name}`", self.index.show(owner)),
                )
                .at(&written.origin.narrow(name), "not found")
                .also(&owner.item().map(|item| self.index.origin(item)).unwrap_or_default(), "declared here")
                .suggest(
                    name,
                    known.iter().map(|(name, _)| name),
                    "if a macro or a trait declares it, write it as an expression with `@=`",
                )
            })?;
        let path = self.as_path(owner, &written.origin)?;
        Ok((quote!(#path::#member), found))
    }

    fn expression(&mut self, code: &str, holes: &[Value], value: &Value, param: &Param) -> Planned<Expr> {
        let filled = self.each(holes, |planner, hole| planner.hole(hole, param))?;
        // A crate behind a bundle is named through the bundle's re-export.
        let mut hidden = None;
        let code = path_starts(code, &mut |path| {
            let krate = self.index.crate_behind_bundle(&path[0]).filter(|_| path.len() > 1)?;
            self.paths.name(&krate).map_err(|it| hidden = Some(it)).ok().map(|it| it.into_token_stream().to_string())
        });
        if let Some(hidden) = hidden {
            return Err(self.hidden(&hidden, &value.origin).into());
        }
        Ok(Expr::Rust(Snippet::parse(&code, &value.origin)?, filled))
    }

    /// No type is known for a hole: a service comes as its accessor gives it, and a parameter as a plain literal.
    fn hole(&mut self, value: &Value, param: &Param) -> Planned<Expr> {
        match &value.kind {
            Kind::Reference(id, _) => {
                let node = self.node(id, false)?;
                self.link(Edge { to: node, origin: value.origin.clone(), handle: None });
                Ok(Expr::Get(node))
            }
            Kind::List(items) => {
                Ok(Expr::Sequence(Sequence::Array, self.each(items, |planner, item| planner.hole(item, param))?))
            }
            Kind::Map(entries) => {
                let pairs = self.each(entries, |planner, (key, item)| {
                    let key = key.text.literal().unwrap_or_default();
                    Ok(Expr::Sequence(Sequence::Tuple, vec![Expr::Code(quote!(#key)), planner.hole(item, param)?]))
                });
                Ok(Expr::Sequence(Sequence::Array, pairs?))
            }
            Kind::Constant(_) => self.convert(value, &Ty::Opaque("_".to_owned()), param),
            _ => literals::untyped(value).map_or_else(
                || self.convert(value, &type_at_run_time(value), param),
                |literal| Ok(Expr::Code(literal)),
            ),
        }
    }

    /// For a value that a pass should have replaced, as the check has said.
    pub(super) fn unfinished(&self, value: &Value) -> Fault {
        Fault::Unbuildable(Written::new(self.current_id(), &value.origin))
    }

    pub(super) fn misfit(&self, value: &Value, ty: &Ty, param: &Param) -> Diagnostic {
        let (what, shown) = (value.describe(), self.index.show(ty));
        let target = if param.name.is_empty() { String::new() } else { format!(" for `${}`", param.name) };
        self.fault_at(
            codes::MISFIT,
            format!("`{}` gets {what}{target}, which does not fit `{shown}`", self.current_id()),
            value,
            format!("expected `{shown}`"),
            param,
        )
    }

    /// The way out when plain data is given for a type that can't be made from any.
    pub(super) fn not_data(&self, value: &Value, ty: &Ty, param: &Param) -> Diagnostic {
        let fault = self.misfit(value, &param.ty, param);
        let id = value.as_str().filter(|&id| self.registry.has_or_had(&id.into()));
        let is_xml = di_source::is_from_xml(&value.origin);
        let id_in_xml = id.or(value.as_str().and_then(|text| text.strip_prefix('@'))).filter(|_| is_xml);
        if let Some(id) = id_in_xml {
            return fault.help(format!("in XML, a service is passed as `<argument type=\"service\" id=\"{id}\"/>`"));
        }
        fault.help(match (&value.kind, id) {
            (_, Some(id)) => format!("to pass the service, write '@{id}'"),
            (Kind::Null, _) => null_advice(value),
            (Kind::Collection(_), _) => "take a `Vec`, a map or a `Locator`".to_owned(),
            _ if matches!(ty, Ty::Ref { .. }) => {
                "take the value itself: a `'static` borrow can only be given a literal or a `!const`".to_owned()
            }
            _ if ty.as_object().is_some() || Wanted::of(ty).is_some_and(|wanted| !wanted.is_owned) => {
                "pass a service: '@id'".to_owned()
            }
            _ => format!(
                "pass a service ('@id'), a `!const` or an `@=` expression, or derive `Deserialize` for `{}`",
                self.index.show(ty)
            ),
        })
    }
}

/// Text with a variable is a `String`, unless the variable's outermost processor gives something else.
fn type_at_run_time(value: &Value) -> Ty {
    let processor = match value.template().map(Template::pieces) {
        Some([Piece::Variable(first)] | [Piece::Variable(first), .., Piece::Variable(_)]) => first.processors.first(),
        _ => None,
    };
    let path = match processor.map(Processor::name) {
        Some("int") => "i64",
        Some("float") => "f64",
        Some("bool" | "not") => "bool",
        _ => Ty::STRING,
    };
    Ty::foreign(path, Vec::new())
}

/// The type to make for a generic parameter such as `impl Into<String>`.
fn concrete_for(ty: &Ty, value: &Value) -> Option<Ty> {
    let Ty::Impl(bounds) = ty else { return None };
    let is_service = matches!(value.kind, Kind::Reference(..) | Kind::Constant(_));
    let text = || Ty::foreign(Ty::STRING, Vec::new());
    bounds.iter().find_map(|bound| match bound.foreign_path()? {
        "std::convert::Into" => bound.arguments().first().cloned(),
        "std::iter::IntoIterator" => Some(Ty::foreign(Ty::VEC, vec![bound.associated("Item")?.clone()])),
        _ if is_service => None,
        "std::convert::AsRef" if value.as_str().is_some() && matches!(bound.arguments(), [Ty::Slice(_)]) => {
            Some(text())
        }
        "std::convert::AsRef" | "std::borrow::Borrow" => {
            bound.arguments().first().map(|target| owned_form(target).unwrap_or_else(|| target.clone()))
        }
        "std::string::ToString" | "std::fmt::Display" | "std::net::ToSocketAddrs" => Some(text()),
        _ => None,
    })
}

/// `String` for `str`, and so on.
pub(super) fn owned_form(ty: &Ty) -> Option<Ty> {
    match (ty, ty.foreign_path()) {
        (Ty::Slice(item), _) => Some(Ty::foreign(Ty::VEC, vec![(**item).clone()])),
        (_, Some("str")) => Some(Ty::foreign(Ty::STRING, Vec::new())),
        (_, Some("std::path::Path")) => Some(Ty::foreign("std::path::PathBuf", Vec::new())),
        (_, Some("std::ffi::OsStr")) => Some(Ty::foreign("std::ffi::OsString", Vec::new())),
        _ => None,
    }
}

fn items(value: &Value) -> Option<Vec<&Value>> {
    match &value.kind {
        Kind::List(items) => Some(items.iter().collect()),
        Kind::Map(entries) if entries.is_empty() => Some(Vec::new()),
        Kind::Collection(collection) => {
            // A tagged service with two keys is still in a list once.
            let mut seen = std::collections::HashSet::new();
            let is_new =
                |item: &&Value| !collection.is_keyed || item.as_reference().is_none_or(|id| seen.insert(id.to_owned()));
            Some(collection.entries.iter().map(|(_, item)| item).filter(is_new).collect())
        }
        _ => None,
    }
}

fn entries(value: &Value) -> Option<Vec<(Written<Template>, Value)>> {
    match &value.kind {
        Kind::Map(entries) | Kind::Collection(Collection { entries, .. }) => Some(entries.clone()),
        Kind::List(items) if items.is_empty() => Some(Vec::new()),
        _ => None,
    }
}

pub(super) fn null_advice(null: &Value) -> String {
    let first = if null.is_absent_service { "this optional service is absent; define it" } else { "pass a value" };
    format!("{first}, or make the parameter an `Option`")
}
