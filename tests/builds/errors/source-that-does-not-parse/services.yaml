services:
  logger: { class: crate::Logger, public: true }
