services:
  orders: { class: crate::Link, public: true, arguments: ['@billing'] }
  billing: { class: crate::Link, arguments: ['@ledger'] }
  ledger: { class: crate::Link, constructor: last, calls: [set_next: ['@orders']] }
