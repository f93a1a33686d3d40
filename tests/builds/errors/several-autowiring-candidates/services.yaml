services:
  _defaults: { autowire: true }
  smtp: { class: crate::mail::Smtp, arguments: [localhost, 25] }
  sendmail: { class: crate::mail::Sendmail }
  newsletter: { class: crate::Newsletter, public: true }
