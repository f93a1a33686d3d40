parameters:
  env(I_WORKERS): 3
  env(I_FAILS): false
  workers: '%env(int:I_WORKERS)%'

services:
  _defaults: { autowire: true, public: true }
  _instanceof:
    std::fmt::Display: { tags: [shown] }
  found: { resource: mod.rs }

  built: { factory: crate::idioms::Builder::default, calls: [[retries, [3]], [build]] }
  declared: { class: crate::idioms::Client, factory: crate::idioms::Builder::default, calls: [[build]] }
  lent: { factory: ['@built', address], autoconfigure: false }
  by_trait: { factory: '<crate::idioms::Client as crate::idioms::Preset>::preset' }
  emptied: { class: Vec<u8>, autoconfigure: false, factory: crate::idioms::bytes, calls: [{ method: std::io::Write::flush, signature: 'fn(&mut self) -> std::io::Result<()>' }] }
  crate::idioms::Loose: { arguments: [~, key, '@lent', '@=parameter("workers") + 1'] }
  crate::idioms::globbed::Timer: { arguments: [2s, 7] }

  crate::idioms::Aliased: { start: start, arguments: ['%env(I_FAILS)%'] }

  loopback: { class: std::net::Ipv4Addr, factory: crate::idioms::loopback }
  dyn std::fmt::Display + Send + Sync: { alias: loopback, public: false }
