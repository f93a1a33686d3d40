services:
  crate::Newsleter: { arguments: ['@sendmail'] }
  dyn crate::Mailr: '@sendmail'
  sendmail: { class: crate::mail::Sendmail }
