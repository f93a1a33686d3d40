services:
  crate::Refund: ~
