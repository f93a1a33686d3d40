services:
  _defaults: { public: true }
  settings: { class: crate::settings::Settings, settings: { files: [app.toml] } }
  other: { class: crate::Other, settings: { env_prefix: OTHER } }
  misspelt: { class: crate::Port, arguments: ['%setting(mail.prot)%'] }
  wrong_type: { class: crate::Port, arguments: ['%setting(primary.size)%'] }
  optional: { class: crate::Text, arguments: ['%setting(mail.login)%'] }
  not_text: { class: crate::Text, arguments: ['to %setting(mail)%'] }
  into_a_map: { class: crate::Port, arguments: ['%setting(limits.login)%'] }
  private: { class: crate::Port, arguments: ['%setting(hidden)%'] }
  either: { class: crate::Text, arguments: ['%setting(password)%'] }
  twice: { class: crate::Database, autowire: true }
