services:
  app: { resource: . }
  log: { class: crate::Log, public: true }
  crate::Log: '@log'
  hello: { class: crate::console::Greet, tags: [{ name: console.command, command: hello, priority: 1 }], arguments: { $greeting: Hi } }

console: { about: Runs an office, grace_period: 1s }
