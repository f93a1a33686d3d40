services:
  smtp: { class: crate::mail::Smtp, public: true, arguments: ['smtp://me:p%40ss%21@host', 25] }
