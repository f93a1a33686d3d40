services:
  pool: { class: crate::choice::Pool, eager: true, arguments: ['%env(C_URL)%'], start: open, shutdown: close }
  postgres: { class: crate::choice::Postgres, autowire: true }
  memory: { class: crate::choice::Memory }
  dyn crate::choice::Repository:
    select: '%env(C_STORE)%'
    cases: { postgres: '@postgres', memory: '@memory' }
  dyn crate::choice::Cache:
    public: true
    select: '%env(default:no_cache:C_CACHE)%'
    cases: { memory: '@memory', none: ~ }
  shop: { class: crate::choice::Shop, public: true, autowire: true, start: open, calls: [[open]] }
  metrics: { class: crate::choice::Pool, eager: true, arguments: [metrics] }

parameters:
  no_cache: none
