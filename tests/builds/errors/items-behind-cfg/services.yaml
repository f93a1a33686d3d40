services:
  _defaults: { public: true }
  redis: { class: crate::Redis }
  made: { class: crate::Made }
