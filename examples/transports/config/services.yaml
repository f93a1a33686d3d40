services:
  sendmail:
    class: crate::Sendmail
    tags: [{ name: transport, alias: local }]
  smtp:
    class: crate::Smtp
    arguments: [mail.example.test]
    tags:
      - { name: transport, alias: smtp, priority: 10 }
      - { name: transport, alias: fallback, priority: -10 }
