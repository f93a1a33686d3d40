services:
  _defaults: { autowire: true }
  app: { resource: ../src }
  first: { class: crate::Worker, public: true }
  second: { class: crate::Worker, public: true }
