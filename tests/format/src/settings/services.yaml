parameters:
  env(MOOD): usual
services:
  crate::settings::Settings:
    settings:
      files: [src/settings/app.toml]
      optional_files: ['src/settings/%env(MOOD)%.xml']
      env_prefix: WORDS
  quiet: { class: crate::Word, arguments: ['hello %setting(name)%'] }
  loud: { class: crate::Word, arguments: ['HELLO %setting(name)%'] }
  greeting: { class: crate::Word, public: true, select: '%setting(tone)%', cases: { loud: '@loud' }, otherwise: '@quiet' }
