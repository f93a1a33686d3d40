services:
  app: { resource: src }
  stop: { alias: di_core::Stop, public: true }
