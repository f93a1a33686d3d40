services:
  link: { class: crate::Link, factory: crate::open_logger, public: true }
