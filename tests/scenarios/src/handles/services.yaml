services:
  _defaults: { autowire: true, public: true }
  found: { resource: mod.rs }
  first: { class: crate::handles::Command, public: false, arguments: [first], tags: [{ name: command, key: z, priority: 1 }] }
  second: { class: crate::handles::Command, public: false, lazy: true, arguments: [second], tags: [{ name: command, key: a }] }
  buffer: { class: crate::handles::Command, public: false, shared: false, arguments: [buffer] }
  hen: { class: crate::handles::Hen }
  egg: { class: crate::handles::Egg }
  dispatcher: { class: crate::handles::Dispatcher }
  listener: { class: crate::handles::Listener }
