//! Spells types, for messages and for generated code.

use di_source::CollectVec;

use super::Index;
use crate::ids::ItemId;
use crate::ty::{Ignored, Name, Ty};
use crate::{identifiers, std_names};

/// A part of a type that generated code can't name.
pub enum Hidden {
    Name(Name),
    Unnameable(Ty),
}

impl Index {
    /// The path of an item's declaration, as the application would write it.
    pub fn path_of(&self, id: ItemId) -> String {
        if let Some(public) = id.is_in_library().then(|| self.library_path(id)).flatten() {
            return public;
        }
        self.memo.paths.get_or(id, || match id.position {
            0 => self.crate_name(id.krate),
            _ => format!("{}::{}", self.path_of(self.item(id).parent), identifiers::path_segment(&self.item(id).name)),
        })
    }

    pub fn show_name(&self, name: &Name) -> String {
        match name {
            Name::Item(id) => self.path_of(*id),
            Name::Unseen(module, path) => format!("{}::{path}", self.path_of(*module)),
            Name::Foreign(path) => {
                let last = path.rsplit("::").next().unwrap_or_default();
                let is_familiar = std_names::prelude(last).or_else(|| std_names::common(last)).as_ref() == Some(path);
                if is_familiar { last.to_owned() } else { path.clone() }
            }
        }
    }

    /// A type for a message. Two types may show the same, so [`intern`](Self::intern) is the key to use.
    pub fn show(&self, ty: &Ty) -> String {
        Speller { audience: Audience::Reader, name: &|name| Ok(self.show_name(name)) }.ty(ty).unwrap_or_default()
    }
}

/// Whom a type is spelt for.
#[derive(Clone, Copy, PartialEq)]
pub enum Audience {
    /// The reader of a message, who is spared lifetimes and markers.
    Reader,
    /// The result is a `'static` type that rustc accepts.
    Compiler,
    /// rustc, where it infers lifetimes: in the path of a call.
    Inference,
}

pub struct Speller<'a> {
    pub audience: Audience,
    pub name: &'a dyn Fn(&Name) -> Result<String, Hidden>,
}

impl Speller<'_> {
    pub fn ty(&self, ty: &Ty) -> Result<String, Hidden> {
        let is_code = self.audience != Audience::Reader;
        Ok(match ty {
            Ty::Named { name, arguments, lifetimes: Ignored(lifetimes), written: Ignored(written) } => {
                let written = written.as_ref().filter(|path| is_code || path.foreign_path().is_some());
                match written.map(|path| self.ty(path)) {
                    Some(Ok(text)) => text,
                    Some(Err(hidden)) => self.named(name, arguments, *lifetimes).map_err(|_| hidden)?,
                    None => self.named(name, arguments, *lifetimes)?,
                }
            }
            Ty::Dyn { principal, markers: Ignored(markers) } => {
                let send = if is_code && markers.send { " + Send" } else { "" };
                let sync = if is_code && markers.sync { " + Sync" } else { "" };
                format!("dyn {}{send}{sync}", self.ty(principal)?)
            }
            Ty::Ref { inner, is_mutable, is_static: Ignored(is_static) } => {
                let lifetime = if is_code && *is_static { "'static " } else { "" };
                let mutability = if *is_mutable { "mut " } else { "" };
                if inner.find(&|part| self.has_several_bounds(part)).is_some() {
                    format!("&{lifetime}{mutability}({})", self.ty(inner)?)
                } else {
                    format!("&{lifetime}{mutability}{}", self.ty(inner)?)
                }
            }
            Ty::Slice(item) => format!("[{}]", self.ty(item)?),
            Ty::Array { item, length } => format!("[{}; {}]", self.ty(item)?, self.ty(length)?),
            Ty::Tuple(items) => {
                format!("({}{})", self.each(items)?.join(", "), if items.len() == 1 { "," } else { "" })
            }
            Ty::Associated { name, ty } => format!("{name} = {}", self.ty(ty)?),
            Ty::Literal(text) => text.clone(),
            Ty::Impl(_) | Ty::Parameter(_) | Ty::Opaque(_) if is_code => return Err(Hidden::Unnameable(ty.clone())),
            Ty::Impl(bounds) => format!("impl {}", self.each(bounds)?.join(" + ")),
            Ty::Parameter(text) | Ty::Opaque(text) => text.clone(),
        })
    }

    fn named(&self, name: &Name, arguments: &[Ty], lifetimes: usize) -> Result<String, Hidden> {
        if let [Ty::Tuple(inputs), Ty::Associated { ty: output, .. }] = arguments
            && matches!(name, Name::Foreign(path) if path == Ty::FN_POINTER || path.starts_with("std::ops::Fn"))
        {
            return Ok(format!("{}({}) -> {}", (self.name)(name)?, self.each(inputs)?.join(", "), self.ty(output)?));
        }
        let mut spelt = self.each(arguments)?;
        if self.audience != Audience::Reader && lifetimes > 0 {
            let lifetime = if self.audience == Audience::Inference { "'_" } else { "'static" };
            spelt = [vec![lifetime.to_owned(); lifetimes], spelt].concat();
        }
        let path = (self.name)(name)?;
        Ok(if spelt.is_empty() { path } else { format!("{path}<{}>", spelt.join(", ")) })
    }

    fn each(&self, types: &[Ty]) -> Result<Vec<String>, Hidden> {
        types.iter().map(|ty| self.ty(ty)).try_collect_vec()
    }

    /// Behind a `&`, such a type needs parentheses: `&(dyn Mailer + Send)`.
    fn has_several_bounds(&self, ty: &Ty) -> bool {
        match ty {
            Ty::Dyn { markers: Ignored(markers), .. } => {
                self.audience != Audience::Reader && (markers.send || markers.sync)
            }
            Ty::Impl(bounds) => bounds.len() > 1,
            // The source is all that is known of a type such as `dyn Send + Sync`.
            Ty::Opaque(source) => source.contains('+'),
            _ => false,
        }
    }
}
