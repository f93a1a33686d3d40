services:
  pool:
    class: sqlx::SqlitePool
    public: true
    factory: sqlx::SqlitePool::connect
    arguments: ['sqlite::memory:']
    shutdown: close
  broken: { class: sqlx::SqlitePool, public: true, signature: 'fn(url &str) -> Self' }
