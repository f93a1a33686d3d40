services:
  job: { class: crate::scope_cycles::Job, abstract: true }
  holder: { class: crate::scope_cycles::Holder, abstract: true, public: true }
  audit: { class: crate::scope_cycles::Audit, abstract: true, eager: true }

  lazy: { parent: holder, arguments: ['@a'] }
  a: { parent: job, scope: a }
  a.audit: { parent: audit, scope: a, arguments: ['@lazy'] }

  eager: { parent: holder, eager: true, arguments: ['@b'] }
  b: { parent: job, scope: b }
  b.audit: { parent: audit, scope: b, arguments: ['@eager'] }

  fresh: { parent: holder, shared: false, arguments: ['@c'] }
  c: { parent: job, scope: c }
  c.audit: { parent: audit, scope: c, arguments: ['@fresh'] }

  inside: { parent: holder, scope: d, eager: true, arguments: ['@d'] }
  d: { parent: job, scope: d }

  harmless: { parent: holder, arguments: ['@e'] }
  e: { parent: job, scope: e }
  e.audit: { parent: audit, scope: e, constructor: later, arguments: ['@harmless'] }
