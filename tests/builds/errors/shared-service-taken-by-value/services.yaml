services:
  _defaults: { public: true, autowire: true }
  disk: { class: crate::Disk }
  crate::Owner: ~
  crate::Boxer: ~
