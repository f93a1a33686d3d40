services:
  logger:
    class: crate::Logger
    argumnets: []
    public: yes
  pair: { class: crate::Pair<u8, u16> }
  short: crate::Logger
