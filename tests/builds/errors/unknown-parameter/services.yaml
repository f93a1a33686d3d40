parameters:
  mail.host: localhost
services:
  smtp:
    class: crate::mail::Smtp
    public: true
    arguments: ['smtp.%mail.hots%.test', 25]
