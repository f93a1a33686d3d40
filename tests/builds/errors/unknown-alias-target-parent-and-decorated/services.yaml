services:
  sendmail: { class: crate::mail::Sendmail }
  mailer: { alias: sendmial, public: true }
  child: { parent: sendmale, public: true }
  outer: { class: crate::Newsletter, decorates: '@sendmail', public: true }
