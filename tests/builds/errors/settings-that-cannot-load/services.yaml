services:
  _defaults: { public: true }
  plain: { class: crate::Plain, settings: { files: [app.toml] } }
  own_path: { class: crate::Settings, settings: { files: ['%setting(profile)%.toml'] } }
  built: { class: crate::Built, arguments: [1], settings: { files: [.env] } }
