services:
  fresh: { class: crate::Link, constructor: last, shared: false, eager: true }
  worker: { class: crate::Link, constructor: last, start: set_next }
