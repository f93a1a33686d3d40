services:
  old: { class: crate::v1::Client }
  api: { class: crate::Api, public: true, arguments: ['@old'] }
