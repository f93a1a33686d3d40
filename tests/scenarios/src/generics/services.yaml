services:
  _defaults: { autowire: true }
  found: { resource: mod.rs }
  impl crate::generics::Repository: '@crate::generics::Sqlite'

  crate::generics::Server: { public: true }
  by_argument: { class: crate::generics::Mirror, public: true, arguments: { $first: '@crate::generics::Memory' } }
  partly_written: { class: 'crate::generics::Mirror<_, crate::generics::Memory>', public: true }
  dyn crate::generics::Feed: { alias: impl crate::generics::Feed, public: true }
