services:
  _defaults: { public: true }
  crate::Settings: { settings: { env_prefix: APP } }
  one: { class: crate::Store }
  misspelt: { class: crate::Store, select: '%setting(store)%', cases: { postgress: '@one' }, otherwise: '@one' }
  incomplete: { class: crate::Store, select: '%setting(store)%', cases: { postgres: '@one' } }
  list: { class: crate::Store, select: '%setting(hosts)%', cases: { a: '@one' } }
