services:
  client: { class: crate::passing::Client, public: true }
  fresh: { class: crate::passing::Unique, shared: false }
  dyn crate::passing::Named: { alias: fresh, public: true }
  dyn crate::passing::Loose: { alias: client, public: true }
  dyn crate::passing::Child: '@client'
  dyn crate::passing::Parent: { alias: dyn crate::passing::Child, public: true }
  callback: { factory: crate::passing::callback, public: true }

  pointers:
    class: crate::passing::Pointers
    public: true
    arguments: ['@client', '@client', '@client', '@client', '@client', '@client', '@dyn crate::passing::Loose', '@dyn crate::passing::Child']
  owners:
    class: crate::passing::Owners
    public: true
    arguments: ['@client', '@fresh', '@fresh', !service { class: crate::passing::Unique }, '@dyn crate::passing::Named', '@fresh', '@fresh']
  groups:
    class: crate::passing::Groups
    public: true
    arguments:
      - '@client'
      - '@?absent'
      - ['@client', '@?absent', '@fresh']
      - { a: '@client', b: '@fresh' }
      - [[one, '@client']]
