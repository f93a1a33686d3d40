services:
  logger: { class: crate::Logger }
  dyn crate::Mailer: '@logger'
  newsletter: { class: crate::Newsletter, public: true, autowire: true }
