services:
  smtp:
    class: crate::mail::Smtp
    public: true
    arguments: [localhost, 25, true]
  logger: { class: crate::Logger, public: true, arguments: [1] }
