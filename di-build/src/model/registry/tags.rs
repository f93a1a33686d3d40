//! Which services have which tags.

use di_source::{CollectVec, KeySet, OrderBy};

use super::Registry;
use crate::model::definition::{Definition, Tag, Tagged};
use crate::model::parameters::Resolver;
use crate::model::text::Id;

impl Registry {
    /// Each use of a tag, highest priority first and otherwise in the order of definition.
    pub fn tagged(&self, name: &str) -> Vec<Tagged> {
        let mut found = self.tag_uses(&|tag| tag.name() == name);
        found.order_by(|tagged| std::cmp::Reverse(tagged.priority()));
        found
    }

    /// Each use of these tags, in the order of definition.
    pub fn tag_uses(&self, is_wanted: &dyn Fn(&Tag) -> bool) -> Vec<Tagged> {
        let mut resolver = self.resolver();
        let replaced: KeySet<&Id> = self.definitions.values().filter_map(Definition::moved_from).collect();
        let mut found = Vec::new();
        for (id, definition) in self.concrete() {
            let decorated = definition.placement.decorates.as_ref().filter(|id| replaced.contains(id));
            let stands_for = decorated.unwrap_or(definition.written_id(id));
            for tag in definition.tags.iter().filter(|tag| is_wanted(tag)) {
                found.push(tagged(id, definition.taken_from(tag).unwrap_or(stands_for), tag, &mut resolver));
            }
        }
        found
    }

    /// Each use of a tag as it was before any decoration.
    pub fn written_tag_uses(&self) -> Vec<Tagged> {
        let mut resolver = self.resolver();
        let mut concrete = self.concrete();
        concrete.order_by(|(_, definition)| definition.placement.written_position.unwrap_or(usize::MAX));
        let mut found = Vec::new();
        for (id, definition) in concrete {
            let id = definition.written_id(id);
            for tag in definition.written_tags() {
                found.push(tagged(id, id, tag, &mut resolver));
            }
        }
        found
    }

    fn concrete(&self) -> Vec<(&Id, &Definition)> {
        self.definitions.iter().filter(|(_, definition)| !definition.is_abstract).collect_vec()
    }
}

fn tagged(id: &Id, stands_for: &Id, tag: &Tag, resolver: &mut Resolver<'_>) -> Tagged {
    let mut tag = tag.clone();
    for (_, value) in &mut tag.attributes {
        resolver.resolve(value);
    }
    Tagged { id: id.clone(), stands_for: stands_for.clone(), tag, faults: resolver.faults.clone() }
}
