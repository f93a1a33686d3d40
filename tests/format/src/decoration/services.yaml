services:
  wrap: { class: crate::decoration::Wrap, abstract: true }

  layered: { class: crate::Word, public: true, arguments: [core] }
  by_id: { parent: wrap, decorates: layered, arguments: [by_id, '@by_id.inner'] }
  near: { parent: wrap, decorates: layered, decoration_priority: 5, arguments: [near, '@.inner'] }
  renamed: { parent: wrap, decorates: layered, decoration_inner_name: former, arguments: [renamed, '@former'] }

  alone: { parent: wrap, public: true, decorates: absent, decoration_on_invalid: null, arguments: [alone, '@.inner'] }
  skipped: { parent: wrap, public: true, decorates: also_absent, decoration_on_invalid: ignore }

  stacked:
    public: true
    stack:
      - { class: crate::decoration::Wrap, arguments: [outer, '@.inner'] }
      - { class: crate::decoration::Loud, autowire: true }
      - crate::decoration::Wrap: [inner, '@.inner']
      - crate::Word: [core]

  template: { parent: wrap, abstract: true, arguments: [template, '@.inner'] }
  dyn crate::decoration::Show:
    public: true
    stack: [alias: template, parent: stacked]
