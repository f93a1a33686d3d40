services:
  _defaults: { autowire: true }
  crate::implied::Disk: ~
  crate::implied::Memory: { public: true }
  impl crate::implied::Store: '@crate::implied::Disk'
  impl crate::implied::Store $backup: '@crate::implied::Memory'
  crate::implied::Mirror: { public: true }

  halves: { factory: crate::implied::halves, arguments: [abcd], split: true }
  crate::implied::Label: ['@halves.0', '@halves.1']
  crate::implied::Line: { public: true, arguments: { $number: !assisted } }
