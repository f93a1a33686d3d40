services:
  from_file: { class: crate::in_code::Word, arguments: [world] }
