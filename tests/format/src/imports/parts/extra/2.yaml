services:
  from_glob: { class: crate::Word, public: true, arguments: [the first file] }
  overridden: { class: crate::Word, arguments: [the import] }
