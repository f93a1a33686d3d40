services:
  logger: { class: crate::Logger }
  logger: { class: crate::Link }
