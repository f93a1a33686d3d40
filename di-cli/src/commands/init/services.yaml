
parameters:
  # sender: news@example.test

services:
  _defaults: { autowire: true, autoconfigure: true }

  # Every #[derive(Injectable)] type is a service.
  app: { resource: RESOURCE }

  # Any other type needs a definition. This one calls Smtp::new(host, port).
  # smtp:
  #   class: crate::Smtp
  #   arguments: { $host: '%env(SMTP_HOST)%', $port: 25 }
