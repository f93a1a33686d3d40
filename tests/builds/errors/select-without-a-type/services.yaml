services:
  none: { select: '%env(A)%', cases: { off: ~ }, public: true }
  faulty: { select: '%env(A)%', cases: { on: '@logger' }, public: true }
  logger: { class: crate::Loger }
