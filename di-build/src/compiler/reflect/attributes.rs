//! What `#[di(…)]` on a service's type, or `#[factory(…)]` on its function, says.

use di_attrs::{ServiceAttribute, SettingsAttribute, TagAttribute, TagValue};
use di_index::{Flag, Injectable, ItemId, Ty};
use di_source::{CollectVec, PushAll};
use syn::spanned::Spanned;

use super::Reflector;
use super::heritage::Heritage;
use super::program::has_a_role;
use crate::model::definition::{
    Alias, Call, Decoration, Definition, Flags, IfAbsent, Kind, SettingsSources, Tag, Value,
};
use crate::model::registry::Generic;
use crate::model::text::{Id, Written};

impl<'a> Reflector<'a> {
    /// The `#[factory]` that builds the service, or else the declaration of its type, if that is `Injectable`.
    pub fn injectable(&self, id: &Id) -> Option<Injectable<'a>> {
        let heritage = self.heritage(id);
        if let Some(marker) = self.callee(&heritage).and_then(|it| it.marker(self.index)) {
            return self.index.injectable(marker);
        }
        let class = self.class_or_head(id)?;
        self.index.injectable(class.declaration()?).filter(|_| !self.prefers_new(id, &class))
    }

    /// The factory or the type that a definition names by itself.
    pub(super) fn attributed(&self, heritage: &Heritage<'_>) -> Option<ItemId> {
        match self.callee(heritage) {
            Some(callee) => callee.marker(self.index),
            None => self.written_class(heritage.class.as_ref()?)?.declaration(),
        }
    }

    /// What `#[di(…)]` says of a generic that is no service yet.
    pub fn attribute_of_generic(&self, generic: &Generic) -> Option<&'a ServiceAttribute> {
        Some(self.index.injectable(self.attributed(&Heritage::of(&generic.id, &generic.definition))?)?.attribute)
    }

    /// A service's type. Attributes decide what can be inferred, so this leaves out the arguments of a generic one.
    pub fn class_or_head(&self, id: &Id) -> Option<Ty> {
        let (definition, heritage) = (self.definition(id).ok()?, self.heritage(id));
        if definition.inference.is_none() && self.is_generic(id, definition, &heritage) {
            return self.head(id).or_else(|| self.class(id).ok());
        }
        self.class(id).ok().or_else(|| self.head(id).filter(|_| definition.inference.is_some()))
    }

    /// A library's type that has a `new` or a `signature` is built by that, unless a `resource:` has found it.
    pub(super) fn prefers_new(&self, id: &Id, class: &Ty) -> bool {
        let is_explicit = || !self.registry.definitions[id].provenance.is_found();
        class.is_in_library() && is_explicit() && (self.heritage(id).signature.is_some() || self.has_new(class))
    }

    pub fn is_only_in_tests(&self, id: &Id) -> bool {
        let item = || match self.registry.definitions.get(id)?.is_typed_by_factory {
            true => self.attributed(&self.heritage(id)),
            false => self.written_class(&self.heritage(id).class?)?.item(),
        };
        self.index.has(&Flag::Test)
            && item().or_else(|| self.class_or_head(id)?.item()).is_some_and(|item| self.index.is_only_in_tests(item))
    }

    /// Whether a `resource:` has found it among the types that only tests have. It is then no candidate for a trait.
    pub(super) fn is_found_in_tests(&self, id: &Id) -> bool {
        self.registry.definitions[id].provenance.is_found() && self.is_only_in_tests(id)
    }

    /// Whether such a type has no role either, so that only asking for it makes it part of the container.
    pub(super) fn is_bystander(&self, id: &Id) -> bool {
        self.is_found_in_tests(id) && !self.injectable(id).is_some_and(|found| has_a_role(found.attribute))
    }

    /// The attributes as a definition. A service that the program passes in gets only their flags, scope and entries.
    pub fn attributes(&self, id: &Id) -> Option<Definition> {
        let Injectable { item, attribute, .. } = self.injectable(id)?;
        let written = |text: &syn::LitStr| self.written_in(item, text);
        let mut said = Definition::at(&self.index.origin(item));
        said.flags =
            Flags { public: attribute.public, shared: attribute.shared, eager: attribute.eager, ..Flags::default() };
        said.scope = attribute.scope.as_ref().map(written);
        said.entries = attribute.entries.iter().map(written).collect_vec();
        if self.registry.definitions[id].is_synthetic {
            return Some(said);
        }
        said.is_split = attribute.split.is_some();
        if self.is_bystander(id) {
            (said.flags.public, said.flags.eager, said.entries) = (None, None, Vec::new());
            return Some(said);
        }
        said.start = attribute.start.as_ref().map(written).map(Call::new);
        said.run = attribute.run.as_ref().map(written).map(Call::new);
        said.shutdown = attribute.shutdown.as_ref().map(written).map(Call::new);
        said.settings = attribute.settings.as_ref().map(|settings| self.sources(item, settings));
        said.tags = attribute.tags.iter().map(|tag| self.tag(item, tag)).collect_vec();
        if let Some(decorated) = &attribute.decorates {
            let priority = attribute.decoration_priority.as_ref().and_then(|number| number.base10_parse().ok());
            said.decoration = Some(Decoration {
                target: self.id_in_attribute(item, decorated),
                inner_name: None,
                priority: priority.unwrap_or(0),
                if_absent: IfAbsent::Fail,
            });
        }
        Some(said)
    }

    /// For each trait in `provides`, its id and the alias that would bind it to this service.
    pub fn provided(&self, id: &Id) -> Vec<(String, Alias)> {
        let Some(Injectable { item, attribute, .. }) = self.injectable(id) else { return Vec::new() };
        let mut aliases = Vec::new();
        for written in &attribute.provides {
            let origin = self.index.origin_in(item, written.span());
            let mut provided = self.index.scope_of(item).ty(written);
            if let Ty::Impl(bounds) = &mut provided {
                bounds.truncate(1);
            }
            aliases.push((self.index.show(&provided), Alias::new(&origin, Written::new(id, &origin))));
        }
        aliases
    }

    fn sources(&self, item: ItemId, attribute: &SettingsAttribute) -> SettingsSources {
        let mut sources = SettingsSources::at(&self.index.origin_in(item, attribute.span));
        let text = |text: &syn::LitStr| Value::of_text(self.written_in(item, text));
        for (paths, is_optional) in [(&attribute.files, false), (&attribute.optional_files, true)] {
            sources.files.push_all(paths.iter().flatten().map(|path| (text(path), is_optional)));
        }
        sources.env_prefix = attribute.env_prefix.as_ref().map(text);
        sources
    }

    fn tag(&self, item: ItemId, tag: &TagAttribute) -> Tag {
        let mut attributes = Vec::new();
        for (key, value, span) in &tag.attributes {
            let kind = match value {
                TagValue::Bool(flag) => Kind::Bool(*flag),
                TagValue::Int(number) => Kind::Int(*number),
                TagValue::Float(number) => Kind::Float(*number),
                TagValue::Text(text) => Kind::Text(text.as_str().into()),
            };
            attributes.push((key.to_string(), Value::new(kind, &self.index.origin_in(item, *span))));
        }
        Tag { name: self.written_in(item, &tag.name), attributes }
    }

    fn written_in(&self, item: ItemId, text: &syn::LitStr) -> Written {
        Written::new(text.value(), &self.index.origin_in(item, text.span()))
    }
}
