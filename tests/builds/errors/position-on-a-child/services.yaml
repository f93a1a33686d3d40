services:
  smtp: { class: crate::mail::Smtp, arguments: [localhost, 25] }
  a: { parent: smtp, public: true, arguments: { 1: 26 } }
