//! The methods of an impl. Most are never wired, so each is parsed when it is first asked for.

use std::cell::OnceCell;

use di_source::{CollectVec, Origin};
use proc_macro2::Span;
use syn::ext::IdentExt;

use super::{Impl, SourceFile, Tree, Visibility, unreadable};
use crate::skeleton::UnreadMethod;

pub struct Method {
    pub signature: syn::Signature,
    /// Where in the source its spans count from, if it was parsed on its own.
    pub(super) offset: Option<usize>,
    pub visibility: Visibility,
    pub unknown_cfg: Option<Origin>,
}

/// A method that the skeleton set aside.
pub struct LazyMethod {
    pub unread: UnreadMethod,
    /// It holds `None` if the method doesn't parse.
    pub parsed: OnceCell<Option<Box<Method>>>,
}

impl Method {
    /// Whether it has this name. `None` stands for any name.
    pub fn is_named(&self, name: Option<&str>) -> bool {
        name.is_none_or(|name| self.signature.ident.unraw() == name)
    }

    /// The origin of a span of its signature.
    pub fn origin(&self, file: &SourceFile, span: Span) -> Origin {
        match self.offset {
            Some(offset) => file.origin_from(offset, span),
            None => file.origin(span),
        }
    }
}

impl Tree {
    /// The methods of one of this tree's impls that have this name, or all of them.
    pub fn methods<'a>(&self, block: &'a Impl, name: Option<&str>) -> Vec<&'a Method> {
        let lazy = block.lazy_methods.iter().filter(|it| name.is_none_or(|name| it.unread.name == name));
        let parsed = lazy.filter_map(|it| it.parsed.get_or_init(|| self.parse_method(block, &it.unread)).as_deref());
        parsed.chain(block.methods.iter().filter(|method| method.is_named(name))).collect_vec()
    }

    pub(super) fn method_visibility(&self, block: &Impl, written: &syn::Visibility) -> Visibility {
        if block.trait_path.is_some() { Visibility::Public } else { self.visibility(block.module, written) }
    }

    fn parse_method(&self, block: &Impl, unread: &UnreadMethod) -> Option<Box<Method>> {
        let head = &block.file.source.text()[unread.head.clone()];
        match syn::parse_str::<syn::ImplItemFn>(&format!("{head}{{}}")) {
            Ok(parsed) => Some(Box::new(Method {
                signature: parsed.sig,
                offset: Some(unread.head.start),
                visibility: self.method_visibility(block, &parsed.vis),
                unknown_cfg: block.unknown_cfg.clone(),
            })),
            Err(error) => {
                let origin = block.file.origin_from(unread.head.start, error.span());
                self.late_faults.borrow_mut().push(unreadable(&error.to_string(), &origin));
                None
            }
        }
    }
}
