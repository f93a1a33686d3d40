services:
  _defaults: { autowire: true }
  found: { resource: mod.rs }
  user: { class: crate::scopes::User, synthetic: true, scope: request, public: true }
  settings: { class: crate::scopes::Settings, synthetic: true }
  transaction: { factory: ['@crate::scopes::Database', begin], scope: request, public: true, shutdown: finish }
  log: { class: crate::scopes::Log, scope: job, eager: true, shutdown: close }
