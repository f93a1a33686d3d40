services:
  half_read: { class: crate::Word, public: true, arguments: [lost] }
  faulty: { no_such_key: true }
