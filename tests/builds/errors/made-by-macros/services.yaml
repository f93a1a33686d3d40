services:
  _instanceof: { crate::Check: { tags: [check] } }
  app: { resource: ../src }
  crate::Disk: ~
  crate::Counter: { public: true }
