services:
  smtp:
    class: crate::mail::Smtp
    public: true
    arguments: { $host: localhost, $port: 70000 }
