services:
  _defaults: { bind: { $fails: '%env(csv:default::D_FAILS)%' } }
  part: { class: crate::shutdown::Part, abstract: true, shutdown: close }
  worker: { parent: part, start: start, arguments: [worker, ['@queue'], ['@mailer']], shutdown: drain }
  queue: { parent: part, start: start, arguments: [queue, ['@pool'], []] }
  pool: { parent: part, public: true, arguments: [pool, [], []] }
  mailer: { parent: part, public: true, arguments: [mailer, ['@pool'], []] }
  idle: { parent: part, public: true, arguments: [idle, [], []] }
