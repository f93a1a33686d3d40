services:
  _defaults: { autowire: true }
  _instanceof:
    crate::decorators::Text: { tags: [text] }
  found: { resource: mod.rs }

  plain: { class: crate::decorators::Plain, arguments: [plain] }
  dyn crate::decorators::Text: { alias: plain, public: true }
  outer: { class: crate::decorators::Shared, decorates: dyn crate::decorators::Text, decoration_priority: -1, arguments: { $mark: outer } }
  inner: { class: crate::decorators::Shared, decorates: dyn crate::decorators::Text, decoration_priority: 5, arguments: { $mark: inner } }

  owned: { class: crate::decorators::Plain, public: true, arguments: [owned], tags: [{ name: text, priority: 1, key: first }] }
  boxed: { class: crate::decorators::Boxed, decorates: owned }
  generic: { class: crate::decorators::Generic<crate::decorators::Boxed>, decorates: owned, decoration_priority: -1 }

  reader:
    class: crate::decorators::Reader
    public: true
    arguments: { $direct: '@plain', $all: !tagged_iterator { tag: text, index_by: key } }
