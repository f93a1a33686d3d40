services:
  smtp: { class: crate::Smtp, arguments: [localhost, 25] }
  wrap: { class: crate::Wrap, decorates: smtp, arguments: ['@smtp'] }
  a: { class: crate::Wrap, public: true, arguments: ['@smtp'] }
  b: { class: crate::Smtp, public: true, arguments: [b, 1] }
  c: { factory: ['@b', copy], class: crate::Smtp, decorates: b }
  d: { class: crate::Smtp, public: true, arguments: [d, 1] }
  e: { class: crate::Wrap, decorates: d, arguments: ['@d.inner'] }
