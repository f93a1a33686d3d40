services:
  old: { class: crate::mail::Sendmail, deprecated: { package: shop, version: '2.0', message: 'use smtp, not %service_id%' } }
  newsletter: { class: crate::Newsletter, public: true, arguments: ['@old'] }
