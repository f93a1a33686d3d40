parameters:
  sender: news@example.test

services:
  _defaults: { autowire: true, autoconfigure: true }
  _instanceof:
    crate::Filter: { tags: [filter] }

  app: { resource: ../src }           # every #[derive(Injectable)] type below src/

  smtp:
    class: crate::mail::Smtp          # a plain type: Smtp::new(host, port)
    arguments: { $host: '%env(SMTP_HOST)%', $port: 25 }
  dyn crate::mail::Mailer: '@smtp'

  crate::mail::Retrying:
    decorates: dyn crate::mail::Mailer
    arguments: { $attempts: 3 }       # the inner mailer is autowired

  newsletter: { alias: crate::Newsletter, public: true }
