services:
  smtp:
    class: crate::mail::Smtp
    public: true
    arguments: { $hots: localhost, port: 25 }
