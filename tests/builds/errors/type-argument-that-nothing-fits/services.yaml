services:
  _defaults: { autowire: true }
  app: { resource: ../src }
  crate::Blog: { public: true }
  crate::Wire: { public: true }
  crate::Ring: { public: true }
  written: { class: crate::Wire<crate::Sqlite>, public: true }
