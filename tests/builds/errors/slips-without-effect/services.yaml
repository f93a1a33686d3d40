services:
  smtp: { class: crate::mail::Smtp, arguments: ['%env(HOST)', 25], tags: [{ name: mail, prority: 5 }], decoration_priority: 1 }
  all: { factory: crate::count, public: true, arguments: [!tagged_iterator { tag: mail, exclude: ['@smtp'] }] }
  upside_down:
    public: true
    stack:
      - crate::mail::Smtp: [localhost, 25]
      - crate::Newsletter: ['@.inner']
