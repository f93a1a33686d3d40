services:
  a: { class: crate::Smtp, arguments: [!enum crate::Level::Loud], calls: [set_timeout: 30s] }
  when@dev:
    parameters: { port: 1025 }
