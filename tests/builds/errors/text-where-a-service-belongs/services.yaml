services:
  sendmail: { class: crate::mail::Sendmail }
  newsletter: { class: crate::Newsletter, public: true, arguments: [sendmail] }
  absent: { class: crate::Newsletter, public: true, arguments: ['@?nothing'] }
  logger: { factory: crate::open_logger, public: true, arguments: [verbose] }
