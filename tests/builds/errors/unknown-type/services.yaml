services:
  typo: { class: crate::mail::Smpt, public: true }
  wrong_module: { class: crate::Sendmail, public: true }
  no_crate: { class: app::Thing, public: true }
  php: { class: App\Mailer, public: true }
  dyn crate::Mailr: { alias: typo, public: true }
