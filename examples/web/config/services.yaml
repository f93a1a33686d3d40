imports:
  - { resource: security.xml }

parameters:
  env(LISTEN): 127.0.0.1:8000
  env(DATABASE_URL): 'sqlite::memory:'

services:
  _defaults: { autowire: true, autoconfigure: true }

  app: { resource: ../src }

  sqlx::SqlitePool:
    factory: crate::articles::connect
    arguments: ['%env(DATABASE_URL)%']
    shutdown: close
    eager: true

  # Public, so that a plain axum handler can take it with `Inject`.
  dyn crate::articles::Repository: { alias: crate::articles::SqliteRepository, public: true }

when@prod:
  services:
    crate::articles::CachingRepository:
      decorates: dyn crate::articles::Repository
      autowire: true
      arguments: { $lifetime: 5m }
