imports: [mail.yaml]
