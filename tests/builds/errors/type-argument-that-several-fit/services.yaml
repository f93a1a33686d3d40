services:
  _defaults: { autowire: true }
  app: { resource: ../src }
  impl crate::Mailer: '@crate::Sqlite'
