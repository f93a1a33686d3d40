services:
  twins: { factory: crate::pools, split: true }
  crate::App: { autowire: true, public: true }
