services:
  smtp: { class: crate::Smtp, arguments: [localhost, 25] }
  a: { parent: smtp, public: true, arguments: { 1: 26 } }
