services:
  _defaults: { autowire: true }
  disk: { class: crate::plain::Disk, arguments: [sda] }
  database: { class: crate::plain::Database, arguments: { $size: 4, $url: pg } }
  overall: { class: crate::plain::Overall, public: true }
  cache: { class: crate::plain::Cache, arguments: { $database: '@database', $prefix: app } }
  retrying: { class: crate::plain::Retrying, decorates: disk, arguments: { $times: 3 } }
  status: { class: crate::plain::Status, public: true }
  theme:
    class: crate::plain::Theme
    public: true
    arguments: { $ink: '#10', $paper: '%env(PAPER)%', $accent: '%env(default::ACCENT)%', $stripes: ['#1', '#2'] }
  client: { factory: crate::plain::client, arguments: ['%env(PAPER)%'], calls: [build: []], public: true }
