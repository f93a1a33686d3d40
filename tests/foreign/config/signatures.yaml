# The same services, each function described by hand. A written `signature` wins over the index.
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
      - { method: max_connections, signature: 'fn(self, max: u32) -> Self', arguments: [!const crate::CONNECTIONS] }
  pool:
    class: sqlx::SqlitePool
    factory: ['@pool.options', connect]
    signature: 'async fn(self, url: &str) -> Result<Self, sqlx::Error>'
    arguments: ['%env(DATABASE_URL)%']
    shutdown: { method: close, signature: 'async fn(&self)' }
    eager: true
    public: true
  # Another spelling of the same type.
  sqlx::Pool<sqlx::Sqlite>: '@pool'

  # A builder chain within one definition.
  reqwest::Client:
    factory: reqwest::Client::builder
    signature: 'fn() -> reqwest::ClientBuilder'
    calls:
      - { method: no_proxy, signature: 'fn(self) -> Self' }
      - { method: timeout, signature: 'fn(self, timeout: Duration) -> Self', arguments: ['%http.timeout%'] }
      - { method: user_agent, signature: 'fn(self, value: &str) -> Self', arguments: ['%http.agent%'] }
      - method: redirect
        signature: 'fn(self, policy: reqwest::redirect::Policy) -> Self'
        arguments: ['@=reqwest::redirect::Policy::limited(2)']
      - { method: build, signature: 'fn(self) -> reqwest::Result<reqwest::Client>' }

  catalogue.url:
    factory: reqwest::Url::parse
    signature: 'fn(text: &str) -> Result<Self, Box<dyn std::error::Error>>'
    arguments: ['%env(CATALOGUE_URL)%']
    eager: true

  crate::Importer:
    public: true
    arguments: { $method: !const reqwest::Method::GET }
