services:
  _defaults: { public: true }
  db: { class: crate::Db }
  bound: { class: crate::Handler<crate::Db> }
  inferred: { factory: crate::Handler::new }
  dyn crate::Fetch: '@db'
  part: { factory: ['@db', part] }
