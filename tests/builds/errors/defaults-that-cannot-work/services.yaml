parameters:
  env(PORT): '80000'
  env(KIND): tape
  fallback: many
services:
  _defaults: { public: true }
  crate::Settings: { settings: { env_prefix: APP } }
  port: { class: crate::Port, arguments: ['%env(PORT)%'] }
  other: { class: crate::Port, arguments: ['%env(default:fallback:OTHER)%'] }
  by_variable: { class: crate::Port, select: '%env(KIND)%', cases: { memory: '@port' } }
  by_setting: { class: crate::Port, select: '%setting(store)%', cases: { memory: '@port' } }
