services:
  _defaults:
    public: true
    bind: { $host: bound, u16 $port: 99 }

  hello: { class: crate::Word, arguments: [hello] }
  maker: { class: crate::definitions::Maker, arguments: [maker] }

  base: { class: crate::definitions::Client, abstract: true, arguments: [parent], calls: [note: [parent]] }
  appending: { parent: base, arguments: [1], calls: [note: [child]] }
  replacing: { parent: base, arguments: { index_0: child, $port: 2 } }

  unfinished: { class: crate::Word, abstract: true, arguments: [!abstract set by a child] }
  completed_by_child: { parent: unfinished, arguments: { index_0: from a child } }
  completed_by_pass: { class: crate::Word, arguments: [!abstract set by a pass] }

  named: { class: crate::definitions::Client, arguments: { $port: 3, $host: named } }
  indexed: { class: crate::definitions::Client, arguments: { 1: 4, 0: indexed } }
  typed: { class: crate::definitions::Client, constructor: labelled, arguments: { crate::Word: '@hello' } }
  bound: { class: crate::definitions::Client }
  bound_itself: { class: crate::definitions::Client, bind: { u16 $port: 5 } }
  computed:
    class: crate::definitions::Client
    arguments: ['@=service("hello").0.to_uppercase()', !const crate::definitions::DEFAULT_PORT]

  configured:
    class: crate::definitions::Client
    configurator: crate::definitions::summarize
    calls: [note: [call]]
    properties: { port: 6, label: '@hello', log: [property] }
  reset: { class: crate::definitions::Client, configurator: [crate::definitions::Client, reset] }
  signed: { class: crate::definitions::Client, configurator: ['@maker', sign] }

  called:
    class: crate::definitions::Client
    calls:
      - [mark]
      - [note, [list]]
      - { method: note, arguments: [map] }
      - [with_port, [7], true]
      - note: [short]
      - with_port: !returns_clone [8]
      - note: { $text: named }
      - { method: with_port, arguments: [9], returns_clone: true }

  by_function: { factory: crate::definitions::connect, arguments: [1] }
  by_type: { factory: [crate::definitions::Client, local], arguments: [2] }
  by_own_type: { class: crate::definitions::Client, factory: [null, local], arguments: [3] }
  by_constructor: { class: crate::definitions::Client, constructor: local, arguments: [4] }
  by_service: { factory: ['@maker', make], arguments: [5] }
  by_inline: { factory: [!service { class: crate::definitions::Maker, arguments: [inline] }, make], arguments: [6] }

  optional:
    class: crate::definitions::Client
    constructor: labelled
    arguments: ['@?absent']
    calls:
      - note_word: ['@?absent']
      - note_word: ['@?hello']
      - note_words: [['@hello', '@?absent', '@?hello']]

  with_inline:
    class: crate::definitions::Client
    constructor: labelled
    arguments: [!service { class: crate::Word, arguments: [inline] }]

  late: { class: crate::Word, lazy: true, arguments: [late] }
  patient: { class: crate::definitions::Patient, arguments: ['@late'] }
  old: { class: crate::Word, arguments: [old], deprecated: { package: shop, version: 2.0 } }
