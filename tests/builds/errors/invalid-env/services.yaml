services:
  smtp: { class: crate::mail::Smtp, public: true, arguments: ['%env(default:nope:HOST)%', '%env(itn:PORT)%'] }
