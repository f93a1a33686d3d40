parameters:
  env(FORMAT_WORD): one

services:
  _instanceof:
    crate::collections::Marked: { tags: [marked] }
  found: { resource: '.', exclude: [excluded.rs] }

  a: { class: crate::Word, arguments: [A], tags: [{ name: word, key: first }] }
  b: { class: crate::Word, arguments: [B], tags: [word: { key: second, priority: 5 }] }
  c: { class: crate::Word, arguments: [C], tags: [word] }
  fresh: { class: crate::Word, shared: false, arguments: [fresh] }
  shared_locator: { tags: [container.service_locator], arguments: [{ z: '@c' }] }
  groups: { class: crate::collections::Groups, abstract: true, public: true }

  tagged:
    parent: groups
    properties:
      list: !tagged_iterator word
      map: !tagged_iterator { tag: word, index_by: key }
      locator: !tagged_locator { tag: word, index_by: key }
      marked: !tagged_iterator marked
  excluding:
    parent: groups
    properties:
      list: !tagged_iterator { tag: word, exclude: [a, b] }
      locator: !tagged_locator { tag: word, exclude: a }
  listed:
    parent: groups
    properties:
      list: !iterator ['@c', '@?absent', '@a']
      map: !iterator { x: '@b' }
      locator: !service_locator { y: '@a', gone: '@?absent' }
  sharing:
    parent: groups
    properties: { locator: '@shared_locator', lazy: !service_closure '@?absent' }
  closures:
    parent: groups
    properties: { lazy: !service_closure '@a', provider: '@>fresh' }

  plain: { class: crate::Word, arguments: [plain], tags: [tone: { key: old }] }
  louder: { class: crate::Word, decorates: plain, arguments: [louder], tags: [tone: { key: new }] }
  decorated:
    parent: groups
    properties:
      map: !tagged_iterator { tag: tone, index_by: key }
      locator: !tagged_locator { tag: tone, index_by: key }

  chosen: { public: true, select: '%env(FORMAT_WORD)%', cases: { one: '@a', two: '@b' } }
