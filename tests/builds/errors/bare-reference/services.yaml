services:
  newsletter:
    class: crate::Newsletter
    arguments: [@mailer]
