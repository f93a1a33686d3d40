//! Notes the macros among a module's items. They aren't expanded, so all that is kept of one is its words.

use std::collections::HashSet;
use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree};
use syn::spanned::Spanned;

use super::{Collector, Cursor, last_segment};
use crate::tree::{DEFAULT_CONTAINER, Include, MacroCall};

impl Collector<'_> {
    pub(super) fn add_macro(&mut self, cursor: &Cursor, item: syn::ItemMacro) {
        let name = last_segment(&item.mac.path);
        if name == "include_container" {
            let container =
                item.mac.parse_body::<syn::LitStr>().map_or(DEFAULT_CONTAINER.to_owned(), |name| name.value());
            self.tree.includes.push(Include { container, module: cursor.module });
            return;
        }
        let mut words = HashSet::new();
        gather_words(item.mac.tokens, &mut words);
        if let Some(defined) = item.ident {
            self.tree.macro_rules.entry(defined.to_string()).or_default().extend(words);
        } else {
            let file = Rc::clone(&cursor.file);
            self.tree.macro_calls.push(MacroCall {
                name,
                words,
                module: cursor.module,
                file,
                span: item.mac.path.span(),
            });
            self.module(cursor).has_macros = true;
        }
    }
}

fn gather_words(tokens: TokenStream, words: &mut HashSet<String>) {
    for token in tokens {
        match token {
            TokenTree::Ident(word) => _ = words.insert(word.to_string()),
            TokenTree::Group(group) => gather_words(group.stream(), words),
            _ => {}
        }
    }
}
