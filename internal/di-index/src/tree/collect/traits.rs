//! Collects traits and impls.

use std::cell::OnceCell;
use std::rc::Rc;

use di_source::{CollectVec, PushAll};
use syn::Attribute;

use super::{Collector, Cursor, has_macro_attribute};
use crate::tree::{Associated, Impl, ItemKind, LazyMethod, Method, Trait, Visibility};

impl Collector<'_> {
    pub(super) fn add_trait(&mut self, cursor: &Cursor, item: syn::ItemTrait) {
        let mut methods = Vec::new();
        for member in item.items {
            if let syn::TraitItem::Fn(it) = member {
                methods.push_all(self.method(cursor, it.attrs, it.sig, Visibility::Public));
            }
        }
        let declaration = Trait {
            generics: item.generics,
            supertraits: item.supertraits.into_iter().collect_vec(),
            methods,
            has_macros: has_macro_attribute(&item.attrs),
        };
        self.declare(cursor, &item.ident, &item.vis, ItemKind::Trait(Box::new(declaration)));
    }

    pub(super) fn add_impl(&mut self, cursor: &Cursor, item: syn::ItemImpl) {
        if item.modifiers.polarity.is_some() {
            return;
        }
        let unread = cursor.file.skeleton.methods_within(item.brace_token.span.join().byte_range());
        let mut block = Impl {
            module: cursor.module,
            file: Rc::clone(&cursor.file),
            generics: item.generics,
            trait_path: item.trait_.map(|(path, _)| path),
            self_ty: *item.self_ty,
            methods: Vec::new(),
            lazy_methods: unread
                .iter()
                .map(|it| LazyMethod { unread: it.clone(), parsed: OnceCell::new() })
                .collect_vec(),
            types: Vec::new(),
            constants: Vec::new(),
            unknown_cfg: cursor.unknown_cfg.clone(),
        };
        for member in item.items {
            match member {
                syn::ImplItem::Fn(it) => {
                    let visibility = self.tree.method_visibility(&block, &it.vis);
                    block.methods.push_all(self.method(cursor, it.attrs, it.sig, visibility));
                }
                syn::ImplItem::Type(it) => block.types.push(Associated { name: it.ident.to_string(), ty: it.ty }),
                syn::ImplItem::Const(it) => block.constants.push(Associated { name: it.ident.to_string(), ty: it.ty }),
                _ => {}
            }
        }
        self.tree.impls.push(block);
    }

    fn method(
        &mut self,
        cursor: &Cursor,
        mut attributes: Vec<Attribute>,
        signature: syn::Signature,
        visibility: Visibility,
    ) -> Option<Method> {
        let unknown_cfg = self.enter(cursor, &mut attributes, None)?.unknown_cfg;
        Some(Method { signature, offset: None, visibility, unknown_cfg })
    }
}
