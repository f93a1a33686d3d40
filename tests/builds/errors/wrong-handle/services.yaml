services:
  remote: { class: crate::Link, constructor: remote }
  above: { class: crate::Link, arguments: ['@remote'] }
  waits: { class: crate::Link, constructor: later, public: true, arguments: ['@above'] }
  heavy: { class: crate::Link, constructor: last, lazy: true }
  hasty: { class: crate::Link, public: true, arguments: ['@heavy'] }
  fresh: { class: crate::Link, constructor: last, shared: false }
  once: { class: crate::Link, constructor: later, public: true, arguments: ['@fresh'] }
