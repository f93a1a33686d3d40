services:
  _defaults: { bind: { $fails: '%env(default::A_FAILS)%' } }

  first: { class: crate::asynchronous::Task, eager: true, arguments: [first, 5, ['@hub']] }
  second: { class: crate::asynchronous::Task, eager: true, arguments: [second, 7, ['@outer']] }
  later: { class: crate::asynchronous::Task, public: true, arguments: [later, 3, ['@outer']] }

  outer: { class: crate::asynchronous::Task, constructor: at_once, arguments: [outer, ['@hub', '@last']] }
  hub:
    class: crate::asynchronous::Task
    constructor: at_once
    arguments: [hub, ['@e1', '@e2', '@e3', '@e4', '@e5', '@e6', '@e7', '@e8', '@e9']]

  e1: { class: crate::asynchronous::Task, eager: true, arguments: [e1, 10, []] }
  e2: { class: crate::asynchronous::Task, eager: true, arguments: [e2, 20, []] }
  e3: { class: crate::asynchronous::Task, eager: true, arguments: [e3, 30, []] }
  e4: { class: crate::asynchronous::Task, eager: true, arguments: [e4, 40, []] }
  e5: { class: crate::asynchronous::Task, eager: true, arguments: [e5, 50, []] }
  e6: { class: crate::asynchronous::Task, eager: true, arguments: [e6, 60, []] }
  e7: { class: crate::asynchronous::Task, eager: true, arguments: [e7, 70, []] }
  e8: { class: crate::asynchronous::Task, eager: true, arguments: [e8, 80, []] }
  e9: { class: crate::asynchronous::Task, eager: true, arguments: [e9, 90, []] }
  last: { class: crate::asynchronous::Task, eager: true, arguments: [last, 120, []] }
