services:
  session: { class: crate::Link, constructor: last, scope: request }
  helper: { class: crate::Link, shared: false, arguments: ['@session'] }
  cache: { class: crate::Link, public: true, arguments: ['@helper'] }
