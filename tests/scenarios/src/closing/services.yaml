services:
  found: { resource: mod.rs }
  pool: { class: crate::closing::Pool, autowire: true, eager: true, calls: [migrate: ['%env(FAULT)%']], shutdown: close }
  sibling: { class: crate::closing::Sibling, eager: true, arguments: ['%env(FAULT)%'] }
