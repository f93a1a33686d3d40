services:
  smtp: { class: crate::mail::Smtp, arguments: [localhost, 25] }
  wrap: { class: crate::Newsletter, decorates: smtp, arguments: ['@smtp'] }
  a: { class: crate::Newsletter, public: true, arguments: ['@smtp'] }
  b: { class: crate::Link, public: true, constructor: last }
  c: { class: crate::Link, decorates: b, arguments: ['@b'] }
  d: { class: crate::Link, public: true, constructor: last }
  e: { class: crate::Link, decorates: d, arguments: ['@d.inner'] }
  sendmail: { class: crate::mail::Sendmail, public: true }
