servces:
  logger: { class: crate::Logger }
