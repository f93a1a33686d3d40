services:
  logger: { class: crate::Logger }
  newsletter:
    class: crate::Newsletter
    public: true
    arguments: ['@logger']
  link: { class: crate::Link, public: true, arguments: ['@logger'] }
