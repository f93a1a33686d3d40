services:
  logger: { class: crate::Logger, public: true, tags: [{ name: sink, priority: high }] }
  late: { class: crate::Logger, lazy: 'false' }
