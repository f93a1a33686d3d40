imports:
  - { resource: more.yaml }
services:
  _instanceof:
    crate::Handler: { tags: [handler] }
  app: { resource: ../src }
