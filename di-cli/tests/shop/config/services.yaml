parameters:
  domain: shop.test
  sender: 'orders@%domain%'
  currency: EUR
  env(SMTP_PORT): 25
  env(STORE): memory

services:
  _defaults: { autowire: true }
  app: { resource: ../src }

  smtp:
    class: crate::mail::Smtp
    arguments: { $host: '%env(SMTP_HOST)%', $port: '%env(SMTP_PORT)%' }
  dyn crate::mail::Mailer: '@smtp'
  retrying:
    class: crate::mail::Retrying
    decorates: dyn crate::mail::Mailer
    arguments: { $attempts: 3 }

  postgres: { class: crate::store::Postgres, arguments: ['%env(DATABASE_URL)%'], shutdown: close }
  memory: { class: crate::store::Memory }
  dyn crate::store::Store:
    select: '%env(STORE)%'
    cases: { postgres: '@postgres', memory: '@memory' }

  coupon: { class: crate::sales::Coupon, tags: [discount] }
  bulk: { class: crate::sales::Bulk, tags: [{ name: discount, priority: 10 }] }
  seasonal: { class: crate::sales::Coupon, tags: [discont] }

  card: { class: crate::sales::Card, tags: [{ name: payment, method: card }] }
  cheque:
    class: crate::sales::Cheque
    tags: [{ name: payment, method: cheque }]
    deprecated: 'take cards instead of %service_id%'
  checkout: { class: crate::sales::Checkout, public: true }

when@test:
  parameters: { domain: localhost }
