services:
  logger: { public: true }
  level: { class: crate::Level, public: true }
  crate::Mailer: { public: true }
