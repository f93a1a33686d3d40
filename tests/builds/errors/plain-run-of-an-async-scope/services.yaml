services:
  crate::Job: { scope: job, shutdown: close }
  crate::Runner: { autowire: true, public: true }
