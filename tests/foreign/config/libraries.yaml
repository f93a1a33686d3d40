services:
  pool: { class: sqlx::SqlitePool, constructor: connect, arguments: ['sqlite::memory:'], public: true }
  redis: { class: redis::Client, constructor: open, arguments: ['redis://127.0.0.1:1/3'], public: true }
  prices:
    class: 'moka::sync::Cache<String, u32>'
    factory: 'moka::sync::Cache::<String, u32>::builder'
    calls: [[max_capacity, [100]], [time_to_live, [90s]], [build]]
    public: true
  stock: { class: 'moka::sync::Cache<u8, u8>', arguments: { $max_capacity: 7 }, public: true }
  permits: { class: tokio::sync::Semaphore, arguments: [3], public: true }
  listener: { class: tokio::net::TcpListener, constructor: bind, arguments: ['127.0.0.1:0'], public: true }
