services:
  sight: { resource: . }

  ring: { class: 'crate::sight::Ring<4>' }
  crate::sight::Counter: { public: true }
  crate::sight::Buffer: { autowire: true, arguments: { $size: 3 }, public: true }
  crate::sight::Log: { public: true, eager: true, shutdown: flush }
  crate::sight::Label: { public: true, arguments: [first, second] }

  lock: { class: 'std::sync::Mutex<u8>', arguments: [5], public: true }
  names: { class: 'std::sync::RwLock<Vec<String>>', arguments: [[a, b]], public: true }
  hits: { class: std::sync::atomic::AtomicU64, arguments: [9], public: true }
  permits: { class: tokio::sync::Semaphore, arguments: { $permits: 3 }, public: true }
