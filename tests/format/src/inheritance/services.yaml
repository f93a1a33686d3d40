services:
  _instanceof:
    crate::inheritance::Noting: { calls: [note: [rule]], properties: { level: 1 } }

  near: { class: crate::Word, arguments: [near] }
  far: { class: crate::Word, arguments: [far] }
  base:
    class: crate::inheritance::Server
    abstract: true
    public: true
    arguments: [!abstract the host, 25]
    properties: { level: 2 }
    calls: [note: [base]]
  child: { parent: base, arguments: { $host: '@near', $port: 26 }, calls: [note: [child]] }
  grandchild:
    parent: child
    class: crate::inheritance::Server
    arguments: { $host: '@=service("far")', index_1: 27 }
