services:
  last: { class: crate::Link, constructor: last }
  first: { class: crate::Link, public: true, arguments: ['@!last'] }
