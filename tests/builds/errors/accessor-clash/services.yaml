services:
  _defaults: { public: true }
  app.logger: { class: crate::Logger }
  app_logger: { class: crate::Logger }
  clone: { class: crate::Logger }
  self: { class: crate::Logger }
