imports:
  - { resource: security.xml }

parameters:
  env(WEB_PROFILE): local

services:
  _defaults: { autowire: true, autoconfigure: true }

  app: { resource: ../src }

  settings:
    class: crate::settings::Settings
    settings: { optional_files: [web.toml, 'web.%env(WEB_PROFILE)%.toml'], env_prefix: WEB }

  sqlx::SqlitePool:
    factory: crate::articles::connect
    arguments: ['%setting(database_url)%']
    shutdown: close
    eager: true

  dyn crate::articles::Repository: { alias: crate::articles::SqliteRepository, public: true }

when@prod:
  services:
    crate::articles::CachingRepository:
      decorates: dyn crate::articles::Repository
      autowire: true
      arguments: { $lifetime: 5m }
