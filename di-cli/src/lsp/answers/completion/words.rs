//! Completes the format's own words, and the paths of files.

use di_build::__private::{YAML_TAGS, xml_vocabulary as xml};

use super::{Icon, Item, Spot};
use crate::lsp::answers::schema;
use crate::syntax::{Kind, Language, Span};

impl Spot<'_> {
    pub(super) fn words(&self) -> Option<Vec<Item>> {
        let words = |words: &[&str], icon| words.iter().map(|&word| Item::raw(word, icon)).collect::<Vec<_>>();
        let (wiring, mentions) = (self.view.wiring, &self.file.outline().mentions);
        Some(match &self.mention.kind {
            Kind::Key { path, map } => {
                let is_given = |name: &str| {
                    mentions
                        .iter()
                        .any(|it| it.text == name && matches!(it.kind, Kind::Key { map: other, .. } if other == *map))
                };
                let keys = schema::keys(wiring, path).into_iter().filter(|key| !is_given(key.name));
                let spelt = |name: &str| {
                    if self.file.language == Language::Xml { name.replace('_', "-") } else { name.to_owned() }
                };
                let mut items: Vec<Item> = keys
                    .map(|key| Item {
                        docs: key.description.map(str::to_owned),
                        ..Item::raw(spelt(key.name), Icon::Property)
                    })
                    .collect();
                items.sort_by_key(|item| !["class", "arguments", "services", "name"].contains(&item.label.as_str()));
                if path.is_empty() {
                    let mentioned = wiring.0.iter().flat_map(|it| &it.environments).map(String::as_str);
                    items.extend(
                        ["dev", "prod", "test"]
                            .into_iter()
                            .chain(mentioned)
                            .map(|name| Item::raw(format!("when@{name}"), Icon::Property)),
                    );
                }
                self.as_keys(items)
            }
            Kind::KeyAmong(keys) => self.as_keys(words(keys, Icon::Property)),
            Kind::Choice(path) => {
                schema::choices(wiring, path).into_iter().map(|it| Item::raw(it, Icon::Value)).collect()
            }
            Kind::YamlTag => words(YAML_TAGS, Icon::Keyword),
            Kind::Element { parent, .. } => {
                let bundles = wiring
                    .bundles()
                    .filter(|_| ["container", "when"].contains(&parent.as_str()))
                    .map(|it| it.key.as_str());
                words(&xml::children(parent).into_iter().chain(bundles).collect::<Vec<_>>(), Icon::Property)
            }
            Kind::Attribute { element, tag } => {
                let is_given = |name: &str| {
                    mentions.iter().any(|it| {
                        it.text == name && matches!(it.kind, Kind::Attribute { tag: other, .. } if other == *tag)
                    })
                };
                words(
                    &xml::attributes(element).into_iter().filter(|name| !is_given(name)).collect::<Vec<_>>(),
                    Icon::Property,
                )
            }
            Kind::AttributeValue(attribute) => words(&xml::values(attribute), Icon::Value),
            Kind::RustOption(options) => words(options, Icon::Property),
            _ => return None,
        })
    }

    /// The folders and service files beside what is typed so far.
    pub(super) fn imports(&self) -> Option<(Span, Vec<Item>)> {
        let whole = &self.mention.span;
        let start =
            self.file.text[whole.start..self.offset].rfind('/').map_or(whole.start, |slash| whole.start + slash + 1);
        let folder = self.file.path.parent()?.join(&self.file.text[whole.start..start]);
        let mut paths: Vec<_> = folder
            .read_dir()
            .ok()?
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| *path != self.file.path)
            .collect();
        paths.sort();
        let items =
            paths.iter().filter_map(|path| match path.file_name()?.to_str().filter(|name| !name.starts_with('.'))? {
                name if path.is_dir() => Some(Item { suffix: "/", ..Item::new(name, Icon::Folder) }),
                name => Language::of(path).is_of_service_files().then(|| Item::new(name, Icon::File)),
            });
        Some((start..whole.end, items.collect()))
    }
}
