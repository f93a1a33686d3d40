parameters:
  http.timeout: 5s
  http.agent: shop/1.0

services:
  _defaults: { autowire: true }
  app: { resource: ../src }

  # A builder as a service of its own, which the factory consumes.
  pool.options:
    class: sqlx::sqlite::SqlitePoolOptions
    calls:
      - [max_connections, [!const crate::CONNECTIONS]]
  # `Titles` spells this type in another way.
  pool:
    class: sqlx::SqlitePool
    factory: ['@pool.options', connect]
    arguments: { $url: '%env(DATABASE_URL)%' }
    shutdown: close
    eager: true
    public: true

  # A builder chain within one definition.
  reqwest::Client:
    factory: reqwest::Client::builder
    calls:
      - [no_proxy]
      - [timeout, ['%http.timeout%']]
      - [user_agent, ['%http.agent%']]
      - [redirect, ['@=reqwest::redirect::Policy::limited(2)']]
      - [build]

  catalogue.url:
    factory: reqwest::Url::parse
    arguments: ['%env(CATALOGUE_URL)%']
    eager: true

  crate::Importer:
    public: true
    arguments: { $method: !const reqwest::Method::GET }
