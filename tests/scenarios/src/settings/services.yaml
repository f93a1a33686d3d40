parameters:
  env(S_PROFILE): local
  env(S_FOLDER): src/settings/files
  env(S_PIN): '1234'
  env(S_COLOUR): red

services:
  found: { resource: mod.rs }
  settings:
    class: crate::settings::Settings
    public: true
    settings:
      files: ['%env(S_FOLDER)%/app.toml']
      optional_files: ['%env(S_FOLDER)%/app.%env(S_PROFILE)%.yaml']
      env_prefix: S_APP

  crate::settings::Mail: { public: true }
  crate::settings::Smtp:
    public: true
    arguments: ['%setting(mail.host)%', '%setting(mail.port)%', '%setting(mail.timeout)%', '%setting(mail.copies)%']
  crate::settings::Relay:
    public: true
    arguments: [{ host: relay, port: '%env(S_PIN)%' }, '%env(S_PIN)%']

  memory: { class: crate::settings::Named, arguments: [memory] }
  postgres: { class: crate::settings::Named, arguments: ['%setting(database_url)%'] }
  dyn crate::settings::Store:
    select: '%setting(store)%'
    cases: { postgres: '@postgres', tape: !service { class: crate::settings::Named, arguments: ['%env(S_TAPE)%'] } }
    otherwise: '@memory'
  colour:
    class: crate::settings::Named
    public: true
    select: '%env(S_COLOUR)%'
    cases: { red: '@postgres' }
    otherwise: '@memory'
