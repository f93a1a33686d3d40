services:
  maker: { class: crate::Loger }
  made: { factory: ['@maker', make], public: true }
