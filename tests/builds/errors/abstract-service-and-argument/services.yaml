services:
  base: { class: crate::Link, abstract: true, arguments: [!abstract the next link] }
  child: { parent: base, public: true }
  user: { class: crate::Link, public: true, arguments: ['@base'] }
