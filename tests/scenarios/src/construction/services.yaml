services:
  _defaults: { public: true }

  by_new: { class: crate::construction::Both }
  by_default: { class: crate::construction::Defaulted }
  by_unit: { class: crate::construction::Unit }
  by_name: { class: crate::construction::Both, constructor: other }
  by_trait: { class: crate::construction::Both, constructor: from, arguments: [7] }
  by_function: { factory: crate::construction::make, arguments: [4] }
  by_path: { factory: crate::construction::Both::other }
  by_service: { factory: ['@maker', make], arguments: [5] }
  by_trait_method: { factory: ['@dyn crate::construction::Make', make], arguments: [6] }
  in_arc: { factory: crate::construction::make_shared, calls: [[touch]] }
  in_box: { factory: crate::construction::make_boxed }
  opaque: { factory: crate::construction::make_opaque }
  generic: { class: 'crate::construction::Pair<u8, String>', arguments: [1, one] }
  generic_function: { factory: 'crate::construction::zero::<u16>' }

  maker: { class: crate::construction::Maker, public: false }
  dyn crate::construction::Make: { alias: maker, public: false }

  configured:
    class: crate::construction::Settings
    autowire: true
    calls:
      - push: [mutable]
      - with: [by value]
      - note: []
      - chained: [chained]
      - attach: []
      - describe: []

  builder: { class: crate::construction::Builder, public: false, calls: [size: [3]] }
  from_builder: { factory: ['@builder', build] }
  from_chain:
    class: crate::construction::Both
    factory: crate::construction::Both::builder
    calls: [size: [8], build: []]

  fresh: { class: crate::construction::Both, shared: false }
  type: { class: crate::construction::Unit }
  app.2nd-mailer: { alias: by_new }
