services:
  log: { class: crate::Logg }
  crate::Cart: { public: true }
