services:
  crate::Api: { public: true }
