services:
  crate::Settings: { settings: {} }
  crate::Database: { public: true }
  crate::Login: { public: true, arguments: ['%setting(password)%'] }
  shard: { class: crate::Login, public: true, select: '%setting(shards)%', cases: { '01': '@crate::Login' } }
