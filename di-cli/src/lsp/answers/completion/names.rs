//! Completes the names of the container: ids, parameters, settings, variables and tags.

use std::collections::{HashMap, HashSet};

use di_build::__private::YAML_TAGS;

use super::{Icon, Item, Spot};
use crate::lsp::answers::view::{around, written};
use crate::syntax::{Kind, Language, Quoting, Slot, is_type};

impl Spot<'_> {
    /// Each id that can be referred to, with the type that it gives, if that is known.
    fn ids(&self) -> Vec<(&str, Option<&str>)> {
        let wiring = self.view.wiring;
        let classes: HashMap<&str, &str> =
            wiring.services().filter_map(|it| Some((it.id.as_str(), it.class.as_deref()?))).collect();
        let services = wiring.services().filter(|it| {
            !it.is_abstract
                && !it.inline
                && it.former_id.is_none()
                && (it.bundle.is_none() || it.public || is_type(&it.id))
        });
        let aliases = wiring.aliases().filter(|it| !it.is_inner && !it.id.starts_with("impl "));
        let mut ids: Vec<(&str, Option<&str>)> = services.map(|it| (it.id.as_str(), it.class.as_deref())).collect();
        ids.extend(
            aliases.map(|it| (it.id.as_str(), it.service.as_ref().and_then(|id| classes.get(id.as_str()).copied()))),
        );
        // And what has been typed since the last survey.
        let is_new = |id: &str| !classes.contains_key(wiring.stored(id));
        let written =
            self.view.files.iter().filter(|it| it.language != Language::Rust).flat_map(|file| file.outline().listed());
        ids.extend(written.filter(|it| is_new(&it.id)).map(|it| (it.id.as_str(), it.class.as_deref())));

        let own = around(self.file, self.mention).map(|it| it.definition.id.as_str());
        let mut seen = HashSet::new();
        ids.retain(|(id, _)| !id.is_empty() && !id.starts_with('.') && Some(*id) != own && seen.insert(*id));
        ids
    }

    /// Those whose type suits the slot, and the others. Each label starts with `sign`.
    pub(super) fn services(&self, slot: Option<&Slot>, sign: &str) -> [Vec<Item>; 2] {
        let (view, ids, defined) = (self.view, self.ids(), around(self.file, self.mention));
        let suits = slot.and_then(|Slot { call, key }| {
            let (function, owner) =
                (defined.and_then(|it| view.callee(it, call.as_ref())), defined.and_then(|it| view.class(it)));
            let (key, place) = (key.clone(), written(self.file, self.offset, ""));
            let types: Vec<String> = ids.iter().map(|(_, class)| class.unwrap_or_default().to_owned()).collect();
            view.indexes.ask(move |reader| reader.suits((&key, function.as_ref(), owner.as_ref()), &place, &types))
        });
        let [mut fitting, mut others] = [Vec::new(), Vec::new()];
        if self.file.language != Language::Rust
            && defined.is_some_and(|it| it.definition.decorates.is_some())
            && slot.is_some()
        {
            fitting.push(Item {
                detail: Some("the service that it decorates".to_owned()),
                ..Item::new(format!("{sign}.inner"), Icon::Reference)
            });
        }
        for (position, (id, class)) in ids.into_iter().enumerate() {
            let item = Item { detail: class.map(str::to_owned), ..Item::new(format!("{sign}{id}"), Icon::Reference) };
            if suits.as_ref().is_some_and(|suits| suits[position]) { fitting.push(item) } else { others.push(item) }
        }
        [fitting, others]
    }

    pub(super) fn parents(&self) -> Vec<Item> {
        let templates =
            self.view.wiring.services().filter(|it| it.is_abstract).map(|it| Item::new(&it.id, Icon::Reference));
        templates.chain(self.services(None, "").into_iter().flatten()).collect()
    }

    /// Where nothing says yet what kind of value it will be.
    pub(super) fn values(&self, slot: Option<&Slot>) -> Vec<Item> {
        let has_signs = matches!(self.file.language, Language::Yaml | Language::Json);
        let [fitting, others] = if has_signs { self.services(slot, "@") } else { Default::default() };
        let enclosed = |start: &str, end: &str, items: Vec<Item>| -> Vec<Item> {
            items
                .into_iter()
                .filter(|it| !it.is_raw)
                .map(|it| Item { label: format!("{start}{}{end}", it.label), ..it })
                .collect()
        };
        let (parameters, settings) =
            (enclosed("%", "%", self.declared_parameters("")), enclosed("%setting(", ")%", self.settings("")));
        let is_plain = matches!(self.mention.scalar.quoting, Quoting::Plain { .. });
        let tags = YAML_TAGS.iter().filter(|_| is_plain).map(|tag| Item::raw(format!("!{tag}"), Icon::Keyword));
        [fitting, parameters, settings, others].into_iter().flatten().chain(tags).collect()
    }

    fn declared_parameters(&self, missing: &'static str) -> Vec<Item> {
        let shown = self.view.shown_values();
        let found = self.view.wiring.parameters().map(|it| (&it.name, shown(it)));
        let written = self
            .view
            .mentions()
            .filter(|(_, it)| matches!(it.kind, Kind::ParameterName))
            .map(|(_, it)| (&it.text, None));
        let plain = found.chain(written).filter(|(name, _)| !name.contains('('));
        let mut items: Vec<Item> =
            plain.map(|(name, detail)| Item { detail, suffix: missing, ..Item::new(name, Icon::Variable) }).collect();
        items.sort_by_key(|item| item.label.starts_with("kernel."));
        items
    }

    pub(super) fn parameters(&self, missing: &'static str) -> Vec<Item> {
        let settings =
            self.settings(missing).into_iter().map(|it| Item { label: format!("setting({})", it.label), ..it });
        let variables =
            self.variables(missing).into_iter().map(|it| Item { label: format!("env({})", it.label), ..it });
        self.declared_parameters(missing).into_iter().chain(settings).chain(variables).collect()
    }

    pub(super) fn settings(&self, missing: &'static str) -> Vec<Item> {
        let settings = self.view.wiring.settings().into_iter();
        settings
            .map(|(path, node)| Item {
                detail: Some(node.ty.clone()),
                docs: node.doc.clone(),
                suffix: missing,
                ..Item::new(path, Icon::Property)
            })
            .collect()
    }

    /// Those that the wiring names. The environment itself is never looked at.
    pub(super) fn variables(&self, missing: &'static str) -> Vec<Item> {
        let used = self.view.wiring.services().flat_map(|it| &it.variables).map(|it| it.name.as_str());
        let with_defaults =
            self.view.wiring.parameters().filter_map(|it| it.name.strip_prefix("env(")?.strip_suffix(')'));
        used.chain(with_defaults).map(|name| Item { suffix: missing, ..Item::new(name, Icon::Constant) }).collect()
    }

    pub(super) fn tags(&self) -> Vec<Item> {
        let found =
            self.view.wiring.tags().map(|it| (&it.name, it.consumers.first().map(|it| format!("collected by {it}"))));
        let is_other = |(file, it): &(&crate::syntax::File, &crate::syntax::Mention)| {
            file.path != self.file.path || it.span.start != self.mention.span.start
        };
        let written = self
            .view
            .mentions()
            .filter(is_other)
            .filter(|(_, it)| matches!(it.kind, Kind::Tag { .. }))
            .map(|(_, it)| (&it.text, None));
        let mut items: Vec<Item> =
            found.chain(written).map(|(name, detail)| Item { detail, ..Item::new(name, Icon::EnumMember) }).collect();
        // The last survey has seen what is being typed as a tag of its own.
        let typed = self.mention.text.replace(crate::syntax::CURSOR, "");
        items.retain(|item| !item.label.is_empty() && (item.detail.is_some() || item.label != typed));
        items.sort_by_key(|item| item.detail.is_none());
        items
    }
}
