services:
  logger:
    factory: crate::open_logger
    public: true
    arguments: [!const crate::Level::Verbos]
    properties: { verbos: true, lines: 3 }
