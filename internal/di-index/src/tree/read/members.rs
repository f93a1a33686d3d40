//! Reads what is in the braces of an impl or a trait.

use super::items::type_and_value;
use super::{FindMacro, Place, Reader, syntax_fault};
use crate::syntax::{Excerpt, Keyword, RawItem, Tokens, split_items};
use crate::tree::{Body, Lazy, Member, Members, Visibility};

impl Reader<'_> {
    pub fn members<'b>(&self, body: &'b Body, find: &FindMacro<'_>) -> &'b Members {
        body.members.get_or_init(|| {
            let mut members = Members::default();
            self.add_members(body, &body.place, &body.text, find, &mut members);
            members
        })
    }

    fn add_members(&self, body: &Body, place: &Place, text: &Excerpt, find: &FindMacro<'_>, members: &mut Members) {
        let Some(tokens) = Tokens::of(text) else {
            return syntax_fault(text).into_iter().for_each(|fault| self.report(place, fault));
        };
        let (inner, items) = split_items(&tokens);
        let Ok((place, _)) = self.enter(place, &inner) else { return };
        for item in &items {
            let Ok((place, attributes)) = self.enter(&place, &item.attributes) else { continue };
            match item.keyword {
                Keyword::Function => {
                    let marker =
                        body.position.and_then(|within| self.add_marker(&place, item, &attributes, Some(within)));
                    members.methods.push(Member { marker, ..self.member(body, &place, item, item.heading()) });
                }
                Keyword::Type => members.types.push(self.member(body, &place, item, type_and_value(item).1)),
                Keyword::Constant => {
                    let (ty, value) = type_and_value(item);
                    members.constants.push(self.member(body, &place, item, ty));
                    let syntax = Lazy::new(value.clone(), crate::parse::snippet);
                    members.values.push(Member { syntax, ..self.member(body, &place, item, value) });
                }
                Keyword::MacroCall => {
                    for (inside, text) in self.expand_member(&place, &body.scope, item, &body.heading, find) {
                        self.add_members(body, &inside, &text, find, members);
                    }
                }
                _ => {}
            }
        }
    }

    fn member<T: syn::parse::Parse>(&self, body: &Body, place: &Place, item: &RawItem<'_>, text: Excerpt) -> Member<T> {
        Member {
            name: item.tokens.name(item.name).unwrap_or_default().to_owned(),
            visibility: if body.is_of_trait { Visibility::Public } else { self.visibility_of(place, item) },
            gate: place.gate.clone(),
            syntax: Lazy::new(text, syn::parse_str),
            marker: None,
        }
    }
}
