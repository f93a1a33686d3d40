services:
  name: { class: crate::Word, synthetic: true }
  crate::synthetic::Greeter: { public: true, arguments: ['@name'] }
