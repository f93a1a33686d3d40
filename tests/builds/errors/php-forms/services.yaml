services:
  logger: { factory: crate::open_logger, public: true, arguments: [!php/const PHP_EOL] }
  link: { class: crate::Link, public: true, arguments: ['@service_container'] }
