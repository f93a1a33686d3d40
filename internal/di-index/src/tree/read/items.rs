//! Reads the items of a module.

use std::cell::OnceCell;

use super::attributes::Attributes;
use super::{MacroScope, Place, Reader, syntax_fault};
use crate::ids::ItemId;
use crate::std_names;
use crate::syntax::{Excerpt, Keyword, RawItem, Tokens, split_items};
use crate::tree::{
    Alias, Body, ByWorld, Child, Constant, DataItem, FunctionItem, Header, Impl, ItemKind, Lazy, Marker, Trait,
    TraitItem,
};

impl Reader<'_> {
    /// `scope` gains the macros that the items define. Returns whether they could all be told apart.
    pub(super) fn add_items(&self, place: &Place, scope: &mut MacroScope, text: &Excerpt) -> bool {
        let Some(tokens) = Tokens::of(text) else { return self.is_readable(place, text) };
        let (inner, items) = split_items(&tokens);
        let Ok((mut place, attributes)) = self.enter(place, &inner) else { return true };
        if attributes.has("recursion_limit") {
            self.tree.sets_recursion_limit.set(true);
        }
        let mut is_readable = true;
        for (order, item) in items.iter().enumerate() {
            if place.expansion.is_none() {
                place.order = order;
            }
            if item.keyword == Keyword::Other && !is_foreign_block(item) {
                is_readable = is_readable && (self.module(place.module).is_block || self.is_readable(&place, text));
            } else if item.attributes.is_empty() {
                self.add_item(&place, scope, item, &Attributes::default());
            } else {
                match self.enter(&place, &item.attributes) {
                    Ok((inside, attributes)) => self.add_item(&inside, scope, item, &attributes),
                    Err(cfg) => self.note_absent(&place, item, &cfg),
                }
            }
        }
        is_readable
    }

    /// For text with something in it that is no item. If a file has that, it is reported.
    fn is_readable(&self, place: &Place, text: &Excerpt) -> bool {
        let Some(fault) = text.is_written().then(|| syntax_fault(text)) else { return false };
        fault.map(|fault| self.report(place, fault)).is_none()
    }

    fn add_item(&self, place: &Place, scope: &mut MacroScope, item: &RawItem<'_>, attributes: &Attributes) {
        let has_macro = attributes.has_macro();
        let has_unknown_derive = attributes.derives(&|name| !std_names::is_known_derive(name));
        self.content(place).has_generators |= has_macro || has_unknown_derive;
        let kind = match item.keyword {
            Keyword::Use => return self.add_use(place, scope, item),
            Keyword::ExternCrate => return self.add_extern_crate(place, item, attributes),
            Keyword::Module => return self.add_module(place, scope, item, attributes),
            Keyword::MacroRules => return self.add_macro(place, scope, item, attributes),
            Keyword::MacroCall => return self.add_call(place, scope, item),
            Keyword::Impl => return self.add_impl(place, scope, item),
            Keyword::Other => return,
            Keyword::Constant if item.tokens.word(item.name) == "_" => return self.add_block(place, scope, item),
            Keyword::Constant => {
                let (ty, value) = type_and_value(item);
                let (ty, value) = (Lazy::new(ty, syn::parse_str), Lazy::new(value, crate::parse::snippet));
                ItemKind::Constant(Box::new(Constant { ty, value }))
            }
            Keyword::Function => {
                let marker = self.add_marker(place, item, attributes, None);
                ItemKind::Function(Box::new(FunctionItem {
                    signature: Lazy::new(item.heading(), syn::parse_str),
                    marker,
                }))
            }
            Keyword::Type => ItemKind::Alias(Box::new(Lazy::new(item.heading(), Alias::parse))),
            Keyword::Trait => {
                let (heading, body) = (Lazy::new(item.heading(), Trait::parse), body(place, scope, item, true));
                ItemKind::Trait(Box::new(TraitItem { heading, body, has_macros: has_macro }))
            }
            Keyword::Data => {
                // The derive may have been imported under another name.
                let may_be_service =
                    has_unknown_derive || attributes.has("di") || attributes.derives(&|name| name == "Injectable");
                let has_generics = item.tokens.is_mark(item.name + 1, b'<');
                ItemKind::Data(Box::new(DataItem {
                    text: item.whole(),
                    may_be_service,
                    has_generics,
                    parsed: ByWorld::default(),
                }))
            }
        };
        self.declare(place, item.tokens.span(item.name, item.name + 1), self.visibility_of(place, item), kind);
    }

    fn add_impl(&self, place: &Place, scope: &MacroScope, item: &RawItem<'_>) {
        let tokens = item.tokens;
        let is_of_trait = (item.name..item.end).any(|at| tokens.word(at) == "for" && !tokens.is_mark(at + 1, b'<'));
        let position = self.tree.impls.push(Impl {
            module: place.module,
            gate: place.gate.clone(),
            heading: Lazy::new(item.heading(), Header::parse),
            body: Body { position: Some(self.tree.impls.len()), ..body(place, scope, item, is_of_trait) },
        });
        self.content(place).children.push((place.order, Child::Impl(position)));
    }

    pub(super) fn add_marker(
        &self,
        place: &Place,
        item: &RawItem<'_>,
        attributes: &Attributes,
        within: Option<usize>,
    ) -> Option<ItemId> {
        let paths = attributes.macro_paths();
        if paths.is_empty() || (self.krate.id.is_library && !attributes.has("factory")) {
            return None;
        }
        let marker = Marker { text: item.without_body(), paths, within, parsed: ByWorld::default() };
        let name = item.tokens.span(item.name, item.name + 1);
        Some(self.add_unnamed(place, name, self.visibility_of(place, item), ItemKind::Marker(Box::new(marker))))
    }

    /// Remembers why an item isn't there, for the message that somebody gets who names it.
    fn note_absent(&self, place: &Place, item: &RawItem<'_>, cfg: &Excerpt) {
        let names = match item.keyword {
            Keyword::Use => Self::names_of_use(item),
            Keyword::MacroCall if !self.krate.id.is_library => {
                return item.body().into_iter().for_each(|items| self.note_absent_items(place, &items, cfg));
            }
            Keyword::Impl | Keyword::MacroCall | Keyword::MacroRules | Keyword::Other => return,
            _ => Vec::from_iter(item.tokens.name(item.name).map(str::to_owned)),
        };
        if item.keyword == Keyword::Module {
            self.note_unread_module(place, item);
        }
        for name in names {
            self.content(place).absent.insert(name, cfg.clone());
        }
    }

    pub(super) fn note_absent_items(&self, place: &Place, items: &Excerpt, cfg: &Excerpt) {
        let Some(tokens) = Tokens::of(items) else { return };
        for item in split_items(&tokens).1.iter().filter(|item| item.keyword != Keyword::MacroCall) {
            self.note_absent(place, item, cfg);
        }
    }
}

fn is_foreign_block(item: &RawItem<'_>) -> bool {
    item.tokens.word(item.head) == "extern" || item.tokens.word(item.head + 1) == "extern"
}

fn body(place: &Place, scope: &MacroScope, item: &RawItem<'_>, is_of_trait: bool) -> Body {
    Body {
        text: item.body().unwrap_or_else(|| item.tokens.span(item.end, item.end)),
        heading: item.heading(),
        place: place.clone(),
        scope: scope.clone(),
        is_of_trait,
        position: None,
        members: OnceCell::new(),
    }
}

/// What is before and after the `=` of `NAME: Type = value;`, or of `Name = Type;`.
pub(super) fn type_and_value(item: &RawItem<'_>) -> (Excerpt, Excerpt) {
    let (tokens, last) = (item.tokens, item.end - 1);
    let (mut equals, mut angles) = (item.name, 0);
    while equals < last && !(angles == 0 && tokens.is_mark(equals, b'=')) {
        angles += tokens.angle_step(equals);
        equals += 1;
    }
    let end = (equals..last).find(|&at| tokens.word(at) == "where").unwrap_or(last);
    (tokens.span(item.name + 2, equals), tokens.span(equals + 1, end))
}
