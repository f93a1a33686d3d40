services:
  _defaults: { public: true }
  double: { class: crate::Double }
  real: { class: crate::Real }
  redis: { class: crate::Redis }
  made: { class: crate::Made }
