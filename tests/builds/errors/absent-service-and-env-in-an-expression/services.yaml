services:
  a: { class: crate::Wrap, public: true, arguments: ['@?absent'] }
  b: { class: crate::Smtp, public: true, arguments: ['@=env("HOST").trim()', 25] }
