services:
  _defaults: { bind: { $fails: '%env(default::A_FAILS)%' } }

  # The critical path is slow (100) -> top (10). Level by level would take 100 + 50 + 10.
  slow: { class: crate::asynchronous::Task, eager: true, public: true, arguments: [slow, 100, []] }
  quick: { class: crate::asynchronous::Task, eager: true, arguments: [quick, 10, []] }
  after_quick: { class: crate::asynchronous::Task, arguments: [after_quick, 50, ['@quick']] }
  plain: { class: crate::asynchronous::Task, constructor: at_once, public: true, arguments: [plain, ['@slow']] }
  fresh: { class: crate::asynchronous::Task, shared: false, public: true, arguments: [fresh, 80, []] }
  top: { class: crate::asynchronous::Task, eager: true, start: run, arguments: [top, 10, ['@plain', '@after_quick', '@fresh']] }
  watcher: { class: crate::asynchronous::Watcher, eager: true, arguments: ['@plain'] }

  left: { class: crate::asynchronous::Task, arguments: [left, 30, []] }
  right: { factory: ['@quick', spawn], arguments: [right, 40], calls: [warm_up: []] }
  on_demand: { class: crate::asynchronous::Task, constructor: at_once, public: true, arguments: [on_demand, ['@left', '@right']] }
  flaky: { class: crate::asynchronous::Task, constructor: flaky, public: true }

  handles:
    class: crate::asynchronous::Handles
    public: true
    arguments: ['@left', '@fresh', { left: '@left', plain: '@plain' }]
