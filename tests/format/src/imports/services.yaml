imports:
  - parts/extra/*.{yaml,xml}
  - { resource: parts/folder/ }
  - { resource: parts/absent.yaml, ignore_errors: not_found }
  - { resource: parts/broken.yaml, ignore_errors: true }

parameters:
  host: db
  port: 5432
  scalars: ['%port%', 0.5, true, ~, 1.10]
  url: 'pg://%host%:%port%'
  nested: { '%host%': ['%port%', 80] }
  retry: &retry { tries: 3, pause: 5 }
  patient: { <<: *retry, pause: 60 }
  stage: unset

services:
  overridden: &word { class: crate::Word, public: true, arguments: [the importer] }
  stage:
    <<: *word
    arguments: ['%stage%']
  crate::imports::Values:
    public: true
    arguments: ['%scalars%', ['%url%', '100%% of %%host%%', '@@home', 0080], '%nested%', '%patient%']

when@test:
  parameters: { stage: 'in %kernel.environment%' }

when@prod:
  services: { only_in_prod: *word }
