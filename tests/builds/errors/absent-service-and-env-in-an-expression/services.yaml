services:
  a: { class: crate::Newsletter, public: true, arguments: ['@?absent'] }
  b: { class: crate::mail::Smtp, public: true, arguments: ['@=env("HOST").trim()', 25] }
