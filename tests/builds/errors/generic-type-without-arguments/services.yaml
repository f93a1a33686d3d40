services:
  cache: { class: crate::Cache, public: true }
