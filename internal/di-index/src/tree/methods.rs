//! The methods of an impl. Most are never wired, so each is parsed when it is first asked for.

use di_source::Origin;
use proc_macro2::Span;
use syn::ext::IdentExt;

use super::{Impl, Method, SourceFile, Tree, Visibility, collect};
use crate::skeleton::UnreadMethod;

impl Method {
    pub fn is_named(&self, name: Option<&str>) -> bool {
        name.is_none_or(|name| self.signature.ident.unraw() == name)
    }

    /// The place of a span of its signature.
    pub fn origin(&self, file: &SourceFile, span: Span) -> Origin {
        self.offset.map_or_else(|| file.origin(span), |offset| shifted(file, offset, span))
    }
}

impl Tree {
    /// Those with this name, or all.
    pub fn methods<'a>(&self, block: &'a Impl, name: Option<&str>) -> Vec<&'a Method> {
        let unread = block.unread.iter().filter(|(method, _)| name.is_none_or(|name| method.name == name));
        let read = unread.filter_map(|(method, read)| read.get_or_init(|| self.read(block, method)).as_deref());
        read.chain(block.methods.iter().filter(|method| method.is_named(name))).collect()
    }

    fn read(&self, block: &Impl, method: &UnreadMethod) -> Option<Box<Method>> {
        let (file, offset) = (&block.file, method.head.start);
        let parsed = syn::parse_str::<syn::ImplItemFn>(&format!("{}{{}}", &file.source.text()[method.head.clone()]));
        let report = |error: &syn::Error| {
            let fault = collect::unreadable(&error.to_string(), &shifted(file, offset, error.span()));
            self.late_faults.borrow_mut().push(fault);
        };
        let parsed = parsed.inspect_err(report).ok()?;
        let visibility =
            if block.trait_path.is_some() { Visibility::Public } else { self.visibility(block.module, &parsed.vis) };
        let unknown_cfg = block.unknown_cfg.clone();
        Some(Box::new(Method { signature: parsed.sig, offset: Some(offset), visibility, unknown_cfg }))
    }
}

fn shifted(file: &SourceFile, offset: usize, span: Span) -> Origin {
    let range = span.byte_range();
    file.source.origin(offset + range.start..offset + range.end)
}
