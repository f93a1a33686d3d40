services:
  link: { class: crate::Link, synthetic: true }
  longer: { class: crate::Link, decorates: link, arguments: ['@.inner'] }
