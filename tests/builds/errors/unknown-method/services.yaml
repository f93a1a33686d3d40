services:
  smtp:
    class: crate::mail::Smtp
    public: true
    arguments: [localhost, 25]
    calls:
      - set_timout: [30s]
  link: { class: crate::Link, public: true, constructor: lats }
  logger: { factory: crate::open_loger, public: true }
