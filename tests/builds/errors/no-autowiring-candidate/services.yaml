services:
  newsletter: { class: crate::Newsletter, public: true, autowire: true }
