services:
  sendmail: { class: crate::mail::Sendmail }
  logger: { class: crate::Logger }
  dyn crate::Mailer:
    select: '%env(MAILER)%'
    cases: { local: '@sendmail', log: '@logger', none: ~ }
  newsletter: { class: crate::Newsletter, public: true, autowire: true }
