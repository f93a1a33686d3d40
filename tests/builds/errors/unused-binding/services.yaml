services:
  _defaults:
    bind: { $host: localhost, $prot: 25 }
  smtp: { class: crate::mail::Smtp, public: true, arguments: { $port: 25 } }
