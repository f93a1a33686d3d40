services:
  client:
    class: crate::Client
    public: true
    arguments:
      - !const crate::Retry::Times
      - !const crate::Retry::Until
      - !const crate::Retry::Times
