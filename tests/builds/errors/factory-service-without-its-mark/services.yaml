services:
  smtp: { class: crate::Smtp, arguments: [localhost, 25] }
  a: { class: crate::Smtp, public: true, factory: [smtp, copy] }
  b: { class: crate::Smtp, public: true, factory: 'smtp:copy' }
