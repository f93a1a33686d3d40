services:
  tally: { class: crate::entries::Tally, public: true }
  adder: { class: crate::entries::Adder, abstract: true, arguments: ['@tally'], run: add }

  own: { parent: adder, arguments: [1], public: true, entry: entries_yaml }
  both: { parent: adder, arguments: [2], entry: [other, entries_yaml] }
  common: { parent: adder, arguments: [4], run: { method: add, signature: 'fn(&self)' } }
  needed: { parent: adder, arguments: [8], public: true, start: add, entry: other }
  user: { class: crate::entries::Adder, constructor: around, arguments: ['@needed'], eager: true }

  foreign: { parent: adder, arguments: ['%env(NEVER_SET)%'], public: true, start: add, entry: other }
  foreign.alias: { alias: foreign, public: true }
  wrapped: { parent: adder, arguments: [16], public: true, entry: other }
  wrapper: { class: crate::entries::Adder, constructor: around, arguments: ['@.inner'], decorates: wrapped }
