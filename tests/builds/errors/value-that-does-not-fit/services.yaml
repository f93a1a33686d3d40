parameters:
  port: twenty-five
services:
  smtp:
    class: crate::mail::Smtp
    public: true
    arguments: [[a, b], '%port%']
    calls:
      - set_timeout: [30]
