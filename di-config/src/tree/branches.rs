//! The nodes that hold other nodes.

use di_source::KeyMap;

use super::shape::{Choice, Keyed, List, Map};
use super::spec::{Absent, Collection, ExtraKeys, Rewrite, Section, Shape, Spec, Variant};
use crate::value::TreeValue;
use crate::{Node, Value};

impl Node {
    /// A map with known children. Layers merge key by key.
    pub fn map() -> Node<Map> {
        Node::of(Shape::Section(Section::default()))
    }

    /// A list of like items, empty by default. A later layer appends to it.
    pub fn list<S>(item: Node<S>) -> Node<List> {
        Node::of(collection(item.spec, false))
    }

    /// Like items under keys of the user's choice, empty by default. Layers merge key by key.
    pub fn keyed<S>(item: Node<S>) -> Node<Keyed> {
        Node::of(collection(item.spec, true))
    }

    /// One of several names, some of which take settings: `memory`, or `redis: { url: … }`.
    ///
    /// A later layer merges into the same name, and replaces another.
    pub fn choice() -> Node<Choice> {
        Node::of(Shape::Choice(KeyMap::new()))
    }
}

fn collection(item: Spec, is_keyed: bool) -> Shape {
    Shape::Collection(Box::new(Collection { item, is_keyed, key_attribute: None }))
}

impl Node<Map> {
    /// Adds a child, or replaces the one of that name.
    pub fn child<S>(self, name: impl Into<String>, node: Node<S>) -> Self {
        self.with_section(|section| drop(section.children.insert(name.into(), node.spec)))
    }

    /// When no layer sets the map, it holds its children's defaults. Otherwise it would be left out.
    pub fn add_defaults(self) -> Self {
        self.with(|spec| spec.absent = Absent::ChildDefaults)
    }

    /// Adds a child `enabled`, which is off until a layer sets the map to `true`, null or any settings.
    pub fn can_be_enabled(self) -> Self {
        self.switch(false).with(|spec| spec.rewrites.push(Rewrite::Enable))
    }

    /// Adds a child `enabled`, which is on until a layer sets the map, or that child, to `false`.
    pub fn can_be_disabled(self) -> Self {
        self.switch(true)
    }

    /// Unknown keys are dropped, not refused.
    pub fn ignore_extra_keys(self) -> Self {
        self.with_section(|section| section.extra_keys = ExtraKeys::Ignore)
    }

    /// Unknown keys are kept as they are, not refused.
    pub fn keep_extra_keys(self) -> Self {
        self.with_section(|section| section.extra_keys = ExtraKeys::Keep)
    }

    /// Text in place of the map sets this one child: `db: pg://…` for `db: { url: pg://… }`.
    pub fn shorthand(self, child: impl Into<String>) -> Self {
        self.with(|spec| spec.rewrites.push(Rewrite::Shorthand(child.into())))
    }

    fn switch(self, default: bool) -> Self {
        let enabled = |flag: bool| Value::map([("enabled", flag)]);
        let child = Node::boolean().with(|spec| spec.absent = Absent::Default(default.into()));
        let switch = self.null_like(enabled(true)).true_like(enabled(true)).false_like(enabled(false));
        switch.add_defaults().child("enabled", child)
    }

    fn with_section(mut self, change: impl FnOnce(&mut Section)) -> Self {
        if let Shape::Section(section) = &mut self.spec.shape {
            change(section);
        }
        self
    }
}

impl Node<Keyed> {
    /// The entries may also be a list in which each has its key under this name, as XML needs.
    pub fn key_attribute(self, name: impl Into<String>) -> Self {
        self.with(|spec| spec.set_key_attribute(name.into()))
    }
}

impl Spec {
    pub fn set_key_attribute(&mut self, name: String) {
        if let Shape::Collection(collection) = &mut self.shape {
            collection.key_attribute = Some(name);
        }
    }
}

impl Node<Choice> {
    /// Adds a name that takes no settings.
    pub fn name(self, name: impl Into<String>) -> Self {
        self.with_variant(name.into(), Variant { info: None, content: None })
    }

    /// Adds a name with its settings.
    pub fn name_with<S>(self, name: impl Into<String>, content: Node<S>) -> Self {
        self.with_variant(name.into(), Variant { info: None, content: Some(content.spec) })
    }

    pub(crate) fn with_variant(mut self, name: String, variant: Variant) -> Self {
        if let Shape::Choice(variants) = &mut self.spec.shape {
            variants.insert(name, variant);
        }
        self
    }
}

macro_rules! collection_options {
    ($($shape:ident)*) => {$(
        impl Node<$shape> {
            /// If a layer sets it, it must end up with an item.
            pub fn not_empty(self) -> Self {
                self.with(|spec| spec.is_not_empty = true)
            }

            /// A scalar stands for a list of that one item.
            pub fn cast_to_list(self) -> Self {
                self.with(|spec| spec.rewrites.push(Rewrite::WrapInList))
            }
        }
    )*};
}

collection_options!(List Keyed);

macro_rules! branch_options {
    ($($shape:ident)*) => {$(
        impl Node<$shape> {
            /// `false` removes it, with all that earlier layers put in.
            pub fn can_be_unset(self) -> Self {
                self.with(|spec| spec.can_be_unset = true)
            }

            /// A later layer replaces it whole.
            pub fn no_deep_merge(self) -> Self {
                self.with(|spec| spec.merging.no_deep_merge = true)
            }

            /// Only the first layer that sets it may add keys.
            pub fn no_new_keys(self) -> Self {
                self.with(|spec| spec.merging.no_new_keys = true)
            }

            /// Keys stay as written. Otherwise `max-size` is read as `max_size`.
            pub fn keep_dashes(self) -> Self {
                self.with(|spec| spec.keeps_dashes = true)
            }

            /// The key `singular`, which XML may repeat, gives the items of the key `plural`.
            pub fn singular(self, singular: impl Into<String>, plural: impl Into<String>) -> Self {
                self.with(|spec| spec.singulars.push((singular.into(), plural.into())))
            }

            /// Refuses what Symfony takes because PHP has one array type: keys in a list, a list without keys for a
            /// map, and `true` for an empty one. The derive's nodes are strict.
            pub fn strict(self) -> Self {
                self.with(|spec| {
                    spec.is_strict = true;
                    spec.equivalents[1].take_if(|value| value.leaves().is_empty());
                })
            }
        }
    )*};
}

branch_options!(Map List Keyed);
