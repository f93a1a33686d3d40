services:
  smtp: { class: crate::mail::Smtp, arguments: [%host%, 25] }
