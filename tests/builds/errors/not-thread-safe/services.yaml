services:
  _defaults: { public: true }
  app: { resource: ../src }
