parameters:
  env(DATABASE_URL): 'sqlite::memory:'
  env(LONGEST_TITLE): 40
  env(BANNED_WORDS): spam,scam

services:
  _defaults: { autowire: true }
  factories: { resource: ../src }

  crate::Console: { public: true }
  crate::Blog: { arguments: { $longest_title: '%env(LONGEST_TITLE)%' } }

  crate::Sqlite: ~
  crate::Measured: { decorates: impl crate::Repository }
  crate::Counters: ~
  crate::SystemClock: ~
  crate::BannedWords: ['%env(csv:BANNED_WORDS)%']
  crate::Outbox: ~
  crate::Postman: { eager: true, shutdown: deliver }
