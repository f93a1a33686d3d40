services:
  smtp: { class: crate::mail::Smtp, arguments: [localhost, 25] }
  a: { class: crate::mail::Smtp, public: true, factory: [smtp, copy] }
  b: { class: crate::mail::Smtp, public: true, factory: 'smtp:copy' }
