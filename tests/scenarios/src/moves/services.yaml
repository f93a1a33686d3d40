services:
  _defaults: { autowire: true }
  found: { resource: mod.rs }
  crate::moves::Worker: { public: true }

  file: { factory: crate::moves::open, arguments: [data], split: true }
  crate::moves::Import: { public: true }
  crate::moves::Upload: { public: true }
  lock: { class: std::sync::Mutex, arguments: ['@crate::moves::Right'], public: true }
