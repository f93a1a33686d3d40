services:
  _defaults: { autowire: true, public: true }

  crate::Journal: { shutdown: close }

  # One type with several public services, of which an alias chooses one.
  english: { class: crate::Word, arguments: [Hello] }
  french: { class: crate::Word, arguments: [Bonjour] }
  crate::Word: '@french'
  dyn crate::Greeter: '@english'
  dyn crate::Farewell: { select: '%env(FAREWELL)%', cases: { french: '@french', none: ~ } }

  crate::Remote: ~
  crate::Broken: ~
  crate::Ticket: { shared: false }
  # It can't be injected, and must not stop the container from compiling.
  std::cell::Cell<u8>: { shared: false, constructor: default, signature: 'fn() -> Self' }

  target: { class: crate::Target, synthetic: true, scope: request, public: false }
  crate::Transaction: { scope: request, shutdown: finish }
  crate::Lease: { scope: job, eager: true, start: renew, shutdown: release }
