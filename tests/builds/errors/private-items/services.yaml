services:
  _defaults: { public: true }
  cache: { class: crate::store::Cache }
  disk: { class: crate::store::Disk }
  client: { class: crate::net::tls::Client }
