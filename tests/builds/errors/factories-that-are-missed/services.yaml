services:
  _defaults: { autowire: true }
  app: { resource: ../src }
