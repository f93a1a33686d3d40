//! Spells types, for messages and for generated code.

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

    /// A type for a message. Equal types show the same, so it also serves as a key.
    pub fn show(&self, ty: &Ty) -> String {
        spell(ty, false, &|name| Ok(self.show_name(name))).unwrap_or_default()
    }
}

/// With `is_code`, the result is a `'static` type that rustc accepts.
pub fn spell(ty: &Ty, is_code: bool, name: &dyn Fn(&Name) -> Result<String, Hidden>) -> Result<String, Hidden> {
    let one = |ty: &Ty| spell(ty, is_code, name);
    let each = |types: &[Ty]| types.iter().map(one).collect::<Result<Vec<_>, _>>();
    Ok(match ty {
        Ty::Named { name: path, arguments, lifetimes: Ignored(lifetimes) } => match arguments.as_slice() {
            [Ty::Tuple(inputs), Ty::Associated { ty: output, .. }]
                if ty.is("fn") || ty.foreign_path().is_some_and(|it| it.starts_with("std::ops::Fn")) =>
            {
                format!("{}({}) -> {}", name(path)?, each(inputs)?.join(", "), one(output)?)
            }
            _ => {
                let lifetimes = std::iter::repeat_n("'static".to_owned(), if is_code { *lifetimes } else { 0 });
                let arguments: Vec<String> = lifetimes.chain(each(arguments)?).collect();
                if arguments.is_empty() { name(path)? } else { format!("{}<{}>", name(path)?, arguments.join(", ")) }
            }
        },
        Ty::Dyn { principal, markers: Ignored(markers) } => {
            let marker = |says: bool, text: &'static str| if says && is_code { text } else { "" };
            format!("dyn {}{}{}", one(principal)?, marker(markers.send, " + Send"), marker(markers.sync, " + Sync"))
        }
        Ty::Ref { inner, is_mutable, .. } => {
            let prefix = format!(
                "&{}{}",
                if is_code && ty.is_static_borrow() { "'static " } else { "" },
                if *is_mutable { "mut " } else { "" }
            );
            let inner = one(inner)?;
            if inner.contains(" + ") { format!("{prefix}({inner})") } else { prefix + &inner }
        }
        Ty::Slice(item) => format!("[{}]", one(item)?),
        Ty::Array { item, length } => format!("[{}; {}]", one(item)?, one(length)?),
        Ty::Tuple(items) => format!("({}{})", each(items)?.join(", "), if items.len() == 1 { "," } else { "" }),
        Ty::Associated { name, ty } => format!("{name} = {}", one(ty)?),
        Ty::Literal(text) => text.clone(),
        Ty::Impl(_) | Ty::Parameter(_) | Ty::Opaque(_) if is_code => return Err(Hidden::Unnameable(ty.clone())),
        Ty::Impl(bounds) => format!("impl {}", each(bounds)?.join(" + ")),
        Ty::Parameter(text) | Ty::Opaque(text) => text.clone(),
    })
}
