services:
  _defaults: { autowire: true }
  app: { resource: ../src }
  impl crate::Queue: '@crate::Api'
  impl crate::ports::Queu: '@crate::Api'
  impl crate::ports::Queue $qeue: '@crate::Api'
