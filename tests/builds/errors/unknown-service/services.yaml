services:
  mailer: { class: crate::mail::Sendmail }
  newsletter:
    class: crate::Newsletter
    public: true
    arguments: ['@mailr']
